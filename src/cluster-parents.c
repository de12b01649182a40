/* The past is covered by blocks, the nodes of a binary tree of summed weights,
 * across each of which the kernel falls by a bounded factor. A block is drawn
 * in proportion to its weight times an upper bound on its kernel. An event
 * within it is then drawn in proportion to its weight, and a rejection step
 * corrects for the difference between the bound and the kernel.
 *
 * The kernel only falls as time goes on, so the cover of the distant past stays
 * a bound, and serves many events before it is too loose. */
#include "cluster-parents.h"

#include <R_ext/Memory.h>
#include <R_ext/Random.h>
#include <math.h>
#include <stddef.h>

/* The bounds on the kernel (heights) take values that are this factor apart,
 * and a block spans at most two of them. */
#define RUNG 3.0

/* The recent past contains between this many events and twice as many. */
enum { RECENT = 32 };

typedef struct {
  const parent_kernel *kernel;
  const double *sums; /* node k has the children 2k and 2k + 1 */
  ptrdiff_t first_leaf;
  double stretch; /* the ratio of delays from one rung to the next */
} weight_tree;

typedef struct {
  ptrdiff_t node;
  double height, running_mass;
} block;

/* Covers the events before `end`. Heights are shares of the kernel at the delay
 * `nearest`. */
typedef struct {
  block *blocks;
  int n_blocks, end;
  double nearest, mass;
} cover;

static weight_tree sum_weights(const parent_kernel *kernel) {
  ptrdiff_t first_leaf = 1;
  while (first_leaf < kernel->n)
    first_leaf *= 2;
  double *sums = (double *)R_alloc(2 * (size_t)first_leaf, sizeof(double));
  for (ptrdiff_t i = 0; i < first_leaf; i++)
    sums[first_leaf + i] = i < kernel->n ? kernel->weight[i] : 0;
  for (ptrdiff_t k = first_leaf - 1; k >= 1; k--)
    sums[k] = sums[2 * k] + sums[2 * k + 1];
  return (weight_tree){kernel, sums, first_leaf, pow(RUNG, 1 / kernel->p)};
}

static double delay(const weight_tree *tree, double now, ptrdiff_t j) {
  return now - tree->kernel->time[j] + tree->kernel->c;
}

/* Covers the events from `begin` up to `end`, the latest first. */
static void cover_events(cover *part, const weight_tree *tree, double now,
                         int begin, int end) {
  *part = (cover){
      .blocks = part->blocks, .end = end, .nearest = delay(tree, now, end - 1)};
  double height = 1, next_rung = tree->stretch * part->nearest;
  for (ptrdiff_t left = end; left > begin;) {
    while (next_rung <= delay(tree, now, left - 1)) {
      next_rung *= tree->stretch;
      height /= RUNG;
    }
    ptrdiff_t node = tree->first_leaf + left - 1, size = 1;
    while (node % 2 == 1 && left - 2 * size >= begin &&
           delay(tree, now, left - 2 * size) <= tree->stretch * next_rung) {
      node /= 2;
      size *= 2;
    }
    part->mass += height * tree->sums[node];
    part->blocks[part->n_blocks++] = (block){node, height, part->mass};
    left -= size;
  }
}

/* One trial: an event of the cover, or -1 if it is rejected. */
static int try_cover(const cover *part, const weight_tree *tree, double now) {
  const double target = part->mass * unif_rand();
  const block *chosen = part->blocks;
  while (chosen->running_mass <= target &&
         chosen < part->blocks + part->n_blocks - 1)
    chosen++;
  ptrdiff_t k = chosen->node;
  if (!(tree->sums[k] > 0))
    return -1;
  while (k < tree->first_leaf)
    k = 2 * k + (tree->sums[k] * unif_rand() >= tree->sums[2 * k]);
  const ptrdiff_t j = k - tree->first_leaf;
  const double share =
      pow(part->nearest / delay(tree, now, j), tree->kernel->p);
  return j < part->end && chosen->height * unif_rand() <= share ? (int)j : -1;
}

static int draw_parent(cover *recent, cover *distant, const weight_tree *tree,
                       double now, int n_earlier) {
  const int split = n_earlier < RECENT ? 0 : (n_earlier / RECENT - 1) * RECENT;
  cover_events(recent, tree, now, split, n_earlier);
  double mass = recent->mass;
  if (split > 0) {
    if (split != distant->end ||
        delay(tree, now, split - 1) > tree->stretch * distant->nearest)
      cover_events(distant, tree, now, 0, split);
    mass += distant->mass *
            pow(recent->nearest / distant->nearest, tree->kernel->p);
  }
  int parent = -1;
  while (parent < 0 && mass > 1e-300)
    parent = try_cover(mass * unif_rand() < recent->mass ? recent : distant,
                       tree, now);
  return parent;
}

/* A report runs R code, which must find the generator's state up to date. */
static void report_while_drawing(const progress *bar, int n_done) {
  if ((n_done & 0xFFF) == 0xFFF) {
    PutRNGstate();
    poll_progress(bar, n_done);
    GetRNGstate();
  }
}

void draw_parents(const parent_kernel *kernel, const double *triggered,
                  const progress *bar, int *parent) {
  const weight_tree tree = sum_weights(kernel);
  block recent_blocks[2 * RECENT];
  cover recent = {.blocks = recent_blocks};
  cover distant = {.blocks =
                       (block *)R_alloc((size_t)kernel->n, sizeof(block))};
  for (int i = 0, n_earlier = 0; i < kernel->n; i++) {
    report_while_drawing(bar, i);
    const double now = kernel->time[i];
    while (kernel->time[n_earlier] < now)
      n_earlier++;
    parent[i] = triggered[i] != 0 && n_earlier > 0
                    ? draw_parent(&recent, &distant, &tree, now, n_earlier)
                    : -1;
  }
}
