/* The kernels descend a tree of the targets together. At each node, those that
 * can't reach its box stay behind. */
#include "space-smooth.h"

#include "space-tree.h"

#include <R_ext/Memory.h>
#include <Rmath.h>

enum { LEAF_SIZE = 32, TASK_DEPTH = 6, TASKS_A_WAVE = 8 };

typedef struct {
  const gaussian_kernels *kernels;
  const space_points *targets;
  const space_loops *loops;
  space_tree tree;
  int first_node; /* the node of the first task */
  int *scratch;   /* a list of the kernels for each task of a wave */
  double gap, *sum;
} smoothing;

static inline double gaussian_at(double square, double h) {
  return exp(-0.5 * square / (h * h)) / (M_2PI * h * h);
}

/* Swaps kernel j's bandwidth at the few targets that lie within it. */
static void widen_near(const smoothing *job, const tree_node *node, int j,
                       double *sum) {
  const gaussian_kernels *kernels = job->kernels;
  const double *at = kernels->centres.place + 3 * (ptrdiff_t)j;
  const double h = kernels->bandwidth[j], wider = kernels->without[j];
  const double reach = h * h * (1 + 1e-9);
  if (wider == h || squared_gap(node, at) > reach)
    return;
  for (int i = 0; i < node->last - node->first; i++) {
    const ptrdiff_t row = job->tree.order[node->first + i];
    const double square = squared_distance(job->targets->place + 3 * row, at);
    const double lag = job->targets->time[row] - kernels->centres.time[j];
    if (square <= reach && lag * lag >= job->gap * job->gap)
      sum[i] += kernels->weight[j] *
                (gaussian_at(square, wider) - gaussian_at(square, h));
  }
}

static void sum_leaf(const smoothing *job, const tree_node *node,
                     const int *list, int n_listed) {
  const space_points *targets = job->targets, *centres = &job->kernels->centres;
  const int n = node->last - node->first, *rows = job->tree.order + node->first;
  double held[4][LEAF_SIZE] = {{0}}, sum[LEAF_SIZE] = {0};
  for (int i = 0; i < n; i++) {
    for (int axis = 0; axis < 3; axis++)
      held[axis][i] = targets->place[3 * (ptrdiff_t)rows[i] + axis];
    held[3][i] = targets->time ? targets->time[rows[i]] : 0;
  }
  const double *const point[] = {held[0], held[1], held[2], held[3]};
  for (int k = 0; k < n_listed; k++) {
    const int j = list[k];
    const double *at = centres->place + 3 * (ptrdiff_t)j;
    const double centre[] = {at[0], at[1], at[2],
                             centres->time ? centres->time[j] : 0};
    const double h = job->kernels->bandwidth[j];
    job->loops->gaussian(point, n, centre, h,
                         job->kernels->weight[j] / (M_2PI * h * h), job->gap,
                         sum);
    if (job->kernels->without)
      widen_near(job, node, j, sum);
  }
  for (int i = 0; i < n; i++)
    job->sum[rows[i]] = fmax(sum[i], 0);
}

static void descend(const smoothing *job, const tree_node *node, int *list,
                    int n_listed) {
  int n_near = 0;
  for (int k = 0; k < n_listed; k++) {
    const int j = list[k];
    const double reach = 5 * job->kernels->bandwidth[j];
    if (squared_gap(node, job->kernels->centres.place + 3 * (ptrdiff_t)j) <
        reach * reach) {
      list[k] = list[n_near];
      list[n_near++] = j;
    }
  }
  if (!node->child) {
    sum_leaf(job, node, list, n_near);
    return;
  }
  descend(job, job->tree.nodes + node->child, list, n_near);
  descend(job, job->tree.nodes + node->child + 1, list, n_near);
}

static void smooth_task(const void *context, int task) {
  const smoothing *job = context;
  const int n = job->kernels->centres.n;
  int *list = job->scratch + (ptrdiff_t)(task % TASKS_A_WAVE) * n;
  for (int j = 0; j < n; j++)
    list[j] = j;
  descend(job, job->tree.nodes + job->first_node + task, list, n);
}

void smooth_at(const gaussian_kernels *kernels, const space_points *targets,
               double gap, const space_loops *loops, int n_threads,
               double *sum) {
  /* The tasks are the nodes of one level, above which no node is a leaf. */
  int n_tasks = 1;
  while (n_tasks < 1 << TASK_DEPTH && targets->n / n_tasks > 2048)
    n_tasks *= 2;
  const size_t room = TASKS_A_WAVE * (size_t)kernels->centres.n + 1;
  const smoothing job = {.kernels = kernels,
                         .targets = targets,
                         .loops = loops,
                         .tree = build_space_tree(targets, LEAF_SIZE, 0),
                         .first_node = n_tasks - 1,
                         .scratch = (int *)R_alloc(room, sizeof(int)),
                         .gap = gap,
                         .sum = sum};
  run_tasks(smooth_task, &job, n_tasks, TASKS_A_WAVE, n_threads);
}
