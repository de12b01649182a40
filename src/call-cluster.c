#include "call-cluster.h"

#include "cluster-claim.h"
#include "cluster-nearest.h"
#include "cluster-parents.h"
#include "cluster-reasenberg.h"
#include "compound-poisson.h"

#include <R_ext/Random.h>
#include <float.h>
#include <limits.h>

/* The element `name`: `n` doubles from `min` to `max`. */
static const double *read_within(SEXP list, const char *name, R_xlen_t n,
                                 double min, double max) {
  const double *values = read_doubles(list_element(list, name), n, name);
  for (R_xlen_t i = 0; i < n; i++)
    if (!(values[i] >= min && values[i] <= max))
      Rf_error("`%s` is out of range.", name);
  return values;
}

static const double *read_sizes(SEXP list, const char *name, R_xlen_t n) {
  return read_within(list, name, n, 0, DBL_MAX);
}

static const double *read_optional(SEXP list, const char *name, R_xlen_t n,
                                   double min) {
  return Rf_isNull(list_element(list, name))
             ? NULL
             : read_within(list, name, n, min, DBL_MAX);
}

static double read_size(SEXP list, const char *name) {
  return read_sizes(list, name, 1)[0];
}

static int count_events(SEXP time) {
  if (XLENGTH(time) < 1 || XLENGTH(time) > INT_MAX / 2)
    Rf_error("The number of events is out of range.");
  return (int)XLENGTH(time);
}

static located_events read_located(SEXP events) {
  const SEXP time = list_element(events, "time");
  const double *days = read_times(time, -INFINITY, "time");
  const int n = count_events(time);
  return (located_events){
      .time = days,
      .longitude = read_within(events, "longitude", n, -DBL_MAX, DBL_MAX),
      .latitude = read_within(events, "latitude", n, -90, 90),
      .depth = read_optional(events, "depth", n, -DBL_MAX),
      .error = read_optional(events, "error", n, 0),
      .n = n};
}

static event_index index_of(const located_events *located, SEXP events) {
  return build_index(located, read_size(events, "km_per_day"));
}

static void report_to_r(void *report, int n_done) {
  const SEXP done = PROTECT(Rf_ScalarInteger(n_done));
  const SEXP call = PROTECT(Rf_lang2((SEXP)report, done));
  Rf_eval(call, R_BaseEnv);
  UNPROTECT(2);
}

static progress read_progress(SEXP report) {
  if (!Rf_isFunction(report))
    Rf_error("`report` must be a function.");
  return (progress){.report = report_to_r, .context = report};
}

static int *event_space(int n) {
  return (int *)R_alloc((size_t)n, sizeof(int));
}

static SEXP make_event_numbers(const int *events, int n) {
  const SEXP numbers = Rf_allocVector(INTSXP, n);
  int *number = INTEGER(numbers);
  for (int i = 0; i < n; i++)
    number[i] = events[i] < 0 ? NA_INTEGER : events[i] + 1;
  return numbers;
}

SEXP call_claim_windows(SEXP events, SEXP rule, SEXP report) {
  const located_events located = read_located(events);
  const int n = located.n;
  const progress bar = read_progress(report);
  const double *order = read_within(rule, "turn", n, 1, n);
  int *turn = event_space(n), *label = event_space(n);
  for (int i = 0; i < n; i++)
    turn[i] = (int)order[i] - 1;
  const event_index index = index_of(&located, events);
  claim_windows(&index, turn, read_sizes(rule, "km", n),
                read_sizes(rule, "days", n), read_size(rule, "foreshock"), &bar,
                label);
  return make_event_numbers(label, n);
}

SEXP call_claim_links(SEXP events, SEXP rule, SEXP report) {
  const located_events located = read_located(events);
  const progress bar = read_progress(report);
  int *label = event_space(located.n);
  const event_index index = index_of(&located, events);
  claim_links(&index, read_size(rule, "km"), read_size(rule, "days"),
              read_size(rule, "km_per_day"), &bar, label);
  return make_event_numbers(label, located.n);
}

SEXP call_link_reasenberg(SEXP events, SEXP rule, SEXP report) {
  const located_events located = read_located(events);
  const int n = located.n;
  const progress bar = read_progress(report);
  const reasenberg_rule settings = {
      .magnitude = read_within(rule, "magnitude", n, -INFINITY, DBL_MAX),
      .crack_km = read_sizes(rule, "crack_km", n),
      .growth = read_sizes(rule, "growth", n),
      .radii = read_size(rule, "radii"),
      .min_days = read_size(rule, "min_days"),
      .max_days = read_size(rule, "max_days")};
  const char *names[] = {"label", "look_ahead", ""};
  const SEXP result = PROTECT(make_columns(names, n));
  int *label = event_space(n);
  const event_index index = index_of(&located, events);
  link_reasenberg(&index, &settings, &bar, label, REAL(VECTOR_ELT(result, 1)));
  SET_VECTOR_ELT(result, 0, make_event_numbers(label, n));
  UNPROTECT(1);
  return result;
}

SEXP call_find_nearest(SEXP events, SEXP rule, SEXP report) {
  const located_events located = read_located(events);
  const int n = located.n;
  const progress bar = read_progress(report);
  const proximity_rule settings = {.weight = read_sizes(rule, "weight", n),
                                   .dimension = read_size(rule, "dimension"),
                                   .min_km = read_size(rule, "min_km")};
  const char *names[] = {"parent", "proximity", ""};
  const SEXP result = PROTECT(make_columns(names, n));
  int *parent = event_space(n);
  const event_index index = index_of(&located, events);
  find_nearest(&index, &settings, &bar, parent, REAL(VECTOR_ELT(result, 1)));
  SET_VECTOR_ELT(result, 0, make_event_numbers(parent, n));
  UNPROTECT(1);
  return result;
}

SEXP call_draw_parents(SEXP time, SEXP rule, SEXP report) {
  const double *days = read_times(time, -INFINITY, "time");
  const int n = count_events(time);
  const progress bar = read_progress(report);
  const parent_kernel kernel = {.time = days,
                                .weight = read_within(rule, "weight", n, 0, 1),
                                .n = n,
                                .c = *read_within(rule, "c", 1, 1e-100, 1e100),
                                .p = *read_within(rule, "p", 1, 0.01, 100)};
  const double *triggered = read_within(rule, "triggered", n, 0, 1);
  if (!(days[n - 1] - days[0] < 1e100))
    Rf_error("`time` is out of range.");
  int *parent = event_space(n);
  GetRNGstate();
  draw_parents(&kernel, triggered, &bar, parent);
  PutRNGstate();
  return make_event_numbers(parent, n);
}

SEXP call_family_roots(SEXP parent) {
  if (TYPEOF(parent) != INTSXP || XLENGTH(parent) > INT_MAX)
    Rf_error("`parent` must be an integer vector.");
  const int n = (int)XLENGTH(parent), *above = INTEGER_RO(parent);
  int *root = event_space(n);
  for (int i = 0; i < n; i++) {
    if (above[i] != NA_INTEGER && (above[i] < 1 || above[i] > i))
      Rf_error("A parent must come before its child.");
    root[i] = above[i] == NA_INTEGER ? i : root[above[i] - 1];
  }
  return make_event_numbers(root, n);
}

SEXP call_best_in_group(SEXP group, SEXP score) {
  const double *value = read_doubles(score, ANY_LENGTH, "score");
  const int n = count_events(score);
  if (TYPEOF(group) != INTSXP || XLENGTH(group) != n)
    Rf_error("`group` must be an integer vector as long as `score`.");
  const int *own = INTEGER_RO(group);
  int *best = (int *)S_alloc(n, sizeof(int)); /* numbered from 1; 0 is none */
  for (int i = 0; i < n; i++) {
    if (own[i] < 1 || own[i] > n)
      Rf_error("`group` is out of range.");
    int *leader = &best[own[i] - 1];
    if (*leader == 0 || (!isnan(value[i]) && !(value[i] <= value[*leader - 1])))
      *leader = i + 1;
  }
  const SEXP leaders = Rf_allocVector(INTSXP, n);
  int *leader = INTEGER(leaders);
  for (int i = 0; i < n; i++)
    leader[i] = best[own[i] - 1];
  return leaders;
}

SEXP call_compound_poisson(SEXP size, SEXP mean) {
  const double *chances = read_doubles(size, ANY_LENGTH, "size");
  const double n_clusters = read_double(mean, "mean");
  const char *names[] = {"scaled", "log_scale", ""};
  const SEXP result = PROTECT(make_columns(names, XLENGTH(size)));
  const double log_scale = compound_poisson(chances, XLENGTH(size), n_clusters,
                                            REAL(VECTOR_ELT(result, 0)));
  SET_VECTOR_ELT(result, 1, Rf_ScalarReal(log_scale));
  UNPROTECT(1);
  return result;
}

SEXP call_convolution_at(SEXP a, SEXP b, SEXP counts) {
  const double *first = read_doubles(a, ANY_LENGTH, "a");
  const double *second = read_doubles(b, XLENGTH(a), "b");
  const double *count = read_doubles(counts, ANY_LENGTH, "counts");
  const SEXP sums = PROTECT(Rf_allocVector(REALSXP, XLENGTH(counts)));
  for (R_xlen_t i = 0; i < XLENGTH(counts); i++) {
    if (!(count[i] >= 0 && count[i] < (double)XLENGTH(a)))
      Rf_error("`counts` is out of range.");
    REAL(sums)[i] = convolution_at(first, second, (ptrdiff_t)count[i]);
  }
  UNPROTECT(1);
  return sums;
}
