#include "cluster-claim.h"

#include <R_ext/Memory.h>

enum { FREE = -1 };

typedef struct {
  const event_index *index;
  int *label;
  int *claimed, n_claimed; /* events, in the order of their claiming */
} claims;

static claims open_claims(const event_index *index, int *label) {
  const int n = index->events->n;
  for (int i = 0; i < n; i++)
    label[i] = FREE;
  return (claims){.index = index,
                  .label = label,
                  .claimed = (int *)R_alloc((size_t)n, sizeof(int))};
}

static void enclose_children(index_node *nodes, int k) {
  const index_node *left = &nodes[2 * k], *right = left + 1;
  for (int axis = 0; axis < N_AXES; axis++) {
    const double low = left->low[axis], high = left->high[axis];
    nodes[k].low[axis] = low < right->low[axis] ? low : right->low[axis];
    nodes[k].high[axis] = high > right->high[axis] ? high : right->high[axis];
  }
}

/* Gives `owner` the free events of node k that are within the zone. A node's
 * box and its count, `end` less `begin`, shrink to the events that stay free.
 */
static void claim(claims *state, const reach *zone, int k, int owner) {
  const event_index *index = state->index;
  index_node *node = &index->nodes[k];
  const int n_before = state->n_claimed;
  if (node->begin == node->end || !may_reach(zone, node))
    return;
  if (k < index->first_leaf) {
    claim(state, zone, 2 * k, owner);
    claim(state, zone, 2 * k + 1, owner);
    node->end -= state->n_claimed - n_before;
    if (state->n_claimed > n_before)
      enclose_children(index->nodes, k);
    return;
  }
  index_point *points = index->points;
  for (int i = node->end - 1; i >= node->begin; i--)
    if (reaches(index, zone, node, &points[i])) {
      state->label[points[i].event] = owner;
      state->claimed[state->n_claimed++] = points[i].event;
      points[i] = points[--node->end];
    }
  if (state->n_claimed > n_before)
    enclose(node, points + node->begin, node->end - node->begin);
}

static void claim_around(claims *state, reach zone, int i, int owner) {
  zone.centre = &state->index->by_event[i];
  zone.time = zone.centre->at[TIME_AXIS];
  zone.km += state->index->events->error[i];
  claim(state, &zone, ROOT_NODE, owner);
}

void claim_windows(const event_index *index, const int *turn, const double *km,
                   const double *days, double foreshock, const progress *bar,
                   int *label) {
  claims state = open_claims(index, label);
  for (int step = 0; step < index->events->n; step++) {
    poll_progress(bar, step);
    const int i = turn[step];
    if (label[i] != FREE)
      continue;
    const reach zone = {
        .from = -foreshock * days[i], .to = days[i], .km = km[i]};
    claim_around(&state, zone, i, i);
  }
}

void claim_links(const event_index *index, double km, double days,
                 double km_per_day, const progress *bar, int *label) {
  const located_events *events = index->events;
  const reach link = {
      .from = -days, .to = days, .km = km, .km_per_day = km_per_day};
  claims state = open_claims(index, label);
  int next = 0;
  for (int first = 0; first < events->n; first++) {
    if (label[first] != FREE)
      continue;
    /* This claims `first` too. Every other member then searches in its turn. */
    claim_around(&state, link, first, first);
    for (; next < state.n_claimed; next++) {
      poll_progress(bar, next);
      if (state.claimed[next] != first)
        claim_around(&state, link, state.claimed[next], first);
    }
  }
}
