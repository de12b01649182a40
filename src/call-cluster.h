/* Entry points for clusters. `events` is a list of the doubles `time`,
 * `longitude`, `latitude` and, if used, `depth` and `error`, with the number
 * `km_per_day` that shapes the index. `rule` is a list of a method's settings,
 * named as in its header. `report` is an R function of the number of events
 * done. Events are numbered from 1, and NA is no event. */
#ifndef AFTERSHOCK_CALL_CLUSTER_H
#define AFTERSHOCK_CALL_CLUSTER_H

#include "call.h"

SEXP call_claim_windows(SEXP events, SEXP rule, SEXP report);
SEXP call_claim_links(SEXP events, SEXP rule, SEXP report);
SEXP call_link_reasenberg(SEXP events, SEXP rule, SEXP report);
SEXP call_find_nearest(SEXP events, SEXP rule, SEXP report);
SEXP call_draw_parents(SEXP time, SEXP rule, SEXP report);

/* The first ancestor of each event. */
SEXP call_family_roots(SEXP parent);

/* For each event, the first of its `group` with the highest `score`. A group is
 * named by an event, and NA is the lowest score. */
SEXP call_best_in_group(SEXP group, SEXP score);

SEXP call_compound_poisson(SEXP size, SEXP mean);
SEXP call_convolution_at(SEXP a, SEXP b, SEXP counts);

/* clang-format off */
#define CLUSTER_ENTRIES \
  ENTRY(claim_windows, 3) \
  ENTRY(claim_links, 3) \
  ENTRY(link_reasenberg, 3) \
  ENTRY(find_nearest, 3) \
  ENTRY(draw_parents, 3) \
  ENTRY(family_roots, 1) \
  ENTRY(best_in_group, 2) \
  ENTRY(compound_poisson, 2) \
  ENTRY(convolution_at, 3)
/* clang-format on */

#endif
