#include "space-lists.h"

#include <R_ext/Memory.h>
#include <math.h>
#include <string.h>

enum { LEAF_SIZE = 4, TARGETS_A_TASK = 32, MOST_DEPTH = 64 };

/* A term is strength (lag + c)^-p exp(-decay lag) (s + r^2)^-q. */
typedef struct {
  double place[3], time, s, strength;
  double before; /* the strength of the sources before it in its leaf */
} member;

typedef struct {
  double strength, log_strength, least_s;
} node_total;

struct list_maker {
  const space_points *targets;
  const double *base;
  space_shape shape;
  double tolerance;
  int mean_length, most, first_target, n_targets;
  double spare; /* the entries that earlier pages left unused */
  space_tree tree;
  member *members; /* in the tree's order */
  node_total *totals;
  list_entry *entries;
  int *ends;
};

/* These two err by about 1%. They only decide where the list is fine and where
 * coarse, which never biases it. */
static inline double rough_log2(double x) {
  uint64_t bits;
  memcpy(&bits, &x, sizeof bits);
  const double part = (double)(int64_t)(bits & 0xfffffffffffff) * 0x1p-52;
  return (double)((int)(bits >> 52) - 1023) + part * (1.3466 - 0.3466 * part);
}

static inline double rough_exp2(double x) {
  x = x < -1000 ? -1000 : x > 1000 ? 1000 : x;
  const int whole = (int)(x + 1023);
  const double part = x + 1023 - whole;
  const uint64_t bits = (uint64_t)whole << 52;
  double power;
  memcpy(&power, &bits, sizeof power);
  return power * (1 + part * (0.6565 + 0.3435 * part));
}

/* The finaliser of the SplitMix64 generator, as a uniform number. */
static inline double fixed_uniform(int target, int node) {
  uint64_t z = ((uint64_t)target << 32 | (uint32_t)node) * 0x9e3779b97f4a7c15;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
  z = (z ^ z >> 27) * 0x94d049bb133111eb;
  return (double)(int64_t)((z ^ z >> 31) >> 11) * 0x1p-53;
}

static inline double log_falloff(const space_shape *shape, double lag,
                                 double spread) {
  return -shape->p * rough_log2(lag + shape->c) -
         1.442695 * shape->decay * lag - shape->q * rough_log2(spread);
}

typedef struct {
  int node;
  double log_bound; /* of all that the node can add */
} pending;

static inline pending bound_of(const list_maker *maker, int k,
                               const double *place, double time) {
  const tree_node *node = maker->tree.nodes + k;
  if (node->low[3] >= time)
    return (pending){k, -INFINITY};
  const double lag = time > node->high[3] ? time - node->high[3] : 0;
  const double spread = maker->totals[k].least_s + squared_gap(node, place);
  return (pending){k, maker->totals[k].log_strength +
                          log_falloff(&maker->shape, lag, spread)};
}

/* A member of node k, drawn in proportion to its strength. */
static inline int draw_member(const list_maker *maker, int k, double uniform) {
  double level = uniform * maker->totals[k].strength;
  const tree_node *node = maker->tree.nodes + k;
  while (node->child) {
    const double left = maker->totals[node->child].strength;
    const int right = level >= left;
    level -= right ? left : 0;
    node = maker->tree.nodes + node->child + right;
  }
  int i = node->first;
  while (i + 1 < node->last && maker->members[i + 1].before <= level)
    i++;
  return i;
}

/* Returns the list's length, or -1 if it would be too long. */
static int try_list(const list_maker *maker, int target, double tolerance,
                    list_entry *list) {
  const double *place = maker->targets->place + 3 * (ptrdiff_t)target;
  const double time = maker->targets->time[target];
  double rate = maker->base[target] + 1e-300;
  pending stack[MOST_DEPTH] = {bound_of(maker, 0, place, time)};
  int n = 0;
  for (int depth = 1; depth > 0;) {
    const pending next = stack[--depth];
    if (next.log_bound == -INFINITY)
      continue;
    const tree_node *node = maker->tree.nodes + next.node;
    const int weak = next.log_bound < rough_log2(tolerance * rate);
    if (!weak && node->child) {
      const pending a = bound_of(maker, node->child, place, time);
      const pending b = bound_of(maker, node->child + 1, place, time);
      stack[depth++] = a.log_bound < b.log_bound ? a : b;
      stack[depth++] = a.log_bound < b.log_bound ? b : a;
      continue;
    }
    const int first =
        weak ? draw_member(maker, next.node, fixed_uniform(target, next.node))
             : node->first;
    for (int i = first; i < (weak ? first + 1 : node->last); i++) {
      const member *source = maker->members + i;
      if (source->time >= time)
        continue;
      if (n == maker->most)
        return -1;
      const double strength =
          weak ? maker->totals[next.node].strength : source->strength;
      list[n++] = (list_entry){maker->tree.order[i],
                               (float)(strength / source->strength)};
      rate +=
          strength * rough_exp2(log_falloff(
                         &maker->shape, time - source->time,
                         source->s + squared_distance(place, source->place)));
    }
  }
  return n;
}

static void list_task(const void *context, int task) {
  const list_maker *maker = context;
  const int end = task_end(task, TARGETS_A_TASK, maker->n_targets);
  for (int i = task * TARGETS_A_TASK; i < end; i++) {
    list_entry *list = maker->entries + (ptrdiff_t)i * maker->most;
    int n = -1;
    /* An infinite tolerance, at the latest, leaves a list of one. */
    for (double tolerance = maker->tolerance; n < 0; tolerance *= 3)
      n = try_list(maker, maker->first_target + i, tolerance, list);
    maker->ends[i + 1] = n;
  }
}

static void total_nodes(list_maker *maker) {
  for (int k = maker->tree.n_nodes - 1; k >= 0; k--) {
    const tree_node *node = maker->tree.nodes + k;
    node_total total = {.least_s = INFINITY};
    for (int side = 0; node->child && side < 2; side++) {
      const node_total *part = maker->totals + node->child + side;
      total.strength += part->strength;
      total.least_s = fmin(total.least_s, part->least_s);
    }
    for (int i = node->first; !node->child && i < node->last; i++) {
      maker->members[i].before = total.strength;
      total.strength += maker->members[i].strength;
      total.least_s = fmin(total.least_s, maker->members[i].s);
    }
    total.log_strength = log2(total.strength);
    maker->totals[k] = total;
  }
}

list_maker *new_list_maker(const space_points *sources,
                           const space_points *targets, const double *base,
                           const space_shape *shape, double tolerance,
                           int mean_length) {
  list_maker *maker = (list_maker *)R_alloc(1, sizeof(list_maker));
  *maker = (list_maker){
      .targets = targets,
      .base = base,
      .shape = *shape,
      .tolerance = tolerance,
      .mean_length = mean_length,
      .tree = build_space_tree(sources, LEAF_SIZE, 1),
      .members = (member *)R_alloc((size_t)sources->n, sizeof(member)),
      .entries = (list_entry *)R_alloc(PAGE_TARGETS * (size_t)LONGEST_LIST,
                                       sizeof(list_entry)),
      .ends = (int *)R_alloc(PAGE_TARGETS + 1, sizeof(int))};
  maker->totals =
      (node_total *)R_alloc((size_t)maker->tree.n_nodes, sizeof(node_total));
  for (int i = 0; i < sources->n; i++) {
    const int j = maker->tree.order[i];
    const double *at = sources->place + 3 * (ptrdiff_t)j,
                 m = sources->excess[j];
    const double log_s = log(shape->D) + shape->gamma * m;
    const double log_strength =
        (shape->alpha - shape->gamma) * m + shape->q * log_s;
    maker->members[i] =
        (member){.place = {at[0], at[1], at[2]},
                 .time = sources->time[j],
                 .s = exp(fmin(log_s, 600)),
                 .strength = exp(fmax(fmin(log_strength, 600), -600))};
  }
  total_nodes(maker);
  return maker;
}

static void fill_page(list_maker *maker, int most, int n_threads) {
  maker->most = most;
  run_tasks(list_task, maker, count_tasks(maker->n_targets, TARGETS_A_TASK),
            PAGE_TARGETS, n_threads);
  maker->ends[0] = 0;
  for (int i = 0; i < maker->n_targets; i++) {
    memmove(maker->entries + maker->ends[i],
            maker->entries + (ptrdiff_t)i * maker->most,
            (size_t)maker->ends[i + 1] * sizeof(list_entry));
    maker->ends[i + 1] += maker->ends[i];
  }
}

list_page make_list_page(list_maker *maker, int page, int n_threads) {
  maker->first_target = page * PAGE_TARGETS;
  maker->n_targets =
      task_end(page, PAGE_TARGETS, maker->targets->n) - maker->first_target;
  maker->spare += (double)maker->mean_length * maker->n_targets;
  fill_page(maker, LONGEST_LIST, n_threads);
  if (maker->ends[maker->n_targets] > maker->spare)
    fill_page(maker, (int)(maker->spare / maker->n_targets), n_threads);
  maker->spare -= maker->ends[maker->n_targets];
  return (list_page){maker->ends, maker->entries};
}
