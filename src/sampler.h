/* A Metropolis-Hastings chain with two kinds of move. A jump draws from a
 * mixture of Student's t distributions that resembles the target, and so can
 * cross it in one move. A step of a random walk makes progress where that
 * mixture fits poorly.
 *
 * The caller supplies the random numbers, so the target may call R. */
#ifndef AFTERSHOCK_SAMPLER_H
#define AFTERSHOCK_SAMPLER_H

#include <stddef.h>

enum { SAMPLER_MAX_DIMENSION = 256 };

typedef struct {
  double (*log_density)(const double *u, void *context);
  void *context;
  int dimension;
} sampler_target;

/* Factors are lower Cholesky factors, stored by column. */
typedef struct {
  int n_components;
  const double *weight, *centre, *factor; /* one after another */
  double df;
  double jump_share;
  const double *walk_factor;
} sampler_moves;

/* Each iteration takes `dimension` standard normal values, and three others:
 * two uniform ones, and a chi-square with `df` degrees of freedom. */
typedef struct {
  const double *normal, *choice, *accept, *chi_square;
} sampler_noise;

/* Runs `n_kept * thin` iterations from `start`, and writes every `thin`-th
 * point to the columns of `kept`. Returns the share of jumps accepted. */
double sample_chain(const sampler_target *target, const sampler_moves *moves,
                    const sampler_noise *noise, const double *start,
                    ptrdiff_t n_kept, ptrdiff_t thin, double *kept);

#endif
