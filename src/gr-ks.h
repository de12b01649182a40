/* The Kolmogorov-Smirnov test of the Gutenberg-Richter law on bin counts. */
#ifndef AFTERSHOCK_GR_KS_H
#define AFTERSHOCK_GR_KS_H

#include <stddef.h>

typedef struct {
  double distance, p_value;
} ks_result;

/* `count` runs upwards from the threshold. Under the law each bin has `ratio`
 * times the events of the one below, with 0 < ratio < 1. With `refit`, each
 * simulated sample is measured against its own estimate. A simulation costs one
 * draw per bin, from R's generator, which the caller must load. No simulation
 * is run if the p-value is certain to be under `negligible`. */
ks_result ks_classes(const double *count, ptrdiff_t n_classes, double ratio,
                     int refit, ptrdiff_t nsim, double negligible);

#endif
