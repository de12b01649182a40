#include "compound-poisson.h"

#include <R_ext/Memory.h>
#include <R_ext/Utils.h>
#include <math.h>

double convolution_at(const double *a, const double *b, ptrdiff_t count) {
  if (count > 0xFFF)
    R_CheckUserInterrupt();
  double sum = 0;
  for (ptrdiff_t k = 0; k <= count; k++)
    sum += a[k] * b[count - k];
  return sum;
}

/* The derivative of the generating function gives the recursion
 * count P(count) = mean * sum of k size[k] P(count - k). */
double compound_poisson(const double *size, ptrdiff_t n, double mean,
                        double *scaled) {
  double *moment = (double *)R_alloc((size_t)n, sizeof(double));
  double log_scale = -mean;
  for (ptrdiff_t count = 0; count < n; count++) {
    moment[count] = (double)count * size[count];
    scaled[count] = count == 0
                        ? 1
                        : mean / (double)count *
                              convolution_at(moment + 1, scaled, count - 1);
    const double top = scaled[count];
    if (top > 1e100) {
      for (ptrdiff_t k = 0; k <= count; k++)
        scaled[k] /= top;
      log_scale += log(top);
    }
  }
  return log_scale;
}
