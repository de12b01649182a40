/* The loops of space-vector.h, in the vector notation of GCC and Clang. The
 * including file defines LANES, and the attribute TARGET. */
#include <stdint.h>
#include <string.h>

typedef double vec __attribute__((vector_size(8 * LANES)));
typedef uint64_t bits __attribute__((vector_size(8 * LANES)));

#define INLINE TARGET static inline __attribute__((always_inline))

INLINE vec load(const double *from) {
  vec x;
  memcpy(&x, from, sizeof x);
  return x;
}

INLINE void store(double *to, vec x) {
  memcpy(to, &x, sizeof x);
}

INLINE vec fill(double value) {
  return (vec){0} + value;
}

INLINE vec either(bits first, vec a, vec b) {
  return (vec)(((bits)a & first) | ((bits)b & ~first));
}

INLINE double total(vec x) {
  double sum = 0;
  for (int lane = 0; lane < LANES; lane++)
    sum += x[lane];
  return sum;
}

/* For positive x = 2^k m with m near 1, by the series of atanh. */
INLINE vec vec_log(vec x) {
  const uint64_t root_half = 0x3fe6a09e667f3bcd, one = 0x3ff0000000000000;
  const bits moved = (bits)x + (one - root_half);
  const vec k = (vec)((moved >> 52) | 0x4330000000000000) - (0x1p52 + 1023);
  const vec m = (vec)((moved & 0x000fffffffffffff) + root_half);
  const vec f = (m - 1) / (m + 1), f2 = f * f, f4 = f2 * f2;
  const vec low = 2 + f2 * (2. / 3) + f4 * (2. / 5 + f2 * (2. / 7));
  const vec high = 2. / 9 + f2 * (2. / 11) + f4 * (2. / 13 + f2 * (2. / 15));
  return k * 0.6931471805599453 + f * (low + f4 * f4 * high);
}

/* For x up to 700. The floor keeps later products from the slow numbers near
 * underflow. */
INLINE vec vec_exp(vec x) {
  x = either((bits)(x < -400.), fill(-400), x);
  /* Adding this constant rounds to a whole number, held in the low bits. */
  const vec rounded = x * 1.4426950408889634 + (0x1.8p52 + 1023);
  const vec r = x - (rounded - (0x1.8p52 + 1023)) * 0.6931471805599453;
  const vec r2 = r * r, r4 = r2 * r2;
  const vec low = 1 + r + r2 * (1. / 2 + r * (1. / 6));
  const vec middle =
      1. / 24 + r * (1. / 120) + r2 * (1. / 720 + r * (1. / 5040));
  const vec high = 1. / 40320 + r * (1. / 362880) +
                   r2 * (1. / 3628800 + r * (1. / 39916800));
  return (vec)((bits)rounded << 52) * (low + r4 * (middle + r4 * high));
}

TARGET static double terms(const space_shape *shape, pair_chunk *pairs) {
  const space_shape s = *shape;
  vec sum = {0};
  for (int i = 0; i < pairs->n; i += LANES) {
    const vec lag = load(pairs->lag + i);
    const vec term = load(pairs->size + i) *
                     vec_exp(-s.p * vec_log(lag + s.c) - s.decay * lag -
                             s.q * vec_log(1 + load(pairs->reach + i)));
    store(pairs->size + i, term);
    sum += term;
  }
  return total(sum);
}

/* Two rows of the triangle at a time, so that their sums stay in registers. R
 * compiles with -O2, which would not unroll a loop over the features. */
#define EACH_FEATURE(DO) DO(0) DO(1) DO(2) DO(3) DO(4) DO(5) DO(6) DO(7)
#define DECLARE(j) vec upper##j = {0}, lower##j = {0};
#define ADD(j)                                                                 \
  if (j >= row)                                                                \
    upper##j += first * load(feature[j] + i);                                  \
  if (j > row)                                                                 \
    lower##j += second * load(feature[j] + i);
#define FINISH(j)                                                              \
  if (j >= row)                                                                \
    sums[j - row] += total(upper##j);                                          \
  if (j > row)                                                                 \
    sums[N_FEATURES - 2 * row + j - 1] += total(lower##j);

INLINE void add_two_rows(int row, const double *const *feature,
                         const double *term, int n, double *sums) {
  EACH_FEATURE(DECLARE)
  for (int i = 0; i < n; i += LANES) {
    const vec first = load(term + i) * load(feature[row] + i);
    const vec second = load(term + i) * load(feature[row + 1] + i);
    EACH_FEATURE(ADD)
  }
  EACH_FEATURE(FINISH)
}

TARGET static void products(const space_shape *shape, const pair_chunk *pairs,
                            double *sums) {
  const space_shape s = *shape;
  double term[PAIR_CHUNK], made[6][PAIR_CHUNK];
  for (int i = 0; i < pairs->n; i += LANES) {
    const vec lag = load(pairs->lag + i), reach = load(pairs->reach + i);
    const vec log_lag = vec_log(lag + s.c), log_reach = vec_log(1 + reach);
    const vec inverse = 1 / ((lag + s.c) * (1 + reach));
    const vec z = reach * (lag + s.c) * inverse;
    store(made[0] + i, fill(1));
    store(made[1] + i, (1 + reach) * inverse);
    store(made[2] + i, log_lag);
    store(made[3] + i, z);
    store(made[4] + i, z * load(pairs->excess + i));
    store(made[5] + i, log_reach);
    store(term + i,
          load(pairs->size + i) *
              vec_exp(-s.p * log_lag - s.decay * lag - s.q * log_reach));
  }
  const double *const feature[N_FEATURES] = {made[0], made[1],   pairs->excess,
                                             made[2], made[3],   made[4],
                                             made[5], pairs->lag};
  add_two_rows(0, feature, term, pairs->n, sums);
  add_two_rows(2, feature, term, pairs->n, sums + 15);
  add_two_rows(4, feature, term, pairs->n, sums + 26);
  add_two_rows(6, feature, term, pairs->n, sums + 33);
}

TARGET static void gaussian(const double *const *point, int n,
                            const double *centre, double bandwidth,
                            double height, double gap, double *sum) {
  const double slope = -0.5 / (bandwidth * bandwidth);
  for (int i = 0; i < n; i += LANES) {
    const vec x = load(point[0] + i) - centre[0];
    const vec y = load(point[1] + i) - centre[1];
    const vec z = load(point[2] + i) - centre[2];
    const vec lag = load(point[3] + i) - centre[3];
    const vec term = height * vec_exp(slope * (x * x + y * y + z * z));
    const bits apart = (bits)(lag * lag >= gap * gap);
    store(sum + i, load(sum + i) + (vec)((bits)term & apart));
  }
}

TARGET static void step_back(later_sums *sums, double gap, double exposure,
                             double *area) {
  vec plain = {0}, by_c = {0}, by_p = {0}, by_cc = {0}, by_cp = {0};
  vec by_pp = {0}, late = {0}, late_c = {0}, late_p = {0}, later = {0};
  for (int k = 0; k < sums->n; k += LANES) {
    /* mean[j] is the mean of s^j exp(-z s) over s in (0, 1). The recurrence
     * between them is stable upwards for large z, and downwards for small. */
    const vec z = load(sums->rate + k) * gap, e = vec_exp(-z);
    const bits small = (bits)(z < 0.125);
    const vec y = either(small, z, fill(0));
    const vec inverse = 1 / either(small, fill(1), z);
    const vec tail = 1. / 168 - y * (1. / 960 - y * (1. / 6480 - y / 50400));
    const vec down2 =
        1. / 3 - y * (1. / 4 - y * (1. / 10 - y * (1. / 36 - y * tail)));
    const vec down1 = (y * down2 + e) * 0.5;
    const vec up0 = (1 - e) * inverse, up1 = (up0 - e) * inverse;
    const vec mean0 = either(small, y * down1 + e, up0);
    const vec mean1 = either(small, down1, up1);
    const vec mean2 = either(small, down2, (2 * up1 - e) * inverse);

    const vec old0 = load(sums->held[0] + k), old1 = load(sums->held[1] + k);
    const double days = exposure * gap;
    /* Without exposure the sums would sink into the slow subnormal numbers. */
    const vec held0 = e * old0 + days * mean0 + 1e-100;
    const vec held1 = e * (old1 + gap * old0) + days * gap * mean1 + 1e-100;
    const vec held2 =
        e * (load(sums->held[2] + k) + gap * (2 * old1 + gap * old0)) +
        days * gap * gap * mean2 + 1e-100;
    store(sums->held[0] + k, held0);
    store(sums->held[1] + k, held1);
    store(sums->held[2] + k, held2);

    const vec weight = load(sums->weight[0] + k);
    const vec d_c = load(sums->weight[1] + k), d_p = load(sums->weight[2] + k);
    plain += weight * held0;
    by_c += d_c * held0;
    by_p += d_p * held0;
    by_cc += load(sums->weight[3] + k) * held0;
    by_cp += load(sums->weight[4] + k) * held0;
    by_pp += load(sums->weight[5] + k) * held0;
    late -= weight * held1;
    late_c -= d_c * held1;
    late_p -= d_p * held1;
    later += weight * held2;
  }
  if (area) {
    const vec jet[] = {plain, by_c,  by_p,   late,   by_cc,
                       by_cp, by_pp, late_c, late_p, later};
    for (int j = 0; j < 10; j++)
      area[j] = total(jet[j]);
  }
}

static const space_loops loops = {terms, products, gaussian, step_back};
