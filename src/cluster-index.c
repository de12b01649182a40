#include "cluster-index.h"

#include "interrupt.h"

#include <R_ext/Constants.h>
#include <R_ext/Memory.h>
#include <stdint.h>
#include <string.h>

enum { LEAF_SIZE = 16 };

static index_point locate(const located_events *events, int i) {
  /* Longitudes 190 and -170 must give the same point. */
  const double east = fmod(events->longitude[i], 360);
  const double longitude =
      (east + (east < -180 ? 360 : (east >= 180 ? -360 : 0))) * (M_PI / 180);
  const double latitude = events->latitude[i] * (M_PI / 180);
  const double ring = EARTH_RADIUS_KM * cos(latitude);
  return (index_point){.at = {ring * cos(longitude), ring * sin(longitude),
                              EARTH_RADIUS_KM * sin(latitude), events->time[i]},
                       .event = i};
}

/* Puts the point of rank `middle` in its place, with none larger before it and
 * none smaller after. Scattered pivots keep ordered input from being slow. */
static void split_at(index_point *points, int begin, int end, int middle,
                     int axis) {
  uint32_t scatter = (uint32_t)middle;
  for (int low = begin, high = end - 1; low < high;) {
    scatter = scatter * 1664525u + 1013904223u;
    const uint64_t offset = ((uint64_t)scatter * (uint64_t)(high - low)) >> 32;
    const double pivot = points[low + (int)offset].at[axis];
    int i = low, j = high;
    while (i <= j) {
      while (points[i].at[axis] < pivot)
        i++;
      while (points[j].at[axis] > pivot)
        j--;
      if (i <= j) {
        const index_point held = points[i];
        points[i++] = points[j];
        points[j--] = held;
      }
    }
    if (j < middle)
      low = i;
    if (middle < i)
      high = j;
  }
}

void enclose(index_node *node, const index_point *points, int n) {
  double low[] = {INFINITY, INFINITY, INFINITY, INFINITY};
  double high[] = {-INFINITY, -INFINITY, -INFINITY, -INFINITY};
  for (int i = 0; i < n; i++)
    for (int axis = 0; axis < N_AXES; axis++) {
      const double at = points[i].at[axis];
      low[axis] = at < low[axis] ? at : low[axis];
      high[axis] = at > high[axis] ? at : high[axis];
    }
  memcpy(node->low, low, sizeof low);
  memcpy(node->high, high, sizeof high);
}

static int widest_axis(const index_node *node, double km_per_day) {
  int widest = TIME_AXIS;
  double width = km_per_day * (node->high[widest] - node->low[widest]);
  for (int axis = 0; axis < TIME_AXIS; axis++)
    if (node->high[axis] - node->low[axis] > width) {
      widest = axis;
      width = node->high[axis] - node->low[axis];
    }
  return widest;
}

static void build_node(const event_index *index, int k, int begin, int end,
                       double km_per_day) {
  index_node *node = &index->nodes[k];
  *node = (index_node){.begin = begin, .end = end};
  enclose(node, index->points + begin, end - begin);
  if (k >= index->first_leaf) {
    for (int i = begin; i < end; i++)
      node->max_error =
          fmax(node->max_error, index->events->error[index->points[i].event]);
    return;
  }
  if (end - begin > 0xFFF)
    R_CheckUserInterrupt();
  const int middle = begin + (end - begin) / 2;
  split_at(index->points, begin, end, middle, widest_axis(node, km_per_day));
  build_node(index, 2 * k, begin, middle, km_per_day);
  build_node(index, 2 * k + 1, middle, end, km_per_day);
  node->max_error =
      fmax(index->nodes[2 * k].max_error, index->nodes[2 * k + 1].max_error);
}

event_index build_index(const located_events *events, double km_per_day) {
  const size_t n = (size_t)events->n;
  int n_leaves = 1;
  while (n > (size_t)n_leaves * LEAF_SIZE)
    n_leaves *= 2;
  const event_index index = {
      .events = events,
      .by_event = (index_point *)R_alloc(n, sizeof(index_point)),
      .points = (index_point *)R_alloc(n, sizeof(index_point)),
      .nodes = (index_node *)R_alloc(2 * (size_t)n_leaves, sizeof(index_node)),
      .first_leaf = n_leaves};
  for (int i = 0; i < events->n; i++) {
    poll_interrupt(i);
    index.points[i] = index.by_event[i] = locate(events, i);
  }
  build_node(&index, ROOT_NODE, 0, events->n, km_per_day);
  return index;
}
