#include "futures.h"

#include "drawing.h"
#include "power-law.h"

#include <R_ext/Memory.h>
#include <R_ext/Random.h>
#include <Rmath.h>
#include <string.h>

typedef struct {
  double time, productivity;
  /* The largest simulated event among itself and its ancestors, and when. */
  double line_excess, line_time;
} source;

typedef struct {
  const future_plan *plan;
  const future_draw *draw;
  const future_counts *result;
  source *sources;
  ptrdiff_t n, capacity;
  int span; /* the events are being drawn in (edge[span], edge[span + 1]] */
  ptrdiff_t n_before_span;
  int *open_cells, n_open; /* the cells that cover the span */
} future;

static void open_span(future *run) {
  const future_plan *plan = run->plan;
  run->n_before_span = run->n;
  run->n_open = 0;
  for (int cell = 0; cell < plan->n_cells; cell++)
    if (plan->first_edge[cell] <= run->span &&
        run->span < plan->last_edge[cell])
      run->open_cells[run->n_open++] = cell;
}

/* Bins are multiples of their width, up to rounding. */
static int reaches(double excess, double least) {
  return excess >= least - 1e-5;
}

static void make_room(future *run, ptrdiff_t needed) {
  if (needed <= run->capacity)
    return;
  run->capacity = 2 * needed;
  source *larger = (source *)R_alloc((size_t)run->capacity, sizeof(source));
  if (run->n > 0)
    memcpy(larger, run->sources, (size_t)run->n * sizeof(source));
  run->sources = larger;
}

static void book_mean(const future *run, const source *parent, double mean) {
  const future_plan *plan = run->plan;
  for (int k = 0; k < run->n_open; k++) {
    const int cell = run->open_cells[k];
    run->result->mean[cell] += mean;
    if (!reaches(parent->line_excess, plan->excess[cell]) ||
        parent->line_time <= plan->edge[plan->first_edge[cell]])
      run->result->calm[cell] += mean;
  }
}

/* Draws a Poisson count. The random number `uniform` places the first event,
 * and so decides whether there is one. The result is -1 past the cap. */
static ptrdiff_t draw_count(future *run, double mean, double uniform) {
  const double rest = mean + log1p(-uniform);
  if (rest <= 0)
    return 0;
  const double count = isfinite(rest) ? 1 + rpois(rest) : INFINITY;
  if (!(run->n - run->n_before_span + count <= run->plan->max_events))
    return -1;
  make_room(run, run->n + (ptrdiff_t)count);
  return (ptrdiff_t)count;
}

static void add_event(future *run, const source *parent, double time) {
  const future_plan *plan = run->plan;
  const etas_parameters *theta = &run->draw->theta;
  const double excess = gr_quantile(&run->draw->magnitudes, unif_rand());
  /* The scatter leaves the mean productivity as it is. */
  const double luck =
      plan->scatter > 0 ? plan->scatter * (norm_rand() - plan->scatter / 2) : 0;
  source event = *parent;
  event.time = fmin(time, plan->edge[run->span + 1]);
  event.productivity =
      theta->K * exp(theta->alpha * fmin(excess, plan->saturation) + luck);
  if (excess >= event.line_excess) {
    event.line_excess = excess;
    event.line_time = plan->edge[run->span + 1];
  }
  for (int k = 0; k < run->n_open; k++) {
    const int cell = run->open_cells[k];
    run->result->count[cell] += reaches(excess, plan->excess[cell]);
  }
  run->sources[run->n] = event;
  poll_while_drawing(run->n++);
}

/* Returns 0 if the cascade exceeds the cap on events. */
static int simulate_span(future *run) {
  const etas_parameters *theta = &run->draw->theta;
  const double from = run->plan->edge[run->span];
  const double to = run->plan->edge[run->span + 1];
  open_span(run);

  const source background = {.line_excess = -INFINITY};
  book_mean(run, &background, theta->mu * (to - from));
  ptrdiff_t count = draw_count(run, theta->mu * (to - from), unif_rand());
  for (ptrdiff_t k = 0; k < count; k++)
    add_event(run, &background, from + (to - from) * unif_rand());

  /* New events are added to the list while it is being read, until a generation
   * has no offspring. */
  const power_tail whole = power_tail_at(0, theta->c, theta->p);
  const double largest_area = power_integral(&whole, to - from);
  for (ptrdiff_t i = 0; count >= 0 && i < run->n; i++) {
    poll_while_drawing(i);
    const source parent = run->sources[i];
    /* Most events have no offspring, and a bound on that probability shows this
     * without computing an integral. Those events are skipped, and the means of
     * the others are scaled up to compensate. That adds noise, so fewer are
     * skipped while there are few events. */
    const double uniform = unif_rand();
    const double bound = parent.productivity * largest_area;
    const double chance = bound + 20 / (double)run->n;
    if (uniform >= chance)
      continue;
    const power_tail tail =
        parent.time < from
            ? power_tail_at(from - parent.time, theta->c, theta->p)
            : whole;
    const double area = power_integral(&tail, to - parent.time);
    book_mean(run, &parent, parent.productivity * area / fmin(chance, 1));
    count = draw_count(run, parent.productivity * area, uniform);
    for (ptrdiff_t k = 0; k < count; k++)
      add_event(run, &parent,
                parent.time + power_quantile(&tail, area * unif_rand()));
  }
  return count >= 0;
}

void simulate_future(const future_plan *plan, const future_draw *draw,
                     const future_counts *result) {
  const void *memory = vmaxget();
  const event_series *history = plan->history;
  future run = {.plan = plan, .draw = draw, .result = result};
  run.open_cells = (int *)R_alloc((size_t)plan->n_cells, sizeof(int));
  make_room(&run, history->n + 64);
  for (ptrdiff_t i = 0; i < history->n; i++) {
    const double excess =
        i == plan->main_row ? draw->main_excess : history->excess[i];
    run.sources[run.n++] = (source){
        .time = history->time[i],
        .productivity = draw->theta.K * exp(draw->theta.alpha * excess),
        .line_excess = -INFINITY};
  }
  for (int cell = 0; cell < plan->n_cells; cell++)
    result->count[cell] = result->mean[cell] = result->calm[cell] = 0;

  while (run.span + 1 < plan->n_edges && simulate_span(&run))
    run.span++;
  for (int cell = 0; cell < plan->n_cells; cell++)
    if (plan->last_edge[cell] > run.span)
      result->count[cell] = result->mean[cell] = result->calm[cell] = INFINITY;
  vmaxset(memory);
}
