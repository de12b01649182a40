/* The triggered rate at each target, as a sum over earlier sources of the terms
 *   exp((alpha - gamma) m) (lag + c)^-p exp(-decay lag) (1 + r^2 / s)^-q,
 * with s = D exp(gamma m). The rate is K (q - 1) / (pi D) times that sum. */
#ifndef AFTERSHOCK_SPACE_PAIRS_H
#define AFTERSHOCK_SPACE_PAIRS_H

#include "space-lists.h"
#include "space-vector.h"

/* Sources are in order of time. Without `pages`, all pairs are summed. */
typedef struct {
  space_points sources, targets;
  space_shape shape;
  const list_page *pages;
  const space_loops *loops;
  int n_threads;
} pair_problem;

void pair_sums(const pair_problem *problem, double *sums);

/* `sums` gets a column for each feature of space-vector.h, and a row for each
 * target. `products` gets their products, summed over the targets with the
 * weights 1 / (base + sum of terms). */
void pair_moments(const pair_problem *problem, const double *base, double *sums,
                  double *products);

/* The source, counted from 1, at which each target's running sum passes its
 * `level`. It is 0 for a target without sources, or with a negative level. */
void pair_parents(const pair_problem *problem, const double *level,
                  double *parent);

#endif
