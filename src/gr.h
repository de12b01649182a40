/* The Gutenberg-Richter law, as the distribution of the excess of a magnitude
 * over mc. It may be binned, truncated, or both. */
#ifndef AFTERSHOCK_GR_H
#define AFTERSHOCK_GR_H

typedef struct {
  double beta;  /* b log(10); positive unless `range` is finite */
  double width; /* of a class; 0 for continuous magnitudes */
  double range; /* from the lowest edge to the highest, or infinite */
} gr_law;

/* The mean and variance of the excess over the lowest bin centre. */
double gr_mean(const gr_law *law);
double gr_variance(const gr_law *law);

/* The mean log probability, or log density, of a sample with this mean. */
double gr_mean_loglik(const gr_law *law, double mean);

/* The maximum-likelihood beta, at which gr_mean() equals `mean`: Utsu (1972)
 * eqs. 158, 165 and 177, and Savage (1975) eq. 2-18, according to `width` and
 * `range`. It is infinite when the whole sample lies at one end. */
double gr_solve(double mean, double width, double range);

/* The beta, above the estimate `law->beta` if `side` is 1 and below it if -1,
 * at which the mean log-likelihood has fallen by `drop`. */
double gr_profile_limit(const gr_law *law, double drop, int side);

/* Utsu's eta, eq. 165, as a function of beta times the bin width. */
double gr_eta(double beta_width);

/* The quantile function: the excess of the bin in which the distribution
 * function reaches `u`. */
double gr_quantile(const gr_law *law, double u);

#endif
