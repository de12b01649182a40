/* The blind time of Hainzl (2016): an event is missed if a larger one came
 * within the last `duration` days. The first two functions take the rate of all
 * events, missed or not, and return a jet (see jet.h) in that rate, beta and
 * the duration. */
#ifndef AFTERSHOCK_BLIND_TIME_H
#define AFTERSHOCK_BLIND_TIME_H

#include "jet.h"

#include <stddef.h>

typedef struct {
  double beta, duration;
  double width;  /* of a magnitude class; 0 for continuous magnitudes */
  double lowest; /* the excess over mc of the lowest class centre */
} blind_time;

/* The rate of recorded events. */
jet blind_rate(const blind_time *blind, double rate);

/* The logarithm of the recorded rate in one magnitude bin, or of its density if
 * magnitudes are continuous. */
jet blind_log_rate(const blind_time *blind, double rate, double excess);

/* Sets `recorded` to 1 or 0 for each of `n` events in time order. */
void blind_survivors(const double *time, const double *magnitude, ptrdiff_t n,
                     double duration, double *recorded);

#endif
