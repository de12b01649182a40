/* Functions that survey, count and average magnitudes, which may be in any
 * order. Names in the code use the word "class" for a magnitude bin. NaN marks
 * an unknown magnitude, and `weight` may be NULL. */
#ifndef AFTERSHOCK_MAGNITUDE_CLASSES_H
#define AFTERSHOCK_MAGNITUDE_CLASSES_H

#include <stddef.h>

typedef struct {
  const double *magnitude, *weight;
  ptrdiff_t n;
  double tolerance; /* magnitudes this close are equal */
} magnitude_sample;

typedef struct {
  double n_known, n_missing;
  double min, max;
  /* The largest multiple of 0.001 that divides every difference, or 0. */
  double step;
} magnitude_survey;

magnitude_survey survey_magnitudes(const magnitude_sample *sample);

/* Counts in the bins centred on lowest + k width. An edge belongs to the bin
 * above it. Magnitudes outside the bins are not counted. */
void count_classes(const magnitude_sample *sample, double lowest, double width,
                   ptrdiff_t n_classes, double *count);

typedef struct {
  double n, mean, variance; /* the variance has the divisor n */
  double min, max;
} excess_moments;

/* Moments of magnitude - low, for the magnitudes from `low` to `high`. */
excess_moments magnitude_moments(const magnitude_sample *sample, double low,
                                 double high);

#endif
