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

#endif
