#include "space-pairs.h"

#include <R_ext/Memory.h>
#include <math.h>

enum { TARGETS_A_TASK = 64 };

/* All that a pair needs of its source lies together in memory. */
typedef struct {
  double place[3], time, excess, inverse_s, size;
} source;

typedef struct {
  const pair_problem *problem;
  const source *sources;
  const double *given; /* a base or a level for each target */
  double *result;
  double *products; /* for each task */
} pair_job;

/* The sources of one target: its list, or else the first n. */
typedef struct {
  const list_entry *list;
  int n;
} source_range;

static source_range sources_of(const pair_problem *problem, int target) {
  if (problem->pages) {
    const list_page *page = problem->pages + target / PAGE_TARGETS;
    const int *ends = page->ends + target % PAGE_TARGETS;
    return (source_range){page->entries + ends[0], ends[1] - ends[0]};
  }
  int low = 0, high = problem->sources.n;
  while (low < high) {
    const int middle = low + (high - low) / 2;
    if (problem->sources.time[middle] < problem->targets.time[target])
      low = middle + 1;
    else
      high = middle;
  }
  return (source_range){NULL, low};
}

/* Fills `pairs` from position `first` of the range, and returns their number
 * before padding. */
static int gather(const pair_job *job, int target, source_range range,
                  int first, pair_chunk *restrict pairs) {
  const double *at = job->problem->targets.place + 3 * (ptrdiff_t)target;
  const double place[] = {at[0], at[1], at[2]};
  const double time = job->problem->targets.time[target];
  const int n = range.n - first < PAIR_CHUNK ? range.n - first : PAIR_CHUNK;
  for (int i = 0; i < n; i++) {
    const list_entry entry =
        range.list ? range.list[first + i] : (list_entry){first + i, 1};
    const source *from = job->sources + entry.source;
    pairs->lag[i] = time - from->time;
    pairs->reach[i] = squared_distance(place, from->place) * from->inverse_s;
    pairs->excess[i] = from->excess;
    pairs->size[i] = from->size * entry.weight;
  }
  for (pairs->n = n; pairs->n % MOST_LANES != 0; pairs->n++) {
    pairs->lag[pairs->n] = 1;
    pairs->reach[pairs->n] = pairs->excess[pairs->n] = 0;
    pairs->size[pairs->n] = 0;
  }
  return n;
}

static void sum_task(const void *context, int task) {
  const pair_job *job = context;
  const pair_problem *problem = job->problem;
  pair_chunk pairs;
  const int end = task_end(task, TARGETS_A_TASK, problem->targets.n);
  for (int i = task * TARGETS_A_TASK; i < end; i++) {
    const source_range range = sources_of(problem, i);
    job->result[i] = 0;
    for (int first = 0; first < range.n;) {
      first += gather(job, i, range, first, &pairs);
      job->result[i] += problem->loops->terms(&problem->shape, &pairs);
    }
  }
}

static void moment_task(const void *context, int task) {
  const pair_job *job = context;
  const pair_problem *problem = job->problem;
  pair_chunk pairs;
  double total[N_PRODUCTS] = {0};
  const int end = task_end(task, TARGETS_A_TASK, problem->targets.n);
  for (int i = task * TARGETS_A_TASK; i < end; i++) {
    const source_range range = sources_of(problem, i);
    double sums[N_PRODUCTS] = {0};
    for (int first = 0; first < range.n;) {
      first += gather(job, i, range, first, &pairs);
      problem->loops->products(&problem->shape, &pairs, sums);
    }
    for (int j = 0; j < N_FEATURES; j++)
      job->result[i + (ptrdiff_t)j * problem->targets.n] = sums[j];
    const double weight = 1 / (job->given[i] + sums[0]);
    for (int j = 0; j < N_PRODUCTS; j++)
      total[j] += weight * sums[j];
  }
  for (int j = 0; j < N_PRODUCTS; j++)
    job->products[(ptrdiff_t)task * N_PRODUCTS + j] = total[j];
}

static void parent_task(const void *context, int task) {
  const pair_job *job = context;
  const pair_problem *problem = job->problem;
  pair_chunk pairs;
  const int end = task_end(task, TARGETS_A_TASK, problem->targets.n);
  for (int i = task * TARGETS_A_TASK; i < end; i++) {
    const source_range range = sources_of(problem, i);
    double left = job->given[i];
    int passed = 0;
    while (left >= 0 && passed < range.n) {
      const int n = gather(job, i, range, passed, &pairs);
      problem->loops->terms(&problem->shape, &pairs);
      for (int k = 0; k < n && left >= 0; k++, passed++)
        left -= pairs.size[k];
    }
    job->result[i] =
        passed > 0 && range.list ? range.list[passed - 1].source + 1 : passed;
  }
}

static void run_pairs(void (*work)(const void *, int), pair_job job) {
  const pair_problem *problem = job.problem;
  const space_points *points = &problem->sources;
  const space_shape *shape = &problem->shape;
  source *sources = (source *)R_alloc((size_t)points->n + 1, sizeof(source));
  for (int j = 0; j < points->n; j++) {
    const double *at = points->place + 3 * (ptrdiff_t)j, m = points->excess[j];
    sources[j] = (source){.place = {at[0], at[1], at[2]},
                          .time = points->time[j],
                          .excess = m,
                          .inverse_s = exp(-shape->gamma * m) / shape->D,
                          .size = exp((shape->alpha - shape->gamma) * m)};
  }
  job.sources = sources;
  /* A wave holds some twenty million pairs, and small jobs use one thread. */
  const double length = problem->pages ? fmin(points->n, 1000) : points->n;
  const int wave = (int)fmax(2, 2e7 / (TARGETS_A_TASK * (length + 1)));
  run_tasks(work, &job, count_tasks(problem->targets.n, TARGETS_A_TASK), wave,
            length * problem->targets.n > 1e6 ? problem->n_threads : 1);
}

void pair_sums(const pair_problem *problem, double *sums) {
  run_pairs(sum_task, (pair_job){.problem = problem, .result = sums});
}

void pair_moments(const pair_problem *problem, const double *base, double *sums,
                  double *products) {
  const int n_tasks = count_tasks(problem->targets.n, TARGETS_A_TASK);
  double *parts =
      (double *)R_alloc((size_t)n_tasks * N_PRODUCTS + 1, sizeof(double));
  run_pairs(moment_task, (pair_job){.problem = problem,
                                    .given = base,
                                    .result = sums,
                                    .products = parts});
  for (int j = 0; j < N_PRODUCTS; j++) {
    products[j] = 0;
    for (int task = 0; task < n_tasks; task++)
      products[j] += parts[(ptrdiff_t)task * N_PRODUCTS + j];
  }
}

void pair_parents(const pair_problem *problem, const double *level,
                  double *parent) {
  run_pairs(parent_task,
            (pair_job){.problem = problem, .given = level, .result = parent});
}
