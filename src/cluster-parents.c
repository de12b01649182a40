/* The past is covered by blocks, the nodes of a binary tree of summed weights,
 * across each of which the kernel falls by a bounded factor. A block is drawn
 * by its weight times its largest kernel, an event within it by weight, and a
 * rejection step corrects for the fall. */
#include "cluster-parents.h"

#include <R_ext/Memory.h>
#include <R_ext/Random.h>
#include <math.h>
#include <stddef.h>

#define LARGEST_FALL 8.0

typedef struct {
  ptrdiff_t node;
  double height, running_mass;
} block;

typedef struct {
  const parent_kernel *kernel;
  const double *sums; /* node k has the children 2k and 2k + 1 */
  ptrdiff_t first_leaf;
  block *blocks;
  int n_blocks;
} envelope;

static double *sum_weights(const parent_kernel *kernel, ptrdiff_t first_leaf) {
  double *sums = (double *)R_alloc(2 * (size_t)first_leaf, sizeof(double));
  for (ptrdiff_t i = 0; i < first_leaf; i++)
    sums[first_leaf + i] = i < kernel->n ? kernel->weight[i] : 0;
  for (ptrdiff_t k = first_leaf - 1; k >= 1; k--)
    sums[k] = sums[2 * k] + sums[2 * k + 1];
  return sums;
}

/* The kernel, as a share of its value at the lag plus c of `nearest`. */
static double kernel_at(const parent_kernel *kernel, double now, ptrdiff_t j,
                        double nearest) {
  return pow(nearest / (now - kernel->time[j] + kernel->c), kernel->p);
}

/* Covers the events before `end` from the latest back, and returns the mass. */
static double cover_past(envelope *cover, double now, ptrdiff_t end,
                         double nearest) {
  const parent_kernel *kernel = cover->kernel;
  const double stretch = pow(LARGEST_FALL, 1 / kernel->p);
  double mass = 0;
  for (cover->n_blocks = 0; end > 0;) {
    const double furthest = stretch * (now - kernel->time[end - 1] + kernel->c);
    ptrdiff_t node = cover->first_leaf + end - 1, size = 1;
    while (node % 2 == 1 && node > 1 &&
           now - kernel->time[end - 2 * size] + kernel->c <= furthest) {
      node /= 2;
      size *= 2;
    }
    const double height = kernel_at(kernel, now, end - 1, nearest);
    mass += height * cover->sums[node];
    cover->blocks[cover->n_blocks++] = (block){node, height, mass};
    end -= size;
  }
  return mass;
}

static int draw_parent(envelope *cover, double now, int n_earlier) {
  const parent_kernel *kernel = cover->kernel;
  const double nearest = now - kernel->time[n_earlier - 1] + kernel->c;
  const double mass = cover_past(cover, now, n_earlier, nearest);
  if (!(mass > 1e-300 && isfinite(mass)))
    return -1;
  for (;;) {
    const double target = mass * unif_rand();
    const block *chosen = cover->blocks;
    while (chosen->running_mass <= target &&
           chosen < cover->blocks + cover->n_blocks - 1)
      chosen++;
    ptrdiff_t k = chosen->node;
    while (k < cover->first_leaf)
      k = 2 * k + (cover->sums[k] * unif_rand() >= cover->sums[2 * k]);
    const ptrdiff_t j = k - cover->first_leaf;
    if (chosen->height * unif_rand() <= kernel_at(kernel, now, j, nearest))
      return (int)j;
  }
}

void draw_parents(const parent_kernel *kernel, const double *triggered,
                  const progress *bar, int *parent) {
  ptrdiff_t first_leaf = 1;
  while (first_leaf < kernel->n)
    first_leaf *= 2;
  envelope cover = {.kernel = kernel,
                    .sums = sum_weights(kernel, first_leaf),
                    .first_leaf = first_leaf,
                    .blocks =
                        (block *)R_alloc((size_t)kernel->n, sizeof(block))};
  for (int i = 0, n_earlier = 0; i < kernel->n; i++) {
    poll_progress(bar, i);
    while (kernel->time[n_earlier] < kernel->time[i])
      n_earlier++;
    parent[i] = triggered[i] != 0 && n_earlier > 0
                    ? draw_parent(&cover, kernel->time[i], n_earlier)
                    : -1;
  }
}
