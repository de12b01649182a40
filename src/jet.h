/* A "jet" is the value of a function together with its first and second
 * derivatives in up to three shape parameters. `second` is the lower triangle,
 * row by row. */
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

/* sum += factor * term, in the first `n_shapes` parameters. R compiles with
 * -O2, which would not unroll loops here. */
static inline void jet_add(jet *restrict sum, double factor,
                           const jet *restrict term, int n_shapes) {
  sum->value += factor * term->value;
  sum->first[0] += factor * term->first[0];
  sum->first[1] += factor * term->first[1];
  sum->second[0] += factor * term->second[0];
  sum->second[1] += factor * term->second[1];
  sum->second[2] += factor * term->second[2];
  if (n_shapes > 2) {
    sum->first[2] += factor * term->first[2];
    sum->second[3] += factor * term->second[3];
    sum->second[4] += factor * term->second[4];
    sum->second[5] += factor * term->second[5];
  }
}

#endif
