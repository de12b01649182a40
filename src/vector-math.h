/* Arithmetic on LANES doubles at once, in the vector extension that GCC and
 * Clang share. Each element of a vector is called a lane. The including file
 * defines LANES, which is 2, 4 or 8, and the function attribute TARGET. Two
 * lanes need no attribute: they become SSE2 on x86-64, NEON on arm64, and plain
 * arithmetic elsewhere. */
#ifndef AFTERSHOCK_VECTOR_MATH_H
#define AFTERSHOCK_VECTOR_MATH_H

#include <float.h>
#include <stdint.h>
#include <string.h>

typedef double vec __attribute__((vector_size(8 * LANES)));
typedef uint64_t vec_bits __attribute__((vector_size(8 * LANES)));

/* A call would pass its vectors through memory. */
#define VECTOR_INLINE TARGET static inline __attribute__((always_inline))

VECTOR_INLINE vec vec_fill(double x) {
  return x - (vec){0};
}

VECTOR_INLINE vec vec_load(const double *from) {
  vec x;
  memcpy(&x, from, sizeof x);
  return x;
}

VECTOR_INLINE void vec_store(double *to, vec x) {
  memcpy(to, &x, sizeof x);
}

VECTOR_INLINE double vec_sum(vec x) {
#if LANES == 2
  return x[0] + x[1];
#else
  typedef double pair __attribute__((vector_size(16)));
#if LANES == 8
  typedef double quad __attribute__((vector_size(32)));
  const quad half =
      (quad){x[0], x[1], x[2], x[3]} + (quad){x[4], x[5], x[6], x[7]};
#else
  const vec half = x;
#endif
  const pair two = (pair){half[0], half[1]} + (pair){half[2], half[3]};
  return two[0] + two[1];
#endif
}

/* In each lane, `below` if x < limit and `otherwise` if not. */
VECTOR_INLINE vec vec_if_less(vec x, double limit, vec below, vec otherwise) {
  const vec_bits less = (vec_bits)(x < vec_fill(limit));
  return (vec)((less & (vec_bits)below) | (~less & (vec_bits)otherwise));
}

VECTOR_INLINE vec vec_at_least(vec x, double lowest) {
  return vec_if_less(x, lowest, vec_fill(lowest), x);
}

/* exp(x) - 1 for |x| < VEC_SMALL, with an error under 1e-14. */
#define VEC_SMALL 0.03
VECTOR_INLINE vec vec_expm1_small(vec x) {
  const vec x2 = x * x;
  return x + x2 * ((1. / 2 + x * (1. / 6)) +
                   x2 * ((1. / 24 + x * (1. / 120)) + x2 * (1. / 720)));
}

/* Splits exp(x) into a power of two times (1 + the result), for |x| <= 708. */
VECTOR_INLINE vec vec_exp_split(vec x, vec *power) {
  /* Adding this rounds to a whole number, and leaves that number in the low
   * bits with the bias of an exponent. */
  const double shifter = 0x1.8p52 + 1023;
#if FLT_EVAL_METHOD == 2
  /* The registers of x87 have more digits, so a value is rounded only when it
   * is stored. */
  const volatile vec shifted = x * 1.4426950408889634 + shifter;
#else
  const vec shifted = x * 1.4426950408889634 + shifter;
#endif
  *power = (vec)((vec_bits)shifted << 52);

  /* Taylor's series to degree 11 errs by under 1e-14 for |r| < log(2) / 2. Its
   * terms are paired so that the products need not wait for each other. */
  const vec r = x - (shifted - shifter) * 0.6931471805599453;
  const vec r2 = r * r, r4 = r2 * r2;
  const vec low = (1. / 2 + r * (1. / 6)) + r2 * (1. / 24 + r * (1. / 120));
  const vec middle =
      (1. / 720 + r * (1. / 5040)) + r2 * (1. / 40320 + r * (1. / 362880));
  const vec high = 1. / 3628800 + r * (1. / 39916800);
  return r + r2 * (low + r4 * (middle + r4 * high));
}

/* For any x. Results under 1e-307 stay there, and those over 1e307 are
 * infinite. */
VECTOR_INLINE vec vec_exp(vec x) {
  vec power;
  const vec rest = vec_exp_split(vec_at_least(x, -708), &power);
  return vec_if_less(x, 708, power + power * rest, x * DBL_MAX);
}

/* For positive x = 2^k m with m near 1, by the series of atanh. */
VECTOR_INLINE vec vec_log(vec x) {
  const uint64_t root_half = 0x3fe6a09e667f3bcd, one = 0x3ff0000000000000;
  const vec_bits moved = (vec_bits)x + (one - root_half);
  const vec k = (vec)((moved >> 52) | 0x4330000000000000) - (0x1p52 + 1023);
  const vec m = (vec)((moved & 0x000fffffffffffff) + root_half);
  const vec f = (m - 1) / (m + 1), f2 = f * f, f4 = f2 * f2;
  const vec low = 2 + f2 * (2. / 3) + f4 * (2. / 5 + f2 * (2. / 7));
  const vec high = 2. / 9 + f2 * (2. / 11) + f4 * (2. / 13 + f2 * (2. / 15));
  return k * 0.6931471805599453 + f * (low + f4 * f4 * high);
}

/* log(1 + x) for finite x >= 0. */
VECTOR_INLINE vec vec_log1p(vec x) {
  /* 1 + x = 2^n m, with m between the square roots of 1/2 and 2. */
  const vec sum = 1 + x;
  const vec_bits n_bits =
      ((vec_bits)sum - (vec_bits)vec_fill(0.7071067811865476)) >> 52;
  const vec m = (vec)((vec_bits)sum - (n_bits << 52));
  const vec n = (vec)(n_bits | (vec_bits)vec_fill(0x1p52)) - 0x1p52;

  /* log(m) = 2 atanh(s). Where n is 0, x has the digits that m - 1 has lost. */
  const vec f = vec_if_less(n, 0.5, x, m - 1);
  const vec s = f / (2 + f), s2 = s * s, s4 = s2 * s2, s8 = s4 * s4;
  const vec low = (1. / 3 + s2 * (1. / 5)) + s4 * (1. / 7 + s2 * (1. / 9));
  const vec high = (1. / 11 + s2 * (1. / 13)) + s4 * (1. / 15 + s2 * (1. / 17));
  const vec series = low + s8 * (high + s8 * (1. / 19));
  return n * 0.6931471805599453 + 2 * (s + s * s2 * series);
}

#endif
