/* The statistics of residual_tests(). No input may be NaN. */
#ifndef AFTERSHOCK_RESIDUAL_STATISTICS_H
#define AFTERSHOCK_RESIDUAL_STATISTICS_H

#include <stddef.h>

/* The Kolmogorov-Smirnov distance from the uniform distribution on (0, 1). */
double uniform_distance(const double *u, int n);

/* The autocorrelation of the ranks at lag 1. Ties share their mean rank. */
double serial_correlation(const double *x, int n);

/* The count of the ascending `tau` in (t - h, t], at each t from `h` to `total`
 * where it can change. `at` and `count` have room for 2 n + 2 entries. Returns
 * how many were filled. */
ptrdiff_t moving_counts(const double *tau, ptrdiff_t n, double total, double h,
                        double *at, int *count);

#endif
