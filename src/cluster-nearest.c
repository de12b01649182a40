/* Events enter the tree in time order. An event can have the smallest lag *
 * weight in its node only while no later event there has a weight as small. So
 * each node keeps the short list of such events, called its staircase. That
 * gives a tight lower bound on the proximity of any event in the node. */
#include "cluster-nearest.h"

#include <R_ext/Memory.h>

enum { MAX_STEPS = 6 };

/* Times and weights both ascend. */
typedef struct {
  int n;
  struct {
    double time, weight;
  } step[MAX_STEPS];
} staircase;

typedef struct {
  const event_index *index;
  const proximity_rule *rule;
  staircase *stairs; /* by node */
  double *weight;    /* in the order of the index's points */
  double least_space;
  const index_point *child;
  int parent;
  double proximity;
} search;

/* The two steps that are closest in weight are merged into one that bounds
 * both. */
static void merge_closest_steps(staircase *stairs) {
  int closest = 0;
  for (int s = 1; s < stairs->n - 1; s++)
    if (stairs->step[s + 1].weight / stairs->step[s].weight <
        stairs->step[closest + 1].weight / stairs->step[closest].weight)
      closest = s;
  stairs->step[closest].time = stairs->step[closest + 1].time;
  stairs->n--;
  for (int s = closest + 1; s < stairs->n; s++)
    stairs->step[s] = stairs->step[s + 1];
}

static void add_step(staircase *stairs, double time, double weight) {
  while (stairs->n > 0 && stairs->step[stairs->n - 1].weight >= weight)
    stairs->n--;
  if (stairs->n == MAX_STEPS)
    merge_closest_steps(stairs);
  stairs->step[stairs->n].time = time;
  stairs->step[stairs->n++].weight = weight;
}

static double space_factor(const search *state, double km_squared) {
  const proximity_rule *rule = state->rule;
  return km_squared <= rule->min_km * rule->min_km
             ? state->least_space
             : pow(km_squared, rule->dimension / 2);
}

typedef struct {
  double space, proximity;
} bound;

static bound node_bound(const search *state, int k) {
  const staircase *stairs = &state->stairs[k];
  double least = INFINITY;
  for (int s = 0; s < stairs->n; s++) {
    const double value = (state->child->at[TIME_AXIS] - stairs->step[s].time) *
                         stairs->step[s].weight;
    least = value < least ? value : least;
  }
  if (stairs->n == 0)
    return (bound){0, INFINITY};
  const double space =
      BOUND_MARGIN *
      space_factor(state,
                   box_chord_squared(&state->index->nodes[k], state->child));
  return (bound){space, least * space};
}

static void search_leaf(search *state, const index_node *leaf, double space) {
  for (int i = leaf->begin; i < leaf->end; i++) {
    const index_point *point = &state->index->points[i];
    const double lag = state->child->at[TIME_AXIS] - point->at[TIME_AXIS];
    const double scaled = lag * state->weight[i];
    if (lag <= 0 || scaled * space > state->proximity)
      continue;
    const double proximity =
        scaled * space_factor(state, distance_squared(state->index,
                                                      state->child, point));
    if (proximity < state->proximity ||
        (proximity == state->proximity && point->event > state->parent)) {
      state->proximity = proximity;
      state->parent = point->event;
    }
  }
}

static void search_node(search *state, int k, bound least) {
  if (least.proximity > state->proximity || state->stairs[k].n == 0)
    return;
  if (k >= state->index->first_leaf) {
    search_leaf(state, &state->index->nodes[k], least.space);
    return;
  }
  const bound sides[] = {node_bound(state, 2 * k),
                         node_bound(state, 2 * k + 1)};
  const int nearer = sides[1].proximity < sides[0].proximity;
  search_node(state, 2 * k + nearer, sides[nearer]);
  search_node(state, 2 * k + !nearer, sides[!nearer]);
}

void find_nearest(const event_index *index, const proximity_rule *rule,
                  const progress *bar, int *parent, double *proximity) {
  const int n = index->events->n, n_nodes = 2 * index->first_leaf;
  const double *time = index->events->time;
  search state = {.index = index,
                  .rule = rule,
                  .stairs = (staircase *)S_alloc(n_nodes, sizeof(staircase)),
                  .weight = (double *)R_alloc((size_t)n, sizeof(double)),
                  .least_space =
                      pow(rule->min_km * rule->min_km, rule->dimension / 2)};
  int *leaf_of = (int *)R_alloc((size_t)n, sizeof(int));
  for (int k = index->first_leaf; k < n_nodes; k++)
    for (int i = index->nodes[k].begin; i < index->nodes[k].end; i++) {
      leaf_of[index->points[i].event] = k;
      state.weight[i] = rule->weight[index->points[i].event];
    }

  for (int i = 0, entered = 0; i < n; i++) {
    poll_progress(bar, i);
    for (; time[entered] < time[i]; entered++)
      for (int k = leaf_of[entered]; k >= ROOT_NODE; k /= 2)
        add_step(&state.stairs[k], time[entered], rule->weight[entered]);
    state.child = point_of(index, i);
    state.parent = -1;
    state.proximity = INFINITY;
    search_node(&state, ROOT_NODE, (bound){0, 0});
    parent[i] = state.parent;
    proximity[i] = state.proximity;
  }
}
