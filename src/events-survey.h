/* The passes over the events that every fit makes before it starts. */
#ifndef AFTERSHOCK_EVENTS_SURVEY_H
#define AFTERSHOCK_EVENTS_SURVEY_H

#include <stddef.h>

typedef struct {
  ptrdiff_t n_reaching; /* of all events, those of magnitude `lowest` or more */
  ptrdiff_t n_missing;  /* of those after the history, without a magnitude */
  double largest;       /* likewise; -Inf if there is none */
} threshold_survey;

threshold_survey survey_threshold(const double *magnitude, ptrdiff_t n,
                                  ptrdiff_t n_history, double lowest);

/* The positions, from 1, of the `n_reaching` events of the survey. */
void reaching_rows(const double *magnitude, ptrdiff_t n_reaching, double lowest,
                   int *row);

typedef struct {
  ptrdiff_t n_tied;       /* gaps of zero */
  ptrdiff_t n_fractional; /* gaps that are not a whole number of days */
} gap_survey;

/* Counts the ties and fractions among the differences of `n` ascending
 * times. */
gap_survey survey_gaps(const double *time, ptrdiff_t n);

typedef struct {
  double first, second, rest; /* the counts in two classes, and above them */
  double mean_above;          /* the mean height above the first class */
} lowest_counts;

/* For magnitude bins of `width`, starting from 0. A value within `tolerance`
 * below an edge counts as on it. */
lowest_counts count_lowest(const double *excess, ptrdiff_t n, double width,
                           double tolerance);

/* The share of events that were missed, judged by runs of 10, 20, 40, ...
 * events whose mean magnitude is too high. `excess` is finite, in time order,
 * and counts from the centre of a bin of width `bin`. */
double missed_in_spells(const double *excess, ptrdiff_t n, double bin);

#endif
