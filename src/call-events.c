#include "call-events.h"

#include "events-survey.h"
#include "residual-statistics.h"

#include <limits.h>
#include <string.h>

/* Positions in the vector must fit in an int. */
static const double *read_column(SEXP x, const char *what) {
  const double *values = read_doubles(x, ANY_LENGTH, what);
  if (XLENGTH(x) >= INT_MAX)
    Rf_error("`%s` is too long.", what);
  return values;
}

static const double *read_known(SEXP x, const char *what) {
  const double *values = read_column(x, what);
  const R_xlen_t n = XLENGTH(x);
  if (n == 0)
    Rf_error("`%s` is empty.", what);
  for (R_xlen_t i = 0; i < n; i++)
    if (isnan(values[i]))
      Rf_error("`%s` has a missing value.", what);
  return values;
}

static R_xlen_t read_size(SEXP x, R_xlen_t most, const char *what) {
  const double n = read_double(x, what);
  if (!(n >= 0 && n <= most))
    Rf_error("`%s` is out of range.", what);
  return (R_xlen_t)n;
}

SEXP call_survey_threshold(SEXP magnitude, SEXP n_counted, SEXP lowest) {
  const double *x = read_column(magnitude, "magnitude");
  const R_xlen_t n = XLENGTH(magnitude);
  const double limit = read_double(lowest, "lowest");
  const threshold_survey survey =
      survey_threshold(x, n, n - read_size(n_counted, n, "n_counted"), limit);
  const char *names[] = {"rows", "n_missing", "largest", ""};
  const SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(list, 0, Rf_allocVector(INTSXP, survey.n_reaching));
  SET_VECTOR_ELT(list, 1, Rf_ScalarInteger((int)survey.n_missing));
  SET_VECTOR_ELT(list, 2, Rf_ScalarReal(survey.largest));
  reaching_rows(x, survey.n_reaching, limit, INTEGER(VECTOR_ELT(list, 0)));
  UNPROTECT(1);
  return list;
}

SEXP call_survey_gaps(SEXP time, SEXP n_counted, SEXP most) {
  const double *x = read_column(time, "time");
  const R_xlen_t n = read_size(n_counted, XLENGTH(time), "n_counted");
  const gap_survey survey =
      survey_gaps(x + XLENGTH(time) - n, read_size(most, n, "most"));
  const char *names[] = {"n_tied", "n_fractional", ""};
  return make_named_doubles(
      names, (const double[]){survey.n_tied, survey.n_fractional});
}

SEXP call_count_lowest(SEXP excess, SEXP width, SEXP tolerance) {
  const double *x = read_known(excess, "excess");
  const lowest_counts counts =
      count_lowest(x, XLENGTH(excess), read_double(width, "width"),
                   read_double(tolerance, "tolerance"));
  const char *names[] = {"first", "second", "rest", "mean_above", ""};
  return make_named_doubles(names,
                            (const double[]){counts.first, counts.second,
                                             counts.rest, counts.mean_above});
}

SEXP call_missed_in_spells(SEXP excess, SEXP bin) {
  const double *x = read_known(excess, "excess");
  return Rf_ScalarReal(
      missed_in_spells(x, XLENGTH(excess), read_double(bin, "bin")));
}

SEXP call_uniform_distance(SEXP u) {
  const double *values = read_known(u, "u");
  return Rf_ScalarReal(uniform_distance(values, LENGTH(u)));
}

SEXP call_serial_correlation(SEXP x) {
  const double *values = read_known(x, "x");
  return Rf_ScalarReal(serial_correlation(values, LENGTH(x)));
}

SEXP call_moving_counts(SEXP tau, SEXP total, SEXP h) {
  const double *times = read_known(tau, "tau");
  const size_t room = 2 * (size_t)XLENGTH(tau) + 2;
  double *at = (double *)R_alloc(room, sizeof(double));
  int *count = (int *)R_alloc(room, sizeof(int));
  const R_xlen_t n =
      moving_counts(times, XLENGTH(tau), read_double(total, "total"),
                    read_double(h, "h"), at, count);
  const char *names[] = {"tau", "count", ""};
  const SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(list, 0, make_doubles(at, n));
  SET_VECTOR_ELT(list, 1, Rf_allocVector(INTSXP, n));
  memcpy(INTEGER(VECTOR_ELT(list, 1)), count, (size_t)n * sizeof(int));
  UNPROTECT(1);
  return list;
}
