/* The kernel (t + c)^-p of the Omori and ETAS models: its value, integral and
 * quantiles, all exact at and near p = 1. Jets are in c and p. */
#ifndef AFTERSHOCK_POWER_LAW_H
#define AFTERSHOCK_POWER_LAW_H

#include "jet.h"

#include <math.h>

static inline jet power_jet(double t, double c, double p) {
  const double log_lag = log(t + c), inverse = 1 / (t + c);
  const double value = exp(-p * log_lag);
  return (jet){
      .value = value,
      .first = {[D_C] = -p * inverse * value, [D_P] = -log_lag * value},
      .second = {[D_CC] = p * (p + 1) * inverse * inverse * value,
                 [D_CP] = (p * log_lag - 1) * inverse * value,
                 [D_PP] = log_lag * log_lag * value}};
}

/* moment[k] is the mean of s^k exp(z s) over s in (0, 1). Returns exp(z). */
double exponential_moments(double z, double moment[3]);

/* The coefficients 1 / (n! (n + 3)) of the series for moment[2], and the |z| up
 * to which it is used. */
enum { MOMENT_TERMS = 11 };
extern const double moment_series[MOMENT_TERMS];
#define MOMENT_SERIES_LIMIT 0.25

/* The kernel from time `from` on. Many integrals can share one. */
typedef struct {
  double from, p;
  double lag, log_lag; /* from + c */
  double scale;        /* lag^(1 - p) */
} power_tail;

power_tail power_tail_at(double from, double c, double p);

/* The integral up to `to`. It is infinite when from + c = 0 and p >= 1. */
double power_integral(const power_tail *tail, double to);
jet power_integral_jet(const power_tail *tail, double to);

/* The time at which the integral reaches `area`. */
double power_quantile(const power_tail *tail, double area);

#endif
