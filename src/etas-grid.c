/* (t + c)^-p is the integral of x^(p - 1) exp(-x (t + c)) / Gamma(p) over
 * x > 0. The grid is the trapezoidal rule in u, where
 * x = exp(u - exp(-u)) / T. Its three errors, from the step and the two ends,
 * are each bounded here. */
#include "etas-grid.h"

#include <Rmath.h>
#include <math.h>

/* By Poisson's summation formula, the rule in log x with step h has the
 * relative error 2 |Gamma(p + i w)| / Gamma(p) at every t, with w = 2 pi / h.
 * Stirling's formula gives the modulus, and w follows by iteration. */
static double grid_step(double p, double tolerance) {
  const double level = log(2 / tolerance) + M_LN_SQRT_2PI - lgammafn(p);
  double w = 20;
  for (int iteration = 0; iteration < 8; iteration++)
    w = fmax(2 * M_PI, (level + (p - 0.5) * log(hypot(w, p))) / M_PI_2);
  return 2 * M_PI / w;
}

int etas_grid_build(etas_grid *grid, double c, double p, double span,
                    double tolerance) {
  if (!(c > 0 && p > 0 && p <= 20 && span >= 0))
    return 0;
  /* The step's bound holds where u is close to log x. A T well past the longest
   * lag keeps the integrand's peak there. Below p = 1 the mass lies lower, so
   * the step grows no further. */
  const double log_scale = log(8 * (span + c));
  const double step = grid_step(fmax(p, 1), tolerance);
  /* Below x the integral holds at most (x T)^p / Gamma(p + 1) of the whole. */
  const double lowest = -log(1 - log(tolerance) / p);
  /* Above x it holds a gamma tail; two derivatives in c raise its shape. */
  grid->cutoff = qgamma(tolerance, p + 2, 1, 0, 0);
  const double highest = log(grid->cutoff / c) + log_scale;

  const double blocks = ceil(((highest - lowest) / step + 1) / GRID_BLOCK);
  if (!(blocks >= 1 && blocks * GRID_BLOCK <= GRID_MAX_NODES))
    return 0;
  grid->n = (int)blocks * GRID_BLOCK;

  const double log_gamma = lgammafn(p), psi = digamma(p), psi_1 = trigamma(p);
  for (int k = 0; k < grid->n; k++) {
    const double u = lowest + k * step, squeeze = exp(-u);
    const double log_x = u - squeeze - log_scale;
    /* Slower nodes are constant to rounding error, and would underflow. */
    const double x = exp(fmax(log_x, -50 - log_scale));
    const double weight =
        step * (1 + squeeze) * exp(p * log_x - x * c - log_gamma);
    const double score_p = log_x - psi;
    grid->rate[k] = x;
    grid->weight[k] = weight;
    grid->area[k] = weight / x;
    grid->d_c[k] = -x * weight;
    grid->d_p[k] = score_p * weight;
    grid->d_cc[k] = x * x * weight;
    grid->d_cp[k] = -x * score_p * weight;
    grid->d_pp[k] = (score_p * score_p - psi_1) * weight;
  }
  return 1;
}
