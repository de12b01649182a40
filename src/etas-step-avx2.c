/* The step on four nodes at once. Only these functions are compiled for AVX2,
 * and they run only if the processor has it, so one binary serves any x86-64.
 * Windows is left out: GCC does not align its stack for 32-byte vectors. */
#include "etas-step.h"

#include <stddef.h>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)

#include <immintrin.h>

typedef __m256d vec;
#define LANES 4
#define TARGET __attribute__((target("avx2,fma")))
#define vec_fill _mm256_set1_pd
#define vec_load _mm256_loadu_pd
#define vec_store _mm256_storeu_pd

TARGET static inline double vec_sum(vec x) {
  const __m128d pair = _mm256_castpd256_pd128(x) + _mm256_extractf128_pd(x, 1);
  return _mm_cvtsd_f64(pair + _mm_unpackhi_pd(pair, pair));
}

/* a + b x */
TARGET static inline vec vec_line(double a, double b, vec x) {
  return _mm256_fmadd_pd(vec_fill(b), x, vec_fill(a));
}

/* Splits exp(x) into a power of two times (1 + the result), for x from -700 to
 * 0. The grid's cutoff keeps every lane within that range. */
TARGET static inline vec vec_exp_split(vec x, vec *power) {
  const vec n = _mm256_round_pd(x * vec_fill(1.4426950408889634),
                                _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
  /* Adding 2^52 leaves the biased exponent in the low bits. */
  const __m256i biased = _mm256_castpd_si256(n + vec_fill(0x1p52 + 1023));
  *power = _mm256_castsi256_pd(_mm256_slli_epi64(biased, 52));

  /* Taylor's series to degree 11 errs by under 1e-14 for |r| < log(2) / 2. Its
   * terms are paired so that the products need not wait for each other. */
  const vec r = _mm256_fnmadd_pd(n, vec_fill(0.6931471805599453), x);
  const vec r2 = r * r, r4 = r2 * r2;
  const vec low =
      vec_line(1. / 2, 1. / 6, r) + r2 * vec_line(1. / 24, 1. / 120, r);
  const vec middle = vec_line(1. / 720, 1. / 5040, r) +
                     r2 * vec_line(1. / 40320, 1. / 362880, r);
  const vec high = vec_line(1. / 3628800, 1. / 39916800, r);
  return r + r2 * (low + r4 * (middle + r4 * high));
}

TARGET static inline vec vec_exp(vec x) {
  vec power;
  const vec rest = vec_exp_split(x, &power);
  return power + power * rest;
}

/* exp(x), and 1 - exp(x) without cancellation. */
TARGET static inline vec vec_exp_complement(vec x, vec *complement) {
  vec power;
  const vec rest = vec_exp_split(x, &power);
  *complement = (vec_fill(1) - power) - power * rest;
  return power + power * rest;
}

#include "etas-step-body.h"

const etas_stepper *etas_stepper_avx2(void) {
  const int usable =
      __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  return usable ? &stepper : NULL;
}

#else

const etas_stepper *etas_stepper_avx2(void) {
  return NULL;
}

#endif
