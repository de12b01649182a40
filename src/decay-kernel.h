/* The shapes g(t) of decay laws, as jets (see jet.h) in their shape
 * parameters. */
#ifndef AFTERSHOCK_DECAY_KERNEL_H
#define AFTERSHOCK_DECAY_KERNEL_H

#include "jet.h"

typedef struct decay_kernel decay_kernel;

/* A kernel with values for its parameters. */
typedef struct {
  const decay_kernel *kernel;
  double shape[MAX_SHAPES];
  double constant[3]; /* whatever the kernel computes once */
} decay_shape;

struct decay_kernel {
  const char *name;
  int n_shapes;
  /* The jet of log g at s = log t, which lets t lie far below the smallest
   * double. NULL for the power law, whose integral has a closed form. */
  jet (*log_jet)(const decay_shape *g, double s);
  void (*prepare)(decay_shape *g); /* may be NULL */
};

/* NULL if there is none of that name. */
const decay_kernel *decay_kernel_named(const char *name);

jet decay_jet(const decay_shape *g, double t);

/* The integral of the kernel over (from, to], with 0 <= from <= to. */
jet decay_integral_jet(const decay_shape *g, double from, double to);

#endif
