/* The power law as a sum of exponentials (Ogata, Matsu'ura and Katsura 1993):
 * (t + c)^-p is nearly the sum over k of weight[k] exp(-rate[k] t). */
#ifndef AFTERSHOCK_ETAS_GRID_H
#define AFTERSHOCK_ETAS_GRID_H

enum { GRID_MAX_NODES = 512, GRID_BLOCK = 4 };

typedef struct {
  int n;         /* a multiple of GRID_BLOCK */
  double cutoff; /* a node adds nothing once rate * t exceeds this */
  double rate[GRID_MAX_NODES]; /* ascending */
  double weight[GRID_MAX_NODES];
  double area[GRID_MAX_NODES]; /* weight / rate */
  /* Derivatives of the weights. */
  double d_c[GRID_MAX_NODES], d_p[GRID_MAX_NODES];
  double d_cc[GRID_MAX_NODES], d_cp[GRID_MAX_NODES], d_pp[GRID_MAX_NODES];
} etas_grid;

/* Builds a grid whose relative error is about `tolerance` for every t from 0 to
 * `span`. Returns 0 if there is none: c or p is not positive, or is extreme. */
int etas_grid_build(etas_grid *grid, double c, double p, double span,
                    double tolerance);

#endif
