/* A weighted sum of Gaussian densities, at many places. */
#ifndef AFTERSHOCK_SPACE_SMOOTH_H
#define AFTERSHOCK_SPACE_SMOOTH_H

#include "space-vector.h"

typedef struct {
  space_points centres;
  const double *bandwidth, *weight;
} gaussian_kernels;

/* Fills `sum` for each target. A kernel counts only if its time is at least
 * `gap` from the target's. It may be cut off beyond five bandwidths, where it
 * is under 4e-6 of its peak. */
void smooth_at(const gaussian_kernels *kernels, const space_points *targets,
               double gap, const space_loops *loops, int n_threads,
               double *sum);

#endif
