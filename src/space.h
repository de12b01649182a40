/* What the files of the space-time model share.
 *
 * A place is three coordinates: a point on the Earth's sphere in km, or a point
 * of a plane with a third coordinate of 0. Distances are straight lines. On the
 * sphere, the cap within such a distance r has the area pi r^2 exactly, so the
 * formulas of the plane hold there too. */
#ifndef AFTERSHOCK_SPACE_H
#define AFTERSHOCK_SPACE_H

#include <R_ext/Utils.h>
#include <stddef.h>

typedef struct {
  int n;
  const double *place;  /* three numbers for each point */
  const double *time;   /* may be NULL where no time is needed */
  const double *excess; /* magnitude less mc; NULL for points without one */
} space_points;

/* The shape of the triggering. `decay` is 1 / tau, and 0 without a taper. */
typedef struct {
  double c, alpha, p, D, gamma, q, decay;
} space_shape;

static inline double squared_distance(const double *a, const double *b) {
  const double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2];
  return x * x + y * y + z * z;
}

/* Calls work(context, task) for each task, `wave` at a time, and looks for an
 * interrupt between waves. A task must not call R, and must write only to its
 * own memory, so that the number of threads changes no digit. */
static inline void run_tasks(void (*work)(const void *, int),
                             const void *context, int n_tasks, int wave,
                             int n_threads) {
  for (int first = 0; first < n_tasks; first += wave) {
    const int last = n_tasks - first > wave ? first + wave : n_tasks;
    if (n_threads > 1 && last - first > 1) {
#ifdef _OPENMP
#pragma omp parallel for num_threads(n_threads) schedule(dynamic)
#endif
      for (int task = first; task < last; task++)
        work(context, task);
    } else {
      for (int task = first; task < last; task++)
        work(context, task);
    }
    R_CheckUserInterrupt();
  }
}

static inline int count_tasks(int n, int size) {
  return (n + size - 1) / size;
}

static inline int task_end(int task, int size, int n) {
  return n - task * size > size ? (task + 1) * size : n;
}

#endif
