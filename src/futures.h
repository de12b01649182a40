/* Simulates the future of an ETAS model many times, and counts the events for a
 * forecast. The "edges" are the times at which windows start or end. Each
 * simulation runs from one edge to the next, so a cascade that runs away late
 * does not spoil the earlier windows. The caller must call GetRNGstate() before
 * a run, and PutRNGstate() after. */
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
