/* To add a law, write the jet of its logarithm and list it in `kernels`. */
#include "decay-kernel.h"

#include "jet-math.h"

#include <Rmath.h>
#include <math.h>
#include <string.h>

/* exp(-alpha t) */
static jet exponential(const decay_shape *g, double s) {
  const double t = exp(s);
  return (jet){.value = -g->shape[0] * t, .first = {-t}};
}

/* (t + c)^-p exp(-alpha t) */
static jet otsuka(const decay_shape *g, double s) {
  const double t = exp(s), lag = t + g->shape[0], p = g->shape[1];
  const double log_lag = log(lag);
  return (jet){.value = -p * log_lag - g->shape[2] * t,
               .first = {-p / lag, -log_lag, -t},
               .second = {p / (lag * lag), -1 / lag}};
}

/* alpha power t^(power - 1) exp(-alpha t^power) */
static jet weibull(const decay_shape *g, double s) {
  const double alpha = g->shape[0], power = g->shape[1], z = exp(power * s);
  return (jet){.value = log(alpha * power) + (power - 1) * s - alpha * z,
               .first = {1 / alpha - z, 1 / power + s * (1 - alpha * z)},
               .second = {-1 / (alpha * alpha), -s * z,
                          -1 / (power * power) - alpha * s * s * z}};
}

/* The same law, as the slope of -exp(-(t / t0)^q) */
static jet stretched_exponential(const decay_shape *g, double s) {
  const double t0 = g->shape[0], q = g->shape[1];
  const double u = s - log(t0), z = exp(q * u);
  return (jet){.value = log(q) - s + q * u - z,
               .first = {q * (z - 1) / t0, 1 / q + u * (1 - z)},
               .second = {q * (1 - z - q * z) / (t0 * t0),
                          (z - 1 + q * z * u) / t0, -1 / (q * q) - u * u * z}};
}

static void prepare_gamma(decay_shape *g) {
  const double k = g->shape[0], log_rate = log(g->shape[1]);
  g->constant[0] = k > 0 ? k * log_rate - lgammafn(k) : NAN;
  g->constant[1] = k > 0 ? log_rate - digamma(k) : NAN;
  g->constant[2] = k > 0 ? -trigamma(k) : NAN;
}

static jet gamma_density(const decay_shape *g, double s) {
  const double k = g->shape[0], rate = g->shape[1], t = exp(s);
  return (jet){.value = g->constant[0] + (k - 1) * s - rate * t,
               .first = {g->constant[1] + s, k / rate - t},
               .second = {g->constant[2], 1 / rate, -k / (rate * rate)}};
}

static jet lognormal(const decay_shape *g, double s) {
  const double sd = g->shape[1], z = (s - g->shape[0]) / sd;
  const double curvature = 1 / (sd * sd);
  return (jet){
      .value = -s - log(sd) - M_LN_SQRT_2PI - z * z / 2,
      .first = {z / sd, (z * z - 1) / sd},
      .second = {-curvature, -2 * z * curvature, (1 - 3 * z * z) * curvature}};
}

/* (t + c)^-1 (1 + k (t + c)^-1) */
static jet omori_series(const decay_shape *g, double s) {
  const jet lag = jet_line(exp(s), 1, jet_variable(g->shape[0], 0));
  const jet sum = jet_plus(lag, 1, jet_variable(g->shape[1], 1));
  return jet_plus(jet_log(sum), -2, jet_log(lag));
}

/* 1 / ((t + c) + k (t + c)^2) */
static jet omori_polynomial(const decay_shape *g, double s) {
  const jet lag = jet_line(exp(s), 1, jet_variable(g->shape[0], 0));
  const jet bend = jet_line(1, 1, jet_times(lag, jet_variable(g->shape[1], 1)));
  return jet_line(0, -1, jet_plus(jet_log(lag), 1, jet_log(bend)));
}

/* The logarithm of weight * exp(-t / scale) / scale. */
static jet log_exponential_term(jet weight, jet scale, double t) {
  const jet log_rate = jet_line(0, -1, jet_log(scale));
  return jet_plus(jet_plus(jet_log(weight), 1, log_rate), -t,
                  jet_exp(log_rate));
}

/* share exp(-t / t1) / t1 + (1 - share) exp(-t / t2) / t2 */
static jet two_exponentials(const decay_shape *g, double s) {
  const jet share = jet_variable(g->shape[2], 2);
  const jet one =
      log_exponential_term(share, jet_variable(g->shape[0], 0), exp(s));
  const jet two = log_exponential_term(jet_line(1, -1, share),
                                       jet_variable(g->shape[1], 1), exp(s));
  /* Factoring out the larger term keeps the sum from underflowing. */
  const jet larger = one.value > two.value ? one : two;
  const jet smaller = one.value > two.value ? two : one;
  const jet ratio = jet_exp(jet_plus(smaller, -1, larger));
  return jet_plus(larger, 1, jet_log(jet_line(1, 1, ratio)));
}

static const decay_kernel kernels[] = {
    {"power", 2, NULL, NULL},
    {"exponential", 1, exponential, NULL},
    {"otsuka", 3, otsuka, NULL},
    {"weibull", 2, weibull, NULL},
    {"stretched_exponential", 2, stretched_exponential, NULL},
    {"gamma", 2, gamma_density, prepare_gamma},
    {"lognormal", 2, lognormal, NULL},
    {"omori_series", 2, omori_series, NULL},
    {"omori_polynomial", 2, omori_polynomial, NULL},
    {"two_exponentials", 3, two_exponentials, NULL}};

const decay_kernel *decay_kernel_named(const char *name) {
  for (size_t i = 0; i < sizeof kernels / sizeof *kernels; i++)
    if (strcmp(kernels[i].name, name) == 0)
      return kernels + i;
  return NULL;
}
