#include "cluster-claim.h"

#include "prefetch.h"

#include <R_ext/Memory.h>

enum { FREE = -1 };
enum { TURNS_AHEAD = 4, POINTS_BESIDE = 8, LOWEST_LEVELS = 6 };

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

/* Moves point i just past the end of its leaf, where it then stays. */
static void retire(const event_index *index, index_node *leaf, int i) {
  const int last = --leaf->end;
  const index_point retired = index->points[i];
  index->points[i] = index->points[last];
  index->slot[index->points[i].event] = i;
  index->points[last] = retired;
  index->slot[retired.event] = last;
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
      enclose_children(index, k);
    return;
  }
  const index_point *points = index->points;
  for (int i = node->end - 1; i >= node->begin; i--)
    if (reaches(index, zone, node, &points[i])) {
      state->label[points[i].event] = owner;
      state->claimed[state->n_claimed++] = points[i].event;
      retire(index, node, i);
    }
  if (state->n_claimed > n_before)
    enclose_leaf(index, k);
}

static void claim_around(claims *state, reach zone, int i, int owner) {
  /* A copy, since claiming moves points. */
  const index_point centre = *point_of(state->index, i);
  zone.centre = &centre;
  zone.time = centre.at[TIME_AXIS];
  zone.km += location_error(state->index->events, i);
  claim(state, &zone, ROOT_NODE, owner);
}

/* Prefetches the points beside `event`, and the lowest nodes on the way to it.
 * Leaves are nearly equal in size, so its slot shows which leaf it is in,
 * closely enough. */
PREFETCHER void prefetch_path(const event_index *index, int event) {
  const int n = index->events->n, slot = index->slot[event];
  const int begin = slot > POINTS_BESIDE ? slot - POINTS_BESIDE : 0;
  const int end = slot < n - POINTS_BESIDE ? slot + POINTS_BESIDE : n;
  prefetch_bytes(index->points + begin,
                 (size_t)(end - begin) * sizeof(index_point));
  int k = index->first_leaf + (int)((double)slot / n * index->first_leaf);
  for (int up = 0; up < LOWEST_LEVELS && k > ROOT_NODE; up++, k /= 2)
    prefetch_bytes(index->nodes + (k - k % 2), 2 * sizeof(index_node));
}

void claim_windows(const event_index *index, const int *turn, const double *km,
                   const double *days, double foreshock, const progress *bar,
                   int *label) {
  claims state = open_claims(index, label);
  for (int step = 0; step < index->events->n; step++) {
    poll_progress(bar, step);
    /* Events take their turns in order of magnitude, and so jump all over the
     * index. Once the index is larger than the cache, a search would mostly
     * wait for memory, so later events are prefetched. */
    if (step + 2 * TURNS_AHEAD < index->events->n) {
      const int later = turn[step + 2 * TURNS_AHEAD];
      PREFETCH(&label[later]);
      PREFETCH(&index->slot[later]);
      PREFETCH(&km[later]);
      PREFETCH(&days[later]);
      if (label[turn[step + TURNS_AHEAD]] == FREE)
        prefetch_path(index, turn[step + TURNS_AHEAD]);
    }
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
