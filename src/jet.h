/* A function's value with its first and second derivatives in up to three
 * shape parameters. `second` is the lower triangle, row by row. */
#ifndef AFTERSHOCK_JET_H
#define AFTERSHOCK_JET_H

enum { MAX_SHAPES = 3, MAX_SHAPE_PAIRS = 6 };

typedef struct {
  double value;
  double first[MAX_SHAPES];
  double second[MAX_SHAPE_PAIRS];
} jet;

/* Positions for the power-law kernels, whose shapes are c, p and alpha. */
enum { D_C, D_P, D_ALPHA };
enum { D_CC, D_CP, D_PP, D_C_ALPHA, D_P_ALPHA, D_ALPHA_ALPHA };

/* sum += factor * term, in the first `n_shapes` parameters. */
static inline void jet_add(jet *sum, double factor, const jet *term,
                           int n_shapes) {
  sum->value += factor * term->value;
  for (int j = 0; j < n_shapes; j++)
    sum->first[j] += factor * term->first[j];
  for (int j = 0; j < n_shapes * (n_shapes + 1) / 2; j++)
    sum->second[j] += factor * term->second[j];
}

#endif
