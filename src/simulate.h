/* Simulation of the time models over (start, end], with R's random numbers. The
 * caller must call GetRNGstate() before it, and PutRNGstate() after. */
#ifndef AFTERSHOCK_SIMULATE_H
#define AFTERSHOCK_SIMULATE_H

#include "etas.h"
#include "gr.h"
#include "omori.h"

/* Simulated events, in no particular order. Initialise every field to zero,
 * except the settings. */
typedef struct {
  double start, end;
  double max_events;
  gr_law magnitudes; /* a beta of NaN draws none */

  double *time, *excess; /* from R_alloc() */
  ptrdiff_t n, capacity;
} simulation;

/* Each returns 0 as soon as the events would number more than `max_events`. */
int simulate_omori(simulation *run, const omori_parameters *theta);
int simulate_etas(simulation *run, const etas_parameters *theta,
                  const event_series *history);

#endif
