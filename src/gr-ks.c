#include "gr-ks.h"

#include "drawing.h"

#include <R_ext/Memory.h>
#include <Rmath.h>
#include <math.h>

static double ks_distance(const double *count, ptrdiff_t n_classes, double n,
                          double ratio) {
  double distance = 0, remaining = n, expected = 1;
  for (ptrdiff_t k = 0; k < n_classes; k++) {
    remaining -= count[k];
    expected *= ratio;
    distance = fmax(distance, fabs(remaining / n - expected));
  }
  return distance;
}

ks_result ks_classes(const double *count, ptrdiff_t n_classes, double ratio,
                     int refit, ptrdiff_t nsim, double negligible) {
  double n = 0;
  for (ptrdiff_t k = 0; k < n_classes; k++)
    n += count[k];
  ks_result result = {.distance = ks_distance(count, n_classes, n, ratio),
                      .p_value = 1. / (nsim + 1)};
  /* The Dvoretzky-Kiefer-Wolfowitz bound. */
  if (2 * exp(-2 * n * result.distance * result.distance) < negligible)
    return result;

  n = fmax(round(n), 1);
  /* The probability that any event lies beyond these bins is exp(-30). */
  const ptrdiff_t room = 1 + (ptrdiff_t)((log(n) + 30) / -log(ratio));
  double *drawn = (double *)R_alloc((size_t)room, sizeof *drawn);
  ptrdiff_t n_as_far = 0, n_draws = 0;
  for (ptrdiff_t i = 0; i < nsim; i++) {
    double remaining = n, steps = 0;
    ptrdiff_t k = 0;
    for (; remaining > 0 && k < room; k++) {
      drawn[k] = rbinom(remaining, 1 - ratio);
      remaining -= drawn[k];
      steps += remaining;
      poll_while_drawing(n_draws++);
    }
    const double fitted = refit ? steps / (n + steps) : ratio;
    n_as_far += ks_distance(drawn, k, n, fitted) >= result.distance - 1e-12;
  }
  result.p_value *= n_as_far + 1;
  return result;
}
