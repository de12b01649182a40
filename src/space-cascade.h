/* Simulation of the aftershocks of the space-time model, in all generations.
 * The caller holds R's random state. */
#ifndef AFTERSHOCK_SPACE_CASCADE_H
#define AFTERSHOCK_SPACE_CASCADE_H

#include "gr.h"
#include "space.h"

typedef struct {
  double place[3], time, excess;
} drawn_event;

typedef struct {
  space_shape shape;
  double K, start, end;
  double radius; /* of the sphere, or 0 for a plane */
  gr_law magnitudes;
  space_points history; /* events up to `start` */
  double max_events;    /* for each catalogue */
  /* The rest start at 0. Memory comes from R_alloc(). */
  double *expected; /* the running sum of the history's direct aftershocks */
  drawn_event *events;
  ptrdiff_t n, capacity;
} cascade;

/* Appends one catalogue to `events`: the `background` events, which need no
 * magnitudes, and all aftershocks in (start, end]. Returns 0 if the cascade was
 * cut short at `max_events`. */
int add_catalog(cascade *run, const space_points *background);

#endif
