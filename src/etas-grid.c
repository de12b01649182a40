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

/* Above x, the gamma distribution has a probability of at most
 * x^a exp(-x) / ((x - a + 1) Gamma(a)). Iteration approaches from above the x
 * at which that equals `tolerance`. It is within a fraction of the exact
 * quantile, and far cheaper. */
static double gamma_tail_start(double shape, double tolerance) {
  const double level = -log(tolerance) - lgammafn(shape);
  double x = 2 * (shape - log(tolerance));
  for (int iteration = 0; iteration < 4; iteration++)
    x = level + shape * log(x) - log1p(x - shape);
  return x;
}

int etas_grid_nodes(etas_grid *grid, double least_c, double least_p,
                    double most_p, double reach, double tolerance) {
  if (!(least_c > 0 && least_p > 0 && most_p <= 20 && reach >= least_c))
    return 0;
  /* The step's bound holds where u is close to log x. A T well past the longest
   * lag keeps the integrand's peak there. Below p = 1 the mass lies lower, so
   * the step grows no further. */
  const double log_scale = log(8 * reach);
  const double step = grid_step(fmax(most_p, 1), tolerance);
  /* Below x the integral contains at most (x T)^p / Gamma(p + 1) of the
   * whole. */
  const double lowest = -log(1 - log(tolerance) / least_p);
  /* Above x it contains a gamma tail; two derivatives in c raise its shape. */
  grid->cutoff = gamma_tail_start(most_p + 2, tolerance);
  const double highest = log(grid->cutoff / least_c) + log_scale;

  const double blocks = ceil(((highest - lowest) / step + 1) / GRID_BLOCK);
  if (!(blocks >= 1 && blocks * GRID_BLOCK <= GRID_MAX_NODES))
    return 0;
  grid->n = (int)blocks * GRID_BLOCK;
  for (int k = 0; k < grid->n; k++) {
    const double u = lowest + k * step, squeeze = exp(-u);
    grid->log_rate[k] = u - squeeze - log_scale;
    grid->width[k] = step * (1 + squeeze);
    /* Slower nodes are constant to rounding error, and would underflow. */
    grid->rate[k] = exp(fmax(grid->log_rate[k], -50 - log_scale));
  }
  return 1;
}

void etas_grid_weights(const etas_grid *grid, double c, double p,
                       double *weight) {
  const double log_gamma = lgammafn(p);
  for (int k = 0; k < grid->n; k++)
    weight[k] = grid->width[k] *
                exp(p * grid->log_rate[k] - grid->rate[k] * c - log_gamma);
}

int etas_grid_build(etas_grid *grid, double c, double p, double span,
                    double tolerance) {
  if (!etas_grid_nodes(grid, c, p, p, span + c, tolerance))
    return 0;
  etas_grid_weights(grid, c, p, grid->weight);
  const double psi = digamma(p), psi_1 = trigamma(p);
  for (int k = 0; k < grid->n; k++) {
    const double x = grid->rate[k], weight = grid->weight[k];
    const double score_p = grid->log_rate[k] - psi;
    grid->area[k] = weight / x;
    grid->d_c[k] = -x * weight;
    grid->d_p[k] = score_p * weight;
    grid->d_cc[k] = x * x * weight;
    grid->d_cp[k] = -x * score_p * weight;
    grid->d_pp[k] = (score_p * score_p - psi_1) * weight;
  }
  return 1;
}
