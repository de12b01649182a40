/* The Kolmogorov-Smirnov test of the Gutenberg-Richter law on class counts. */
#ifndef AFTERSHOCK_GR_KS_H
#define AFTERSHOCK_GR_KS_H

#include <stddef.h>

typedef struct {
  double distance, p_value;
} ks_result;

/* `count` runs upwards from the threshold. Under the law each class holds
 * `ratio` times the events of the one below, with 0 < ratio < 1. With `refit`,
 * each simulated sample is measured against its own estimate. A simulation
 * costs one draw a class, from R's generator, which the caller must load. None
 * is run if the p-value must be under `negligible`. */
ks_result ks_classes(const double *count, ptrdiff_t n_classes, double ratio,
                     int refit, ptrdiff_t nsim, double negligible);

#endif
