/* The power law as a sum of exponentials (Ogata, Matsu'ura and Katsura 1993):
 * (t + c)^-p is nearly the sum over k of weight[k] exp(-rate[k] t). Each term
 * is called a "node". An exponential can be updated from one event to the next,
 * so the ETAS rate needs no sum over all pairs of events. */
#ifndef AFTERSHOCK_ETAS_GRID_H
#define AFTERSHOCK_ETAS_GRID_H

/* With a power of two, the arrays would compete for the same lines of cache. */
enum { GRID_MAX_NODES = 584, GRID_BLOCK = 8 };

/* A vector that straddles two lines of cache costs two loads. */
enum { CACHE_LINE = 64 };
#define LINE_ALIGNED __attribute__((aligned(CACHE_LINE)))

/* The arrays come first, so that a grid which is LINE_ALIGNED aligns them. */
typedef struct {
  double rate[GRID_MAX_NODES]; /* ascending */
  /* The logarithm of the rate, and the width that the node covers on that
   * axis. */
  double log_rate[GRID_MAX_NODES], width[GRID_MAX_NODES];
  double weight[GRID_MAX_NODES];
  double area[GRID_MAX_NODES]; /* weight / rate */
  /* Derivatives of the weights. */
  double d_c[GRID_MAX_NODES], d_p[GRID_MAX_NODES];
  double d_cc[GRID_MAX_NODES], d_cp[GRID_MAX_NODES], d_pp[GRID_MAX_NODES];
  int n;         /* a multiple of GRID_BLOCK */
  double cutoff; /* a node adds nothing once rate * t exceeds this */
} etas_grid;

/* Builds a grid whose relative error is about `tolerance` for every t from 0 to
 * `span`. Returns 0 if there is none: c or p is not positive, or is extreme. */
int etas_grid_build(etas_grid *grid, double c, double p, double span,
                    double tolerance);

/* The two steps of building a grid, for kernels that share their nodes. The
 * nodes suit any c from `least_c` and any p between the two given, up to t + c
 * = `reach`. */
int etas_grid_nodes(etas_grid *grid, double least_c, double least_p,
                    double most_p, double reach, double tolerance);
void etas_grid_weights(const etas_grid *grid, double c, double p,
                       double *weight);

#endif
