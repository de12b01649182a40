/* One step of the ETAS recursion. The effect of all earlier events is stored as
 * one state per node (see etas-grid.h), and each state decays over the time
 * `gap` to the next event. There is a version for each width of vector. */
#ifndef AFTERSHOCK_ETAS_STEP_H
#define AFTERSHOCK_ETAS_STEP_H

#include "etas-grid.h"
#include "events.h"
#include "likelihood.h"

typedef struct {
  double mu, K, c, p, alpha;
} etas_parameters;

/* Row j sums productivity times excess^j, for the derivatives in alpha. Start
 * from all zeros. */
typedef struct {
  double held[3][GRID_MAX_NODES] LINE_ALIGNED;
  double arrived[3]; /* events at the current time, not yet in `held` */
  int n_live;        /* `held` is 0 from this node on */
} etas_state;

static inline void etas_add_arrival(etas_state *state, double productivity,
                                    double excess) {
  state->arrived[0] += productivity;
  state->arrived[1] += productivity * excess;
  state->arrived[2] += productivity * excess * excess;
}

typedef struct {
  const event_series *events;
  const etas_parameters *theta;
  etas_grid grid LINE_ALIGNED;
} etas_problem;

typedef struct {
  ptrdiff_t first, last; /* the events from `first` to before `last` */
  etas_state state;
  likelihood_sums sums;
  jet integral;
} etas_block;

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
  /* Advances row 0 alone, and adds to `total` what each node loses, times
   * `share`. It does not keep `n_live`. */
  void (*spend)(const etas_grid *grid, etas_state *state, double gap,
                double share, double *total);
  /* The rate that row 0 gives with other weights than the grid's. */
  double (*rate)(const etas_grid *grid, const etas_state *state,
                 const double *weight);
  /* Adds to the state what remains of the block's own events at its last
   * time. */
  void (*gather)(const etas_problem *problem, etas_block *block);
  /* From the state at the event before the block, adds the terms of its counted
   * events to `sums`, and the integrals of their kernels to `integral`. */
  void (*score)(const etas_problem *problem, etas_block *block);
} etas_stepper;

const etas_stepper *etas_stepper_portable(void);

/* NULL where the compiler or the processor lacks these instructions. */
const etas_stepper *etas_stepper_avx2(void);
const etas_stepper *etas_stepper_avx512(void);

#endif
