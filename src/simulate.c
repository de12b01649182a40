/* Both models are sums of Poisson processes: the background, and the direct
 * aftershocks of each source. Drawing each one's count and then its times is
 * exact, and costs the same for every event. */
#include "simulate.h"

#include "drawing.h"
#include "power-law.h"

#include <R_ext/Memory.h>
#include <R_ext/Random.h>
#include <Rmath.h>
#include <string.h>

#undef beta /* Rmath.h renames it, which would hide the field of gr_law */

static double *grown(const double *old, ptrdiff_t n, ptrdiff_t capacity) {
  double *copy = (double *)R_alloc((size_t)capacity, sizeof(double));
  if (n > 0)
    memcpy(copy, old, (size_t)n * sizeof(double));
  return copy;
}

/* Draws a Poisson count and makes room for it; returns -1 if it exceeds the
 * cap. */
static ptrdiff_t draw_count(simulation *run, double mean) {
  const double count = isfinite(mean) ? rpois(mean) : INFINITY;
  if (!(run->n + count <= run->max_events))
    return -1;
  const ptrdiff_t needed = run->n + (ptrdiff_t)count;
  if (needed > run->capacity) {
    run->capacity = (ptrdiff_t)fmin(2. * needed, run->max_events);
    run->time = grown(run->time, run->n, run->capacity);
    run->excess = grown(run->excess, run->n, run->capacity);
  }
  return (ptrdiff_t)count;
}

/* Rounding must not put an event on `after`, or past the end. */
static void add_event(simulation *run, double time, double after) {
  run->time[run->n] =
      fmin(time <= after ? nextafter(after, INFINITY) : time, run->end);
  run->excess[run->n] = isnan(run->magnitudes.beta)
                            ? NAN
                            : gr_quantile(&run->magnitudes, fine_uniform());
  poll_while_drawing(run->n++);
}

static int add_background(simulation *run, double mu) {
  const double duration = run->end - run->start;
  const ptrdiff_t count = draw_count(run, mu * duration);
  for (ptrdiff_t i = 0; i < count; i++)
    add_event(run, run->start + duration * fine_uniform(), run->start);
  return count >= 0;
}

static int add_aftershocks(simulation *run, double source, double productivity,
                           const power_tail *tail) {
  const double area = power_integral(tail, run->end - source);
  const ptrdiff_t count = draw_count(run, productivity * area);
  for (ptrdiff_t i = 0; i < count; i++)
    add_event(run, source + power_quantile(tail, area * fine_uniform()),
              fmax(source, run->start));
  return count >= 0;
}

int simulate_omori(simulation *run, const omori_parameters *theta) {
  const power_tail tail = power_tail_at(run->start, theta->c, theta->p);
  return add_background(run, theta->mu) &&
         add_aftershocks(run, 0, theta->K, &tail);
}

static double productivity_of(const etas_parameters *theta, double excess) {
  return theta->K * exp(theta->alpha * excess);
}

int simulate_etas(simulation *run, const etas_parameters *theta,
                  const event_series *history) {
  int within_cap = add_background(run, theta->mu);
  for (ptrdiff_t i = 0; within_cap && i < history->n_history; i++) {
    const double source = history->time[i];
    const power_tail tail =
        power_tail_at(run->start - source, theta->c, theta->p);
    within_cap = add_aftershocks(
        run, source, productivity_of(theta, history->excess[i]), &tail);
    poll_while_drawing(i);
  }
  /* New events are added to the list while it is being read, until a generation
   * has no offspring. */
  const power_tail whole = power_tail_at(0, theta->c, theta->p);
  for (ptrdiff_t i = 0; within_cap && i < run->n; i++) {
    const double excess = run->excess[i];
    within_cap = add_aftershocks(run, run->time[i],
                                 productivity_of(theta, excess), &whole);
    poll_while_drawing(i);
  }
  return within_cap;
}
