/* Entry points for the selection of events, and for their residuals. */
#ifndef AFTERSHOCK_CALL_EVENTS_H
#define AFTERSHOCK_CALL_EVENTS_H

#include "call.h"

/* The last `n_counted` elements are those of the window. */
SEXP call_survey_threshold(SEXP magnitude, SEXP n_counted, SEXP lowest);
/* Of the first `most` of those. */
SEXP call_survey_gaps(SEXP time, SEXP n_counted, SEXP most);
SEXP call_count_lowest(SEXP excess, SEXP width, SEXP tolerance);
SEXP call_missed_in_spells(SEXP excess, SEXP bin);

SEXP call_uniform_distance(SEXP u);
SEXP call_serial_correlation(SEXP x);
SEXP call_moving_counts(SEXP tau, SEXP total, SEXP h);

/* clang-format off */
#define EVENTS_ENTRIES \
  ENTRY(survey_threshold, 3) \
  ENTRY(survey_gaps, 3) \
  ENTRY(count_lowest, 3) \
  ENTRY(missed_in_spells, 2) \
  ENTRY(uniform_distance, 1) \
  ENTRY(serial_correlation, 1) \
  ENTRY(moving_counts, 3)
/* clang-format on */

#endif
