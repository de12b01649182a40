/* The inner loops of the space-time model. space-vector-body.h has their one
 * source, which is compiled for vectors of two, four and eight numbers. */
#ifndef AFTERSHOCK_SPACE_VECTOR_H
#define AFTERSHOCK_SPACE_VECTOR_H

#include "etas-grid.h"
#include "space.h"

/* Arrays are padded to a multiple of MOST_LANES. */
enum { MOST_LANES = 8, PAIR_CHUNK = 512 };

/* Pairs of a source and a later target. `reach` is r^2 / s. A pair's term is
 * size (lag + c)^-p exp(-decay lag) (1 + reach)^-q. */
typedef struct {
  int n;
  double lag[PAIR_CHUNK], reach[PAIR_CHUNK], excess[PAIR_CHUNK];
  double size[PAIR_CHUNK];
} pair_chunk;

/* Every derivative of a term, up to the second, is the term times a combination
 * of products of two of these features:
 *   1, 1 / (lag + c), excess, log(lag + c), z, excess z, log(1 + reach), lag,
 * where z = reach / (1 + reach). */
enum { N_FEATURES = 8, N_PRODUCTS = 36 };

/* The time kernel as a sum of exponentials of these rates. `weight` has the
 * rows: value, and derivatives in c, p, cc, cp and pp. Row j of `held` is the
 * integral over later times of exposure * lag^j * exp(-rate * lag). */
enum { MOST_NODES = GRID_MAX_NODES + MOST_LANES };
typedef struct {
  int n;
  double rate[MOST_NODES], weight[6][MOST_NODES], held[3][MOST_NODES];
} later_sums;

typedef struct {
  /* Replaces each size by its term, and returns their sum. */
  double (*terms)(const space_shape *shape, pair_chunk *pairs);
  /* Adds the terms times each product: the upper triangle, row by row. */
  void (*products)(const space_shape *shape, const pair_chunk *pairs,
                   double *sums);
  /* Adds one Gaussian to `sum` at the `n` points whose time is at least `gap`
   * from the kernel's. `point` and `centre` hold x, y, z and time. */
  void (*gaussian)(const double *const *point, int n, const double *centre,
                   double bandwidth, double height, double gap, double *sum);
  /* Moves back by `gap` days of this exposure. If `area` is not NULL, it gets
   * the ten numbers of the kernel's integral: a jet in c, p and the decay. */
  void (*step_back)(later_sums *sums, double gap, double exposure,
                    double *area);
} space_loops;

const space_loops *space_loops_portable(void);

/* NULL where the compiler or the processor lacks these instructions. */
const space_loops *space_loops_avx2(void);
const space_loops *space_loops_avx512(void);

#endif
