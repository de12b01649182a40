/* Draws the parents of triggered events under ETAS: an earlier event is chosen
 * with a probability proportional to weight * (lag + c)^-p. The draw is exact,
 * and its cost grows only with the logarithm of the number of events.
 *
 * The caller must call GetRNGstate() before it, and PutRNGstate() after. */
#ifndef AFTERSHOCK_CLUSTER_PARENTS_H
#define AFTERSHOCK_CLUSTER_PARENTS_H

#include "progress.h"

typedef struct {
  const double *time;   /* days, ascending */
  const double *weight; /* finite, and 0 or more */
  int n;
  double c, p; /* positive */
} parent_kernel;

/* The parent is -1 where `triggered` is 0, or no earlier event has weight. */
void draw_parents(const parent_kernel *kernel, const double *triggered,
                  const progress *bar, int *parent);

#endif
