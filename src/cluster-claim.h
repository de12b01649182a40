/* The declustering methods in which a cluster grows by claiming events: windows
 * and single links. A claimed event is removed from the index, so a dense
 * sequence is searched once, and not once for each pair. Both functions empty
 * the index, and set `label` to one event of each cluster. */
#ifndef AFTERSHOCK_CLUSTER_CLAIM_H
#define AFTERSHOCK_CLUSTER_CLAIM_H

#include "cluster-index.h"
#include "progress.h"

/* In the order `turn`, each event that is still free claims the free events
 * within its `km`, from `foreshock` times its `days` before to `days` after.
 * The label is the event that claimed. */
void claim_windows(const event_index *index, const int *turn, const double *km,
                   const double *days, double foreshock, const progress *bar,
                   int *label);

/* Links events at most `days` apart whose distance, with `km_per_day` times
 * their lag in quadrature, is at most `km` plus both their errors. */
void claim_links(const event_index *index, double km, double days,
                 double km_per_day, const progress *bar, int *label);

#endif
