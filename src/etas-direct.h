/* ETAS sums over pairs of events, at K = 1, as jets in c, p and alpha. Neither
 * calls R, so threads may use them. */
#ifndef AFTERSHOCK_ETAS_DIRECT_H
#define AFTERSHOCK_ETAS_DIRECT_H

#include "etas.h"

/* The triggered rate at time `t`. */
jet etas_direct_rate(const event_series *events, const etas_parameters *theta,
                     double t);

/* Its integral from the window's start to `t`, for the events from `first` to
 * before `last`. */
jet etas_direct_integral(const event_series *events,
                         const etas_parameters *theta, double t,
                         ptrdiff_t first, ptrdiff_t last);

#endif
