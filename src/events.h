/* The events of a time model, as the C code receives them. */
#ifndef AFTERSHOCK_EVENTS_H
#define AFTERSHOCK_EVENTS_H

#include <stddef.h>

typedef struct {
  const double *time;   /* days, ascending, none after `end` */
  const double *excess; /* magnitude less mc, or NULL if the model needs none */
  ptrdiff_t n;
  ptrdiff_t n_history; /* events at or before `start`, which are not counted */
  double start, end;
} event_series;

#endif
