/* A k-d tree of events in space and time. Epicentres are points on a sphere in
 * three dimensions, so the date line and the poles need no special treatment. A
 * chord is never longer than its arc, so the boxes give safe bounds on
 * distances.
 *
 * Memory is linear in the number of events, and comes from R_alloc(). */
#ifndef AFTERSHOCK_CLUSTER_INDEX_H
#define AFTERSHOCK_CLUSTER_INDEX_H

#include <math.h>

#define EARTH_RADIUS_KM 6371.0

/* A margin, so that a rounding error in a bound cannot hide an event. */
#define BOUND_MARGIN (1 - 1e-9)

/* All values are finite. */
typedef struct {
  const double *time;                 /* days, ascending */
  const double *longitude, *latitude; /* degrees */
  const double *depth;                /* km; NULL for epicentral distances */
  const double *error;                /* km added to a reach; NULL for none */
  int n;
} located_events;

static inline double location_error(const located_events *events, int i) {
  return events->error ? events->error[i] : 0;
}

enum { TIME_AXIS = 3, N_AXES = 4, ROOT_NODE = 1 };

typedef struct {
  double at[N_AXES]; /* x, y and z in km, then days */
  int event;
} index_point;

/* Node k has the children 2k and 2k + 1, and the points from `begin` up to
 * `end`. */
typedef struct {
  double low[N_AXES], high[N_AXES];
  double max_error;
  int begin, end;
} index_node;

typedef struct {
  const located_events *events;
  index_point *points;
  int *slot; /* by event: where it is among the points */
  index_node *nodes;
  int first_leaf; /* the leaves run from here to twice this, less one */
} event_index;

/* `km_per_day` shapes the boxes like the searches to come; it changes no
 * result. With 0 the tree splits in space alone. */
event_index build_index(const located_events *events, double km_per_day);

static inline const index_point *point_of(const event_index *index, int event) {
  return &index->points[index->slot[event]];
}

/* Shrinks the box of node k to its points, or to its children's boxes. No
 * search ever enters an empty box. */
void enclose_leaf(const event_index *index, int k);
void enclose_children(const event_index *index, int k);

/* A reach is the region of a search. Event j is within it if its lag from
 * `time` lies in [from, to], and sqrt(distance^2 + (km_per_day lag)^2) <= km +
 * error[j]. */
typedef struct {
  const index_point *centre;
  double time, from, to;
  double km, km_per_day;
} reach;

static inline double chord_squared(const index_point *a, const index_point *b) {
  double sum = 0;
  for (int axis = 0; axis < TIME_AXIS; axis++)
    sum += (a->at[axis] - b->at[axis]) * (a->at[axis] - b->at[axis]);
  return sum;
}

static inline double box_chord_squared(const index_node *node,
                                       const index_point *point) {
  double sum = 0;
  for (int axis = 0; axis < TIME_AXIS; axis++) {
    const double below = node->low[axis] - point->at[axis];
    const double above = point->at[axis] - node->high[axis];
    const double gap = below > above ? below : above;
    sum += gap > 0 ? gap * gap : 0;
  }
  return sum;
}

/* The great-circle distance and the difference in depth, in quadrature. */
static inline double distance_squared(const event_index *index,
                                      const index_point *a,
                                      const index_point *b) {
  const double sine = sqrt(chord_squared(a, b)) / (2 * EARTH_RADIUS_KM);
  const double arc = 2 * EARTH_RADIUS_KM * asin(sine < 1 ? sine : 1);
  const double *depth = index->events->depth;
  const double drop = depth ? depth[a->event] - depth[b->event] : 0;
  return arc * arc + drop * drop;
}

/* False only if no point of the node is within the reach. */
static inline int may_reach(const reach *zone, const index_node *node) {
  const double first = node->low[TIME_AXIS] - zone->time;
  const double last = node->high[TIME_AXIS] - zone->time;
  if (first > zone->to || last < zone->from)
    return 0;
  const double wait =
      zone->km_per_day * (first > 0 ? first : (last < 0 ? last : 0));
  const double km = zone->km + node->max_error;
  return BOUND_MARGIN * (box_chord_squared(node, zone->centre) + wait * wait) <=
         km * km;
}

static inline int reaches(const event_index *index, const reach *zone,
                          const index_node *leaf, const index_point *point) {
  const double lag = point->at[TIME_AXIS] - zone->time;
  if (lag > zone->to || lag < zone->from)
    return 0;
  const double wait = zone->km_per_day * lag;
  const double most = zone->km + leaf->max_error;
  if (BOUND_MARGIN * (chord_squared(zone->centre, point) + wait * wait) >
      most * most)
    return 0;
  const double km = zone->km + location_error(index->events, point->event);
  return distance_squared(index, zone->centre, point) + wait * wait <= km * km;
}

#endif
