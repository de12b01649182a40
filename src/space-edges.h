/* The mass of a circular kernel that lies inside a region.
 *
 * If S(r^2) is the mass beyond the distance r, the mass inside is the integral
 * of 1 - S over the angle that the boundary sweeps, as a share of a full turn.
 * The boundary does not depend on the parameters. So its integral is reduced,
 * once, to a weight for each of a few distances that all sources share. The
 * error of a mass is about 1e-4 at most. */
#ifndef AFTERSHOCK_SPACE_EDGES_H
#define AFTERSHOCK_SPACE_EDGES_H

#include "space.h"

enum { EDGE_LEVELS = 48, MASS_JET = 6 };

/* Short straight pieces of boundary, with the region on their left. `farthest`
 * is at least the greatest squared distance from a source to any of them. */
typedef struct {
  int n, spherical;
  const double *from, *to;
  double farthest;
} boundary;

/* Fills EDGE_LEVELS weights for each source. */
void edge_weights(const space_points *sources, const boundary *edges,
                  int n_threads, double *weights);

/* The mass for each of `n` sources, with S = (1 + r^2 / s)^(1 - q), or
 * exp(-r^2 / s) if q is infinite. With `derivatives`, `mass` has the columns:
 * value, and derivatives in log s, q, (log s, log s), (log s, q) and (q, q). */
void edge_masses(const double *weights, double farthest, int n, const double *s,
                 double q, int derivatives, int n_threads, double *mass);

#endif
