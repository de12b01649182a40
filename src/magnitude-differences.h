/* The magnitude differences of b-positive and b-more-positive. */
#ifndef AFTERSHOCK_MAGNITUDE_DIFFERENCES_H
#define AFTERSHOCK_MAGNITUDE_DIFFERENCES_H

#include "magnitude-classes.h"

/* `sample` is in time order, without weights or NaN. Each event is paired with
 * the first later one that is larger by at least `least`; with `next_only`,
 * that must be the very next. For each event, `size` receives the number of
 * pairs that end at it, and `sum` their differences in excess of `least`. */
void positive_differences(const magnitude_sample *sample, double least,
                          int next_only, double *size, double *sum);

#endif
