/* A truncated exponential variable is the sum of its bin's lower edge and an
 * independent remainder, which is truncated at the bin width. So each moment of
 * the bins is that for `range` minus that for `width`. */
#include "gr.h"

#include <math.h>

/* The mean of the density exp(-z s) on (0, 1): X in Okada's equation. */
static double unit_mean(double z) {
  if (fabs(z) > 0.1)
    return 1 / z - 1 / expm1(z);
  const double z2 = z * z;
  return 0.5 -
         z * (1. / 12 - z2 * (1. / 720 - z2 * (1. / 30240 - z2 / 1209600)));
}

static double unit_variance(double z) {
  const double z2 = z * z;
  if (fabs(z) > 0.1)
    return 1 / z2 - 0.25 / pow(sinh(z / 2), 2);
  return 1. / 12 - z2 * (1. / 240 - z2 * (1. / 6048 - z2 / 172800));
}

static double truncated_mean(double beta, double length) {
  return isinf(length) ? 1 / beta : length * unit_mean(beta * length);
}

static double truncated_variance(double beta, double length) {
  return isinf(length) ? 1 / (beta * beta)
                       : length * length * unit_variance(beta * length);
}

/* The log of the integral of exp(-beta s) over (0, length). */
static double log_mass(double beta, double length) {
  if (beta == 0)
    return log(length);
  const double size = fabs(beta);
  return log(-expm1(-size * length) / size) + (beta < 0 ? size * length : 0);
}

double gr_mean(const gr_law *law) {
  return truncated_mean(law->beta, law->range) -
         truncated_mean(law->beta, law->width);
}

double gr_variance(const gr_law *law) {
  return truncated_variance(law->beta, law->range) -
         truncated_variance(law->beta, law->width);
}

double gr_mean_loglik(const gr_law *law, double mean) {
  if (isinf(law->range) && law->beta <= 0)
    return -INFINITY;
  const double in_class = law->width > 0 ? log_mass(law->beta, law->width) : 0;
  return in_class - law->beta * mean - log_mass(law->beta, law->range);
}

double gr_solve(double mean, double width, double range) {
  const double highest = range - width;
  if (!(mean >= 0 && mean <= highest))
    return NAN;
  if (mean > highest / 2) /* the law is its own mirror image under -beta */
    return -gr_solve(highest - mean, width, range);
  const double untruncated = width > 0 ? log1p(width / mean) / width : 1 / mean;
  /* An upper bound as distant as this changes nothing in double precision. */
  if (untruncated * highest > 50)
    return untruncated;

  /* The mean falls and is convex for beta > 0, so Newton's steps rise from 0 to
   * the root without overshooting. */
  gr_law law = {.beta = 0, .width = width, .range = range};
  for (int iteration = 0; iteration < 100; iteration++) {
    const double step = (gr_mean(&law) - mean) / gr_variance(&law);
    law.beta += step;
    if (!(step > 1e-15 * law.beta))
      break;
  }
  return law.beta;
}

/* The drop in log-likelihood is convex in beta, so Newton's steps overshoot
 * once at most. */
double gr_profile_limit(const gr_law *law, double drop, int side) {
  const double mean = gr_mean(law);
  const double target = gr_mean_loglik(law, mean) - drop;
  const double reach = sqrt(2 * drop / gr_variance(law));
  gr_law trial = *law;
  double step = side * reach;
  for (int iteration = 0; iteration < 200; iteration++) {
    const int leaves_domain = isinf(law->range) && trial.beta + step <= 0;
    trial.beta += leaves_domain ? -trial.beta / 2 : step;
    step = (gr_mean_loglik(&trial, mean) - target) / (mean - gr_mean(&trial));
    if (!(fabs(step) > 1e-10 * reach))
      break;
  }
  return trial.beta;
}

double gr_eta(double beta_width) {
  const double half = beta_width / 2;
  return half == 0 ? 1 : half / tanh(half);
}

double gr_quantile(const gr_law *law, double u) {
  const double excess =
      law->beta == 0 ? u * law->range
                     : -log1p(u * expm1(-law->beta * law->range)) / law->beta;
  return law->width > 0 ? law->width * floor(excess / law->width) : excess;
}
