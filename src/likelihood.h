/* The log-likelihood of a point process of rate mu + K g(t), with its gradient
 * and Hessian in (mu, K, shape parameters). A model supplies the jet of g at
 * each event and that of its integral over the window. */
#ifndef AFTERSHOCK_LIKELIHOOD_H
#define AFTERSHOCK_LIKELIHOOD_H

#include "jet.h"

#include <math.h>
#include <stddef.h>

enum { MAX_PARAMETERS = 2 + MAX_SHAPES };

typedef struct {
  int n_parameters;
  double value;
  double gradient[MAX_PARAMETERS];
  double hessian[MAX_PARAMETERS][MAX_PARAMETERS];
} likelihood;

/* Sums over events. Start from all zeros, with `mu` and `K` set. */
typedef struct {
  double mu, K;
  double log_rate;
  double inverse_rate;
  jet relative;                                 /* g / rate */
  double outer[MAX_PARAMETERS][MAX_PARAMETERS]; /* score times score */
} likelihood_sums;

static inline void likelihood_add_event(likelihood_sums *sums, const jet *g,
                                        int n_shapes) {
  const double rate = sums->mu + sums->K * g->value;
  const double inverse = 1 / rate;
  double score[MAX_PARAMETERS] = {inverse, inverse * g->value};
  for (int j = 0; j < n_shapes; j++)
    score[2 + j] = inverse * sums->K * g->first[j];

  sums->log_rate += log(rate);
  sums->inverse_rate += inverse;
  jet_add(&sums->relative, inverse, g, n_shapes);
  for (int j = 0; j < 2 + n_shapes; j++)
    for (int k = 0; k <= j; k++)
      sums->outer[j][k] += score[j] * score[k];
}

likelihood likelihood_finish(const likelihood_sums *sums, const jet *integral,
                             double duration, int n_shapes);

typedef struct {
  double mu, K, loglik;
} amplitudes;

/* Nearly the best mu and K for given shapes, as starting values. `g` holds the
 * values at the `n` events. Without `background`, mu is 0. */
amplitudes best_amplitudes(const double *g, ptrdiff_t n, double integral,
                           double duration, int background);

#endif
