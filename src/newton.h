/* Newton's method for a maximum inside a box, on the working scale of
 * R/fit-optimize.R. It handles the usual case quickly. It gives up on the hard
 * ones, which are a maximum on a bound, a ridge, or a flat likelihood. */
#ifndef AFTERSHOCK_NEWTON_H
#define AFTERSHOCK_NEWTON_H

#include "likelihood.h"

typedef likelihood newton_loglik(const double *theta, const void *data);

typedef struct {
  newton_loglik *loglik;
  const void *data;
  /* The positions in `theta` of the free parameters, and their box. The search
   * runs in log(theta + shift), or in theta where `shift` is NaN. */
  int n_free, row[MAX_PARAMETERS];
  const double *lower, *upper, *shift;
} newton_problem;

typedef struct {
  double theta[MAX_PARAMETERS];
  double value;
  /* The covariance of the free parameters on the working scale, with `n_free`
   * rows. */
  double covariance[MAX_PARAMETERS * MAX_PARAMETERS];
} newton_maximum;

/* Climbs from `maximum->theta`. Returns 0 if it gives up. */
int newton_climb(const newton_problem *problem, newton_maximum *maximum);

#endif
