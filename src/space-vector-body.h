/* The loops of space-vector.h, in the vector notation of GCC and Clang. The
 * including file defines LANES, and the attribute TARGET. */
#include "vector-math.h"

VECTOR_INLINE vec either(vec_bits first, vec a, vec b) {
  return (vec)(((vec_bits)a & first) | ((vec_bits)b & ~first));
}

/* exp(x) for x up to 700. The floor keeps later products away from the numbers
 * near underflow, which are slow. */
VECTOR_INLINE vec floored_exp(vec x) {
  vec power;
  const vec rest = vec_exp_split(vec_at_least(x, -400), &power);
  return power + power * rest;
}

TARGET static double terms(const space_shape *shape, pair_chunk *pairs) {
  const space_shape s = *shape;
  vec sum = {0};
  for (int i = 0; i < pairs->n; i += LANES) {
    const vec lag = vec_load(pairs->lag + i);
    const vec term = vec_load(pairs->size + i) *
                     floored_exp(-s.p * vec_log(lag + s.c) - s.decay * lag -
                                 s.q * vec_log(1 + vec_load(pairs->reach + i)));
    vec_store(pairs->size + i, term);
    sum += term;
  }
  return vec_sum(sum);
}

/* Two rows of the triangle at a time, so that their sums stay in registers. R
 * compiles with -O2, which would not unroll a loop over the features. */
#define EACH_FEATURE(DO) DO(0) DO(1) DO(2) DO(3) DO(4) DO(5) DO(6) DO(7)
#define DECLARE(j) vec upper##j = {0}, lower##j = {0};
#define ADD(j)                                                                 \
  if (j >= row)                                                                \
    upper##j += first * vec_load(feature[j] + i);                              \
  if (j > row)                                                                 \
    lower##j += second * vec_load(feature[j] + i);
#define FINISH(j)                                                              \
  if (j >= row)                                                                \
    sums[j - row] += vec_sum(upper##j);                                        \
  if (j > row)                                                                 \
    sums[N_FEATURES - 2 * row + j - 1] += vec_sum(lower##j);

VECTOR_INLINE void add_two_rows(int row, const double *const *feature,
                                const double *term, int n, double *sums) {
  EACH_FEATURE(DECLARE)
  for (int i = 0; i < n; i += LANES) {
    const vec first = vec_load(term + i) * vec_load(feature[row] + i);
    const vec second = vec_load(term + i) * vec_load(feature[row + 1] + i);
    EACH_FEATURE(ADD)
  }
  EACH_FEATURE(FINISH)
}

TARGET static void products(const space_shape *shape, const pair_chunk *pairs,
                            double *sums) {
  const space_shape s = *shape;
  double term[PAIR_CHUNK], made[6][PAIR_CHUNK];
  for (int i = 0; i < pairs->n; i += LANES) {
    const vec lag = vec_load(pairs->lag + i),
              reach = vec_load(pairs->reach + i);
    const vec log_lag = vec_log(lag + s.c), log_reach = vec_log(1 + reach);
    const vec inverse = 1 / ((lag + s.c) * (1 + reach));
    const vec z = reach * (lag + s.c) * inverse;
    vec_store(made[0] + i, vec_fill(1));
    vec_store(made[1] + i, (1 + reach) * inverse);
    vec_store(made[2] + i, log_lag);
    vec_store(made[3] + i, z);
    vec_store(made[4] + i, z * vec_load(pairs->excess + i));
    vec_store(made[5] + i, log_reach);
    vec_store(term + i, vec_load(pairs->size + i) *
                            floored_exp(-s.p * log_lag - s.decay * lag -
                                        s.q * log_reach));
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
    const vec x = vec_load(point[0] + i) - centre[0];
    const vec y = vec_load(point[1] + i) - centre[1];
    const vec z = vec_load(point[2] + i) - centre[2];
    const vec lag = vec_load(point[3] + i) - centre[3];
    const vec term = height * floored_exp(slope * (x * x + y * y + z * z));
    const vec_bits apart = (vec_bits)(lag * lag >= gap * gap);
    vec_store(sum + i, vec_load(sum + i) + (vec)((vec_bits)term & apart));
  }
}

TARGET static void step_back(later_sums *sums, double gap, double exposure,
                             double *area) {
  vec plain = {0}, by_c = {0}, by_p = {0}, by_cc = {0}, by_cp = {0};
  vec by_pp = {0}, late = {0}, late_c = {0}, late_p = {0}, later = {0};
  for (int k = 0; k < sums->n; k += LANES) {
    /* mean[j] is the mean of s^j exp(-z s) over s in (0, 1). The recurrence
     * between them is stable upwards for large z, and downwards for small. */
    const vec z = vec_load(sums->rate + k) * gap, e = floored_exp(-z);
    const vec_bits small = (vec_bits)(z < 0.125);
    const vec y = either(small, z, vec_fill(0));
    const vec inverse = 1 / either(small, vec_fill(1), z);
    const vec tail = 1. / 168 - y * (1. / 960 - y * (1. / 6480 - y / 50400));
    const vec down2 =
        1. / 3 - y * (1. / 4 - y * (1. / 10 - y * (1. / 36 - y * tail)));
    const vec down1 = (y * down2 + e) * 0.5;
    const vec up0 = (1 - e) * inverse, up1 = (up0 - e) * inverse;
    const vec mean0 = either(small, y * down1 + e, up0);
    const vec mean1 = either(small, down1, up1);
    const vec mean2 = either(small, down2, (2 * up1 - e) * inverse);

    const vec old0 = vec_load(sums->held[0] + k),
              old1 = vec_load(sums->held[1] + k);
    const double days = exposure * gap;
    /* Without exposure the sums would sink into the slow subnormal numbers. */
    const vec held0 = e * old0 + days * mean0 + 1e-100;
    const vec held1 = e * (old1 + gap * old0) + days * gap * mean1 + 1e-100;
    const vec held2 =
        e * (vec_load(sums->held[2] + k) + gap * (2 * old1 + gap * old0)) +
        days * gap * gap * mean2 + 1e-100;
    vec_store(sums->held[0] + k, held0);
    vec_store(sums->held[1] + k, held1);
    vec_store(sums->held[2] + k, held2);

    const vec weight = vec_load(sums->weight[0] + k);
    const vec d_c = vec_load(sums->weight[1] + k),
              d_p = vec_load(sums->weight[2] + k);
    plain += weight * held0;
    by_c += d_c * held0;
    by_p += d_p * held0;
    by_cc += vec_load(sums->weight[3] + k) * held0;
    by_cp += vec_load(sums->weight[4] + k) * held0;
    by_pp += vec_load(sums->weight[5] + k) * held0;
    late -= weight * held1;
    late_c -= d_c * held1;
    late_p -= d_p * held1;
    later += weight * held2;
  }
  if (area) {
    const vec jet[] = {plain, by_c,  by_p,   late,   by_cc,
                       by_cp, by_pp, late_c, late_p, later};
    for (int j = 0; j < 10; j++)
      area[j] = vec_sum(jet[j]);
  }
}

static const space_loops loops = {terms, products, gaussian, step_back};
