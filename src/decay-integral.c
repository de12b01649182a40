/* Values and integrals of decay kernels. The integrals run in s = log t, where
 * every kernel is smooth, even one that is infinite at t = 0. The value and all
 * its derivatives are integrated on the same nodes, which R's integrators of
 * scalar functions cannot do. */
#include "decay-kernel.h"

#include "power-law.h"

#include <float.h>

/* The jet of exp(log g + shift). */
static jet exponentiated(const decay_shape *g, double s, double shift) {
  const jet log_g = g->kernel->log_jet(g, s);
  jet result = {.value = exp(log_g.value + shift)};
  if (result.value == 0)
    return result;
  for (int j = 0, pair = 0; j < g->kernel->n_shapes; j++) {
    result.first[j] = result.value * log_g.first[j];
    for (int k = 0; k <= j; k++, pair++)
      result.second[pair] =
          result.value * (log_g.second[pair] + log_g.first[j] * log_g.first[k]);
  }
  return result;
}

jet decay_jet(const decay_shape *g, double t) {
  if (!g->kernel->log_jet)
    return power_jet(t, g->shape[0], g->shape[1]);
  return exponentiated(g, log(fmax(t, DBL_MIN)), 0);
}

/* The eight-point Gauss-Legendre rule. */
static jet gauss_panel(const decay_shape *g, double low, double high) {
  static const double node[] = {0.1834346424956498, 0.5255324099163290,
                                0.7966664774136267, 0.9602898564975363};
  static const double weight[] = {0.3626837833783620, 0.3137066458778873,
                                  0.2223810344533745, 0.1012285362903763};
  const double middle = (low + high) / 2, half = (high - low) / 2;
  jet sum = {0};
  for (int i = 0; i < 8; i++) {
    const double s = middle + (i < 4 ? -half : half) * node[i % 4];
    const jet term = exponentiated(g, s, s);
    jet_add(&sum, half * weight[i % 4], &term, g->kernel->n_shapes);
  }
  return sum;
}

/* Halves a panel until the change is negligible compared with the panel or with
 * the sum so far. */
static void add_panel(jet *sum, const decay_shape *g, double low, double high,
                      double estimate, int depth) {
  const double middle = (low + high) / 2;
  const jet left = gauss_panel(g, low, middle);
  const jet right = gauss_panel(g, middle, high);
  const double refined = left.value + right.value;
  const double allowed = 1e-11 * (refined + sum->value) + 1e-280;
  if (depth < 10 && fabs(refined - estimate) > allowed) {
    add_panel(sum, g, low, middle, left.value, depth + 1);
    add_panel(sum, g, middle, high, right.value, depth + 1);
  } else {
    jet_add(sum, 1, &left, g->kernel->n_shapes);
    jet_add(sum, 1, &right, g->kernel->n_shapes);
  }
}

jet decay_integral_jet(const decay_shape *g, double from, double to) {
  jet sum = {0};
  if (!(to > from && isfinite(to)))
    return sum;
  if (!g->kernel->log_jet) {
    const power_tail tail = power_tail_at(from, g->shape[0], g->shape[1]);
    return power_integral_jet(&tail, to);
  }
  /* The slowest law allowed, t^-0.99, has e^-40 of its mass below s = -4000.
   * Panels widen once they are far below any time that a clock could tell. */
  const double top = log(to);
  for (double low = from > 0 ? log(from) : -4000; low < top;) {
    const double high = fmin(low + fmax(1, (-20 - low) / 2), top);
    add_panel(&sum, g, low, high, gauss_panel(g, low, high).value, 0);
    low = high;
  }
  return sum;
}
