#include "cluster-reasenberg.h"

#include <R_ext/Memory.h>

enum { NONE = -1 };

/* Clusters as a union-find forest. */
typedef struct {
  const event_index *index;
  const double *magnitude;
  int *above;   /* by event; a root is above itself */
  int *largest; /* by root: of the events that have had their turn, or NONE */
  int *member;  /* by node: any event if all share a cluster, or else NONE */
} forest;

static int find_root(const forest *trees, int i) {
  while (trees->above[i] != i) {
    trees->above[i] = trees->above[trees->above[i]];
    i = trees->above[i];
  }
  return i;
}

/* The later wins a tie. */
static int larger_event(const forest *trees, int i, int j) {
  if (i == NONE || j == NONE)
    return i == NONE ? j : i;
  if (trees->magnitude[i] == trees->magnitude[j])
    return i > j ? i : j;
  return trees->magnitude[i] > trees->magnitude[j] ? i : j;
}

static int share_cluster(const forest *trees, int i, int j) {
  return i != NONE && j != NONE && find_root(trees, i) == find_root(trees, j);
}

/* Joins to `root` the events of node k that are within the zone. A node that
 * lies wholly in that cluster is skipped, which keeps dense sequences cheap. */
static void join(const forest *trees, const reach *zone, int k, int root) {
  const event_index *index = trees->index;
  const index_node *node = &index->nodes[k];
  int *member = trees->member;
  if (!may_reach(zone, node) || share_cluster(trees, member[k], root))
    return;
  if (k < index->first_leaf) {
    join(trees, zone, 2 * k, root);
    join(trees, zone, 2 * k + 1, root);
    if (share_cluster(trees, member[2 * k], member[2 * k + 1]))
      member[k] = member[2 * k];
    return;
  }
  for (int i = node->begin; i < node->end; i++)
    if (reaches(index, zone, node, &index->points[i])) {
      const int other = find_root(trees, index->points[i].event);
      trees->above[other] = root;
      trees->largest[root] =
          larger_event(trees, trees->largest[root], trees->largest[other]);
    }
  for (int i = node->begin; i < node->end; i++)
    if (find_root(trees, index->points[i].event) != root)
      return;
  member[k] = root;
}

static int *filled_with_none(int n) {
  int *values = (int *)R_alloc((size_t)n, sizeof(int));
  for (int i = 0; i < n; i++)
    values[i] = NONE;
  return values;
}

void link_reasenberg(const event_index *index, const reasenberg_rule *rule,
                     const progress *bar, int *label, double *look_ahead) {
  const int n = index->events->n;
  const double *time = index->events->time;
  const forest trees = {.index = index,
                        .magnitude = rule->magnitude,
                        .above = label,
                        .largest = filled_with_none(n),
                        .member = filled_with_none(2 * index->first_leaf)};
  /* The day up to which the crack radius of each event has been searched. */
  double *searched = (double *)R_alloc((size_t)n, sizeof(double));
  for (int i = 0; i < n; i++) {
    label[i] = i;
    searched[i] = -INFINITY;
  }

  for (int i = 0; i < n; i++) {
    poll_progress(bar, i);
    const int root = find_root(&trees, i);
    const int top = larger_event(&trees, trees.largest[root], i);
    trees.largest[root] = top;
    const double wanted = rule->growth[top] * (time[i] - time[top]);
    look_ahead[i] = fmin(fmax(wanted, rule->min_days), rule->max_days);
    reach zone = {.centre = point_of(index, i),
                  .time = time[i],
                  .to = look_ahead[i],
                  .km = rule->radii * rule->crack_km[i] +
                        location_error(index->events, i)};
    join(&trees, &zone, ROOT_NODE, root);
    if (look_ahead[i] > rule->min_days) {
      zone.centre = point_of(index, top);
      zone.km = rule->crack_km[top] + location_error(index->events, top);
      zone.from = fmax(searched[top] - time[i] - 1e-6, 0);
      join(&trees, &zone, ROOT_NODE, root);
      searched[top] = fmax(searched[top], time[i] + look_ahead[i]);
    }
  }
  for (int i = 0; i < n; i++)
    label[i] = find_root(&trees, i);
}
