/* Entry points for magnitudes. `sample` is a list with `magnitude`, `weight`
 * (or NULL) and `tolerance`; `law` is c(beta, width, range). */
#ifndef AFTERSHOCK_CALL_GR_H
#define AFTERSHOCK_CALL_GR_H

#include "call.h"

SEXP call_survey_magnitudes(SEXP sample);
SEXP call_count_classes(SEXP sample, SEXP lowest, SEXP width, SEXP n_classes);
SEXP call_magnitude_moments(SEXP sample, SEXP low, SEXP high);

SEXP call_gr_solve(SEXP mean, SEXP width, SEXP range);
SEXP call_gr_moments(SEXP law, SEXP mean);
SEXP call_gr_quantile(SEXP law, SEXP u);
SEXP call_utsu_eta(SEXP x);

/* For each sample of `n` events with this `mean` and `range`: `beta`, its
 * `std_error`, and the values at which the log-likelihood falls by `drop`. */
SEXP call_gr_estimates(SEXP n, SEXP mean, SEXP width, SEXP range, SEXP drop);

SEXP call_positive_differences(SEXP sample, SEXP least, SEXP next_only);
SEXP call_ks_classes(SEXP count, SEXP ratio, SEXP refit, SEXP nsim,
                     SEXP negligible);

/* `sample` contains the excess of each lower bin edge over the lowest. */
SEXP call_taper_loglik(SEXP sample, SEXP width, SEXP beta, SEXP limit);
SEXP call_taper_log_tail(SEXP law, SEXP excess);

/* clang-format off */
#define GR_ENTRIES \
  ENTRY(survey_magnitudes, 1) \
  ENTRY(count_classes, 4) \
  ENTRY(magnitude_moments, 3) \
  ENTRY(gr_solve, 3) \
  ENTRY(gr_moments, 2) \
  ENTRY(gr_quantile, 2) \
  ENTRY(utsu_eta, 1) \
  ENTRY(gr_estimates, 5) \
  ENTRY(positive_differences, 3) \
  ENTRY(ks_classes, 5) \
  ENTRY(taper_loglik, 4) \
  ENTRY(taper_log_tail, 2)
/* clang-format on */

#endif
