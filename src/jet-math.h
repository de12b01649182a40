/* Arithmetic on jets (see jet.h), so that a formula in three variables gives
 * its own first and second derivatives. */
#ifndef AFTERSHOCK_JET_MATH_H
#define AFTERSHOCK_JET_MATH_H

#include "jet.h"

#include <math.h>

static inline jet jet_variable(double value, int position) {
  jet x = {.value = value};
  x.first[position] = 1;
  return x;
}

/* x + factor * y */
static inline jet jet_plus(jet x, double factor, jet y) {
  jet_add(&x, factor, &y, MAX_SHAPES);
  return x;
}

/* offset + factor * x */
static inline jet jet_line(double offset, double factor, jet x) {
  return jet_plus((jet){.value = offset}, factor, x);
}

/* Adds `factor` times the symmetric part of the outer product of a and b. */
static inline void jet_add_outer(jet *sum, double factor, const double *a,
                                 const double *b) {
  const double half = factor / 2;
  sum->second[0] += factor * a[0] * b[0];
  sum->second[1] += half * (a[0] * b[1] + a[1] * b[0]);
  sum->second[2] += factor * a[1] * b[1];
  sum->second[3] += half * (a[0] * b[2] + a[2] * b[0]);
  sum->second[4] += half * (a[1] * b[2] + a[2] * b[1]);
  sum->second[5] += factor * a[2] * b[2];
}

static inline jet jet_times(jet x, jet y) {
  jet product = jet_plus(jet_line(0, y.value, x), x.value, y);
  product.value = x.value * y.value;
  jet_add_outer(&product, 2, x.first, y.first);
  return product;
}

/* f(x), given the value, slope and curvature of f at x. */
static inline jet jet_of(jet x, double value, double slope, double curvature) {
  jet result = jet_line(0, slope, x);
  result.value = value;
  jet_add_outer(&result, curvature, x.first, x.first);
  return result;
}

static inline jet jet_exp(jet x) {
  const double value = exp(x.value);
  return jet_of(x, value, value, value);
}

static inline jet jet_log(jet x) {
  const double inverse = 1 / x.value;
  return jet_of(x, log(x.value), inverse, -inverse * inverse);
}

#endif
