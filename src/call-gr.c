#include "call-gr.h"

#include "gr-ks.h"
#include "gr-taper.h"
#include "interrupt.h"
#include "magnitude-classes.h"
#include "magnitude-differences.h"

#include <R_ext/Random.h>
#include <math.h>

static magnitude_sample read_sample(SEXP sample) {
  const SEXP magnitude = list_element(sample, "magnitude");
  const SEXP weight = list_element(sample, "weight");
  magnitude_sample result = {
      .magnitude = read_doubles(magnitude, ANY_LENGTH, "magnitude"),
      .tolerance = read_double(list_element(sample, "tolerance"), "tolerance")};
  result.n = XLENGTH(magnitude);
  if (!Rf_isNull(weight))
    result.weight = read_doubles(weight, result.n, "weight");
  return result;
}

SEXP call_survey_magnitudes(SEXP sample) {
  const magnitude_sample data = read_sample(sample);
  const magnitude_survey survey = survey_magnitudes(&data);
  const char *names[] = {"n_known", "n_missing", "min", "max", "step", ""};
  const double values[] = {survey.n_known, survey.n_missing, survey.min,
                           survey.max, survey.step};
  return make_named_doubles(names, values);
}

SEXP call_count_classes(SEXP sample, SEXP lowest, SEXP width, SEXP n_classes) {
  const magnitude_sample data = read_sample(sample);
  const double first = read_double(lowest, "lowest");
  const double class_width = read_double(width, "width");
  const double n = read_double(n_classes, "n_classes");
  if (!(n >= 0 && n <= 1e7))
    Rf_error("`n_classes` is out of range.");
  const SEXP count = PROTECT(Rf_allocVector(REALSXP, (R_xlen_t)n));
  count_classes(&data, first, class_width, XLENGTH(count), REAL(count));
  UNPROTECT(1);
  return count;
}

SEXP call_magnitude_moments(SEXP sample, SEXP low, SEXP high) {
  const magnitude_sample data = read_sample(sample);
  const excess_moments moments = magnitude_moments(
      &data, read_double(low, "low"), read_double(high, "high"));
  const char *names[] = {"n", "mean", "variance", "min", "max", ""};
  const double values[] = {moments.n, moments.mean, moments.variance,
                           moments.min, moments.max};
  return make_named_doubles(names, values);
}

/* Applies `f` to each element of `x`, keeping NA and NaN as they are. */
static SEXP map_doubles(SEXP x, double (*f)(const gr_law *, double),
                        const gr_law *law) {
  const double *in = read_doubles(x, ANY_LENGTH, "x");
  const R_xlen_t n = XLENGTH(x);
  const SEXP result = PROTECT(Rf_allocVector(REALSXP, n));
  double *out = REAL(result);
  for (R_xlen_t i = 0; i < n; i++) {
    out[i] = isnan(in[i]) ? in[i] : f(law, in[i]);
    poll_interrupt(i);
  }
  UNPROTECT(1);
  return result;
}

static double solve_for(const gr_law *law, double mean) {
  return gr_solve(mean, law->width, law->range);
}

SEXP call_gr_solve(SEXP mean, SEXP width, SEXP range) {
  const gr_law law = {.width = read_double(width, "width"),
                      .range = read_double(range, "range")};
  return map_doubles(mean, solve_for, &law);
}

SEXP call_gr_moments(SEXP law, SEXP mean) {
  const gr_law gr = read_gr_law(law);
  const char *names[] = {"mean", "variance", "loglik", ""};
  const double values[] = {gr_mean(&gr), gr_variance(&gr),
                           gr_mean_loglik(&gr, read_double(mean, "mean"))};
  return make_named_doubles(names, values);
}

SEXP call_gr_quantile(SEXP law, SEXP u) {
  const gr_law gr = read_gr_law(law);
  return map_doubles(u, gr_quantile, &gr);
}

static double eta_for(const gr_law *unused, double beta_width) {
  (void)unused;
  return gr_eta(beta_width);
}

SEXP call_utsu_eta(SEXP x) {
  return map_doubles(x, eta_for, NULL);
}

SEXP call_gr_estimates(SEXP n, SEXP mean, SEXP width, SEXP range, SEXP drop) {
  const double *size = read_doubles(n, ANY_LENGTH, "n");
  const R_xlen_t n_samples = XLENGTH(n);
  const double *means = read_doubles(mean, n_samples, "mean");
  const double *ranges = read_doubles(range, n_samples, "range");
  const double class_width = read_double(width, "width");
  const double fall = read_double(drop, "drop");
  const char *names[] = {"beta", "std_error", "lower", "upper", ""};
  const SEXP result = PROTECT(make_columns(names, n_samples));
  for (R_xlen_t i = 0; i < n_samples; i++) {
    const gr_law law = {gr_solve(means[i], class_width, ranges[i]), class_width,
                        ranges[i]};
    double row[] = {NA_REAL, NA_REAL, NA_REAL, NA_REAL};
    if (isfinite(law.beta) && size[i] > 0) {
      row[0] = law.beta;
      row[1] = 1 / sqrt(size[i] * gr_variance(&law));
      row[2] = gr_profile_limit(&law, fall / size[i], -1);
      row[3] = gr_profile_limit(&law, fall / size[i], 1);
    }
    for (int j = 0; j < 4; j++)
      REAL(VECTOR_ELT(result, j))[i] = row[j];
    poll_interrupt(i);
  }
  UNPROTECT(1);
  return result;
}

SEXP call_positive_differences(SEXP sample, SEXP least, SEXP next_only) {
  const magnitude_sample data = read_sample(sample);
  const double threshold = read_double(least, "least");
  const int adjacent = read_flag(next_only, "next_only");
  const char *names[] = {"size", "sum", ""};
  const SEXP result = PROTECT(make_columns(names, data.n));
  positive_differences(&data, threshold, adjacent, REAL(VECTOR_ELT(result, 0)),
                       REAL(VECTOR_ELT(result, 1)));
  UNPROTECT(1);
  return result;
}

SEXP call_ks_classes(SEXP count, SEXP ratio, SEXP refit, SEXP nsim,
                     SEXP negligible) {
  const double *counts = read_doubles(count, ANY_LENGTH, "count");
  const double q = read_double(ratio, "ratio");
  const double n_simulations = read_double(nsim, "nsim");
  const double least = read_double(negligible, "negligible");
  const int refitting = read_flag(refit, "refit");
  if (!(q > 0 && q < 1 - 1e-6 && n_simulations >= 1 && n_simulations < 3e9))
    Rf_error("`ratio` or `nsim` is out of range.");
  for (R_xlen_t k = 0; k < XLENGTH(count); k++)
    if (!(counts[k] >= 0 && counts[k] < 1e15))
      Rf_error("`count` is out of range.");
  GetRNGstate();
  const ks_result test = ks_classes(counts, XLENGTH(count), q, refitting,
                                    (ptrdiff_t)n_simulations, least);
  PutRNGstate();
  const char *names[] = {"distance", "p_value", ""};
  const double values[] = {test.distance, test.p_value};
  return make_named_doubles(names, values);
}

SEXP call_taper_loglik(SEXP sample, SEXP width, SEXP beta, SEXP limit) {
  const magnitude_sample data = read_sample(sample);
  const double class_width = read_double(width, "width");
  const double *betas = read_doubles(beta, ANY_LENGTH, "beta");
  const double *limits = read_doubles(limit, XLENGTH(beta), "limit");
  const char *names[] = {"events", "total", ""};
  const SEXP result = PROTECT(make_columns(names, XLENGTH(beta)));
  for (R_xlen_t i = 0; i < XLENGTH(beta); i++) {
    const gr_law law = {betas[i], class_width, limits[i]};
    REAL(VECTOR_ELT(result, 0))[i] = taper_log_masses(&law, &data);
    REAL(VECTOR_ELT(result, 1))[i] = taper_log_tail(&law, 0);
  }
  UNPROTECT(1);
  return result;
}

SEXP call_taper_log_tail(SEXP law, SEXP excess) {
  const gr_law gr = read_gr_law(law);
  return map_doubles(excess, taper_log_tail, &gr);
}
