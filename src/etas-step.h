/* One step of the ETAS recursion: earlier events, held as one state a node,
 * decay over a gap in time. There is a portable and a vectorised version. */
#ifndef AFTERSHOCK_ETAS_STEP_H
#define AFTERSHOCK_ETAS_STEP_H

#include "etas-grid.h"
#include "jet.h"

#include <math.h>

/* Row j sums productivity times excess^j, for the derivatives in alpha. Start
 * from all zeros. */
typedef struct {
  double held[3][GRID_MAX_NODES];
  double arrived[3]; /* events at the current time, not yet in `held` */
  int n_live;        /* `held` is 0 from this node on */
} etas_state;

static inline void etas_arrive(etas_state *state, double alpha, double excess) {
  const double productivity = exp(alpha * excess);
  state->arrived[0] += productivity;
  state->arrived[1] += productivity * excess;
  state->arrived[2] += productivity * excess * excess;
}

typedef struct {
  /* Advances by `gap` > 0 and gives the jet of the triggered rate at K = 1. */
  void (*jet)(const etas_grid *grid, etas_state *state, double gap, jet *g);
  /* Advances row 0 alone, gives that rate, and returns its integral over the
   * gap. */
  double (*area)(const etas_grid *grid, etas_state *state, double gap,
                 double *g);
  /* The jet of that integral over the next `gap`, without advancing. */
  void (*area_jet)(const etas_grid *grid, const etas_state *state, double gap,
                   jet *area);
  /* Adds to `held` the events in `arrived`, as they will be after `lag`. */
  void (*gather)(const etas_grid *grid, etas_state *state, double lag);
} etas_stepper;

const etas_stepper *etas_stepper_portable(void);

/* NULL where the compiler or the processor lacks AVX2 and FMA. */
const etas_stepper *etas_stepper_avx2(void);

#endif
