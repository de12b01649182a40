/* The three-parameter law of Utsu (1972), eq. 215: an excess x over the lowest
 * edge has a density proportional to (range - x) exp(-beta x). */
#ifndef AFTERSHOCK_GR_TAPER_H
#define AFTERSHOCK_GR_TAPER_H

#include "gr.h"
#include "magnitude-classes.h"

/* The log of the integral of that expression from `excess` up. */
double taper_log_tail(const gr_law *law, double excess);

/* The weighted sum of the logs of its integrals over the bins that begin at the
 * values of `sample`, or of its values there if the width is 0. Weights must be
 * positive. */
double taper_log_masses(const gr_law *law, const magnitude_sample *sample);

#endif
