/* Reasenberg's clusters. Each event in turn looks ahead for a time that grows
 * with the age of the largest event of its cluster so far. It links the events
 * in its own zone and, once that time exceeds `min_days`, those within the
 * crack radius of the largest event. Location errors widen both zones. */
#ifndef AFTERSHOCK_CLUSTER_REASENBERG_H
#define AFTERSHOCK_CLUSTER_REASENBERG_H

#include "cluster-index.h"
#include "progress.h"

typedef struct {
  const double *magnitude;
  const double *crack_km;
  const double *growth; /* look-ahead time over age, were this the largest */
  double radii;         /* an event's own zone, in crack radii */
  double min_days, max_days;
} reasenberg_rule;

/* Sets `label` to one event of each cluster, and `look_ahead` to the days that
 * each event searched. */
void link_reasenberg(const event_index *index, const reasenberg_rule *rule,
                     const progress *bar, int *label, double *look_ahead);

#endif
