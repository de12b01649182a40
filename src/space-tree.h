/* A k-d tree of points, in place and optionally in time. Its memory comes from
 * R_alloc(). */
#ifndef AFTERSHOCK_SPACE_TREE_H
#define AFTERSHOCK_SPACE_TREE_H

#include "space.h"

typedef struct {
  double low[4], high[4]; /* the box: x, y, z and time */
  int first, last;        /* its points are order[first] to order[last - 1] */
  int child;              /* the first of two, or 0 for a leaf */
} tree_node;

/* The root is node 0, and children come after their parents. */
typedef struct {
  tree_node *nodes;
  int n_nodes;
  int *order;
} space_tree;

/* Needs at least one point. With `in_time`, some levels split the times. */
space_tree build_space_tree(const space_points *points, int leaf_size,
                            int in_time);

static inline double squared_gap(const tree_node *node, const double *place) {
  double sum = 0;
  for (int axis = 0; axis < 3; axis++) {
    const double below = node->low[axis] - place[axis];
    const double above = place[axis] - node->high[axis];
    const double outside = below > above ? below : above;
    const double gap = outside > 0 ? outside : 0;
    sum += gap * gap;
  }
  return sum;
}

/* For each point, the distances to its `most` nearest others, ascending, in a
 * column of `distance`. They are infinite where the points run out. */
void nearest_distances(const space_points *points, int most, int n_threads,
                       double *distance);

#endif
