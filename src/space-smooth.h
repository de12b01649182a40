/* A weighted sum of Gaussian densities, at many places. */
#ifndef AFTERSHOCK_SPACE_SMOOTH_H
#define AFTERSHOCK_SPACE_SMOOTH_H

#include "space-vector.h"

typedef struct {
  space_points centres;
  const double *bandwidth, *weight;
  /* NULL, or the bandwidth that applies to targets within `bandwidth`. Where a
   * bandwidth is the distance to the k-th neighbour, such a target helped to
   * set it, and leaving the target out gives the distance to the next one. */
  const double *without;
} gaussian_kernels;

/* Fills `sum` for each target. A kernel counts only if its time is at least
 * `gap` from the target's. It may be cut off beyond five bandwidths, where it
 * is under 4e-6 of its peak. */
void smooth_at(const gaussian_kernels *kernels, const space_points *targets,
               double gap, const space_loops *loops, int n_threads,
               double *sum);

#endif
