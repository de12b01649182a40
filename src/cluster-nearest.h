/* Each event's nearest earlier neighbour in the proximity
 *   lag * weight of the earlier event * max(distance, min_km)^dimension,
 * found exactly by branch and bound. The index should split in space alone. */
#ifndef AFTERSHOCK_CLUSTER_NEAREST_H
#define AFTERSHOCK_CLUSTER_NEAREST_H

#include "cluster-index.h"
#include "progress.h"

typedef struct {
  const double *weight;
  double dimension, min_km;
} proximity_rule;

/* The later neighbour wins a tie. An event with none before it gets the parent
 * -1 and an infinite proximity. */
void find_nearest(const event_index *index, const proximity_rule *rule,
                  const progress *bar, int *parent, double *proximity);

#endif
