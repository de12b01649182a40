#include "call-gr.h"

#include "interrupt.h"
#include "magnitude-classes.h"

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
