/* A sum of logarithms, kept as a product for as long as that stays in range,
 * since a multiplication costs far less than a logarithm. */
#ifndef AFTERSHOCK_LOG_SUM_H
#define AFTERSHOCK_LOG_SUM_H

#include <math.h>

typedef struct {
  double sum, product;
} log_sum;

#define LOG_SUM_EMPTY ((log_sum){0, 1})

static inline void log_sum_add(log_sum *total, double x) {
  const double product = total->product * x;
  if (product > 1e-280 && product < 1e280) {
    total->product = product;
  } else {
    total->sum += log(total->product) + log(x);
    total->product = 1;
  }
}

static inline double log_sum_value(const log_sum *total) {
  return total->sum + log(total->product);
}

#endif
