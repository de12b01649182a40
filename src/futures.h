/* Simulated futures of an ETAS model, counted for a forecast. Each future is
 * drawn from one edge in time to the next, so that a cascade which runs away
 * late leaves the early windows whole. The caller brackets a run with
 * GetRNGstate() and PutRNGstate(). */
#ifndef AFTERSHOCK_FUTURES_H
#define AFTERSHOCK_FUTURES_H

#include "etas.h"
#include "gr.h"

typedef struct {
  const event_series *history;
  ptrdiff_t main_row; /* the event with a productivity of its own, or -1 */
  const double *edge; /* ascending, from the end of the history */
  int n_edges;
  /* A cell counts events from `excess` up, between two edges. */
  const int *first_edge, *last_edge;
  const double *excess;
  int n_cells;
  double saturation; /* the excess beyond which productivity grows no more */
  double scatter;    /* the standard deviation of its natural logarithm */
  double max_events; /* between two edges */
} future_plan;

typedef struct {
  etas_parameters theta;
  gr_law magnitudes;
  double main_excess;
} future_draw;

/* For each cell, with infinite values past a runaway:
 *   count  the number of its events
 *   mean   the integral of the rate of all events, of any magnitude
 *   calm   the same, less what the cell's own events and their descendants
 *          trigger. That gives the chance of the first, with little noise. */
typedef struct {
  double *count, *mean, *calm;
} future_counts;

void simulate_future(const future_plan *plan, const future_draw *draw,
                     const future_counts *result);

#endif
