#include "call-posterior.h"

#include "drawing.h"
#include "futures.h"
#include "sampler.h"

#include <R_ext/Random.h>
#include <limits.h>

typedef struct {
  SEXP function;
  int dimension;
} r_target;

/* A density that is undefined counts as 0. */
static double call_target(const double *u, void *context) {
  const r_target *target = (const r_target *)context;
  const SEXP point = PROTECT(make_doubles(u, target->dimension));
  const SEXP call = PROTECT(Rf_lang2(target->function, point));
  const double value = read_double(Rf_eval(call, R_BaseEnv), "target()");
  UNPROTECT(2);
  return isfinite(value) ? value : -INFINITY;
}

static const double *read_field(SEXP list, const char *name, R_xlen_t length) {
  return read_doubles(list_element(list, name), length, name);
}

static int as_count(double x, double lowest, double highest, const char *what) {
  if (!(x >= lowest && x <= highest))
    Rf_error("`%s` is out of range.", what);
  return (int)x;
}

static int count_of(SEXP list, const char *name, double highest) {
  return as_count((double)Rf_xlength(list_element(list, name)), 1, highest,
                  name);
}

SEXP call_sample_chain(SEXP target, SEXP start, SEXP moves, SEXP noise,
                       SEXP size) {
  if (!Rf_isFunction(target))
    Rf_error("`target` must be a function.");
  const double *first = read_doubles(start, ANY_LENGTH, "start");
  const int d =
      as_count((double)XLENGTH(start), 1, SAMPLER_MAX_DIMENSION, "start");
  const double *sizes = read_doubles(size, 2, "size");
  const int n_kept = as_count(sizes[0], 1, 1e7, "size");
  const int thin = as_count(sizes[1], 1, 100, "size");
  const R_xlen_t n = (R_xlen_t)n_kept * thin;
  const int k = count_of(moves, "weight", 100);

  const sampler_moves kernel = {
      .n_components = k,
      .weight = read_field(moves, "weight", k),
      .centre = read_field(moves, "centre", d * k),
      .factor = read_field(moves, "factor", d * d * k),
      .df = *read_field(moves, "df", 1),
      .jump_share = *read_field(moves, "jump_share", 1),
      .walk_factor = read_field(moves, "walk_factor", d * d)};
  const sampler_noise numbers = {.normal = read_field(noise, "normal", n * d),
                                 .choice = read_field(noise, "choice", n),
                                 .accept = read_field(noise, "accept", n),
                                 .chi_square =
                                     read_field(noise, "chi_square", n)};
  r_target context = {target, d};
  const sampler_target density = {call_target, &context, d};

  const char *names[] = {"points", "landed", ""};
  const SEXP list = PROTECT(make_columns(names, 1));
  SET_VECTOR_ELT(list, 0, Rf_allocMatrix(REALSXP, d, n_kept));
  const double landed = sample_chain(&density, &kernel, &numbers, first, n_kept,
                                     thin, REAL(VECTOR_ELT(list, 0)));
  REAL(VECTOR_ELT(list, 1))[0] = landed;
  UNPROTECT(1);
  return list;
}

static const int *read_edges(SEXP plan, const char *name, int n, int n_edges) {
  const double *given = read_field(plan, name, n);
  int *edges = (int *)R_alloc((size_t)n, sizeof(int));
  for (int i = 0; i < n; i++)
    edges[i] = as_count(given[i], 1, n_edges, name) - 1;
  return edges;
}

enum { DRAW_LENGTH = 9 };

SEXP call_simulate_futures(SEXP history, SEXP plan, SEXP draws) {
  const event_series series = read_events(history, TRUE);
  const int n_edges = count_of(plan, "edge", 1e6);
  const int n_cells = count_of(plan, "excess", 1e6);
  const future_plan settings = {
      .history = &series,
      .main_row =
          as_count(*read_field(plan, "main_row", 1), 0, INT_MAX, "main_row") -
          1,
      .edge = read_times(list_element(plan, "edge"), series.end, "edge"),
      .n_edges = n_edges,
      .first_edge = read_edges(plan, "first_edge", n_cells, n_edges),
      .last_edge = read_edges(plan, "last_edge", n_cells, n_edges),
      .excess = read_field(plan, "excess", n_cells),
      .n_cells = n_cells,
      .saturation = *read_field(plan, "saturation", 1),
      .scatter = *read_field(plan, "scatter", 1),
      .max_events = as_count(*read_field(plan, "max_events", 1), 0, INT_MAX,
                             "max_events")};
  const double *x = read_doubles(draws, ANY_LENGTH, "draws");
  const int n =
      as_count((double)XLENGTH(draws) / DRAW_LENGTH, 1, INT_MAX, "draws");

  const char *names[] = {"count", "mean", "calm", ""};
  const SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
  for (int j = 0; j < 3; j++)
    SET_VECTOR_ELT(list, j, Rf_allocMatrix(REALSXP, n_cells, n));
  GetRNGstate();
  for (R_xlen_t i = 0; i < n; i++, x += DRAW_LENGTH) {
    const future_draw draw = {
        {x[0], x[1], x[2], x[3], x[4]}, {x[5], x[6], x[7]}, x[8]};
    const future_counts result = {REAL(VECTOR_ELT(list, 0)) + i * n_cells,
                                  REAL(VECTOR_ELT(list, 1)) + i * n_cells,
                                  REAL(VECTOR_ELT(list, 2)) + i * n_cells};
    simulate_future(&settings, &draw, &result);
    if (i % 8 == 7)
      pause_drawing();
  }
  PutRNGstate();
  UNPROTECT(1);
  return list;
}
