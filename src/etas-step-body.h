/* The arithmetic of single steps of the ETAS recursion; see etas-step.h. Each
 * lane of a vector works on one node. */
#ifndef AFTERSHOCK_ETAS_STEP_BODY_H
#define AFTERSHOCK_ETAS_STEP_BODY_H

#include "etas-step.h"
#include "vector-math.h"

/* About half the nodes change so little between two events that a short series
 * is accurate enough. */
VECTOR_INLINE int is_slow(const etas_grid *grid, int k, double gap) {
  return k < grid->n && grid->rate[k + LANES - 1] * gap < VEC_SMALL;
}

VECTOR_INLINE vec slow_decay(const etas_grid *grid, int k, double gap,
                             vec *spent) {
  const vec change = vec_expm1_small(vec_load(grid->rate + k) * -gap);
  *spent = -change;
  return 1 + change;
}

VECTOR_INLINE vec fast_decay(const etas_grid *grid, int k, double gap,
                             vec *spent) {
  vec x = vec_load(grid->rate + k) * -gap;
#if LANES > 4
  /* With this many lanes, some can lie far past the cutoff, where the argument
   * would be out of range. */
  x = vec_at_least(x, -300);
#endif
  vec power;
  const vec rest = vec_exp_split(x, &power);
  *spent = (1 - power) - power * rest;
  return power + power * rest;
}

/* The fraction of each node from `k` on that is left after the time `gap`, and
 * the fraction that is `spent`, computed without cancellation. The nodes must
 * be live. */
VECTOR_INLINE vec node_decay(const etas_grid *grid, int k, double gap,
                             vec *spent) {
  return is_slow(grid, k, gap) ? slow_decay(grid, k, gap, spent)
                               : fast_decay(grid, k, gap, spent);
}

/* Whether any of the nodes from `k` keeps something over `gap`. */
VECTOR_INLINE int is_live(const etas_grid *grid, int k, double gap) {
  return k < grid->n && grid->rate[k] * gap < grid->cutoff;
}

/* The amounts of the nodes from `k` on in one row, including the events that
 * have just arrived. */
VECTOR_INLINE vec holding(const etas_state *state, int row, int k) {
  return vec_load(state->held[row] + k) + state->arrived[row];
}

VECTOR_INLINE void finish_step(etas_state *state, int n_rows, int n_live) {
  for (int k = n_live; k < state->n_live; k += LANES) {
    vec_store(state->held[0] + k, vec_fill(0));
    if (n_rows > 1) {
      vec_store(state->held[1] + k, vec_fill(0));
      vec_store(state->held[2] + k, vec_fill(0));
    }
  }
  state->arrived[0] = state->arrived[1] = state->arrived[2] = 0;
  state->n_live = n_live;
}

/* A jet whose every entry is still spread over the lanes. */
typedef struct {
  vec value, d_c, d_p, d_a, d_cc, d_cp, d_pp, d_ca, d_pa, d_aa;
} lane_jet;

VECTOR_INLINE lane_jet lanes_empty(void) {
  const vec zero = vec_fill(0);
  return (lane_jet){zero, zero, zero, zero, zero, zero, zero, zero, zero, zero};
}

/* Adds the nodes from `k`, which have these amounts in their three rows. */
VECTOR_INLINE void lanes_add(lane_jet *sum, const etas_grid *grid, int k,
                             vec held_0, vec held_1, vec held_2) {
  const vec weight = vec_load(grid->weight + k);
  const vec weight_c = vec_load(grid->d_c + k);
  const vec weight_p = vec_load(grid->d_p + k);
  sum->value += weight * held_0;
  sum->d_c += weight_c * held_0;
  sum->d_p += weight_p * held_0;
  sum->d_a += weight * held_1;
  sum->d_cc += vec_load(grid->d_cc + k) * held_0;
  sum->d_cp += vec_load(grid->d_cp + k) * held_0;
  sum->d_pp += vec_load(grid->d_pp + k) * held_0;
  sum->d_ca += weight_c * held_1;
  sum->d_pa += weight_p * held_1;
  sum->d_aa += weight * held_2;
}

VECTOR_INLINE jet lanes_total(const lane_jet *sum) {
  return (jet){
      .value = vec_sum(sum->value),
      .first = {vec_sum(sum->d_c), vec_sum(sum->d_p), vec_sum(sum->d_a)},
      .second = {vec_sum(sum->d_cc), vec_sum(sum->d_cp), vec_sum(sum->d_pp),
                 vec_sum(sum->d_ca), vec_sum(sum->d_pa), vec_sum(sum->d_aa)}};
}

/* The exponentials have loops of their own, in which the processor can overlap
 * them and their constants stay in registers. */
VECTOR_INLINE lane_jet step_lanes(const etas_grid *restrict grid,
                                  etas_state *restrict state, double gap) {
  double decays[GRID_MAX_NODES] LINE_ALIGNED;
  vec spent;
  int n_live = 0;
  for (; is_slow(grid, n_live, gap); n_live += LANES)
    vec_store(decays + n_live, slow_decay(grid, n_live, gap, &spent));
  for (; is_live(grid, n_live, gap); n_live += LANES)
    vec_store(decays + n_live, fast_decay(grid, n_live, gap, &spent));

  const vec arrived_0 = vec_fill(state->arrived[0]),
            arrived_1 = vec_fill(state->arrived[1]),
            arrived_2 = vec_fill(state->arrived[2]);
  lane_jet sum = lanes_empty();
  for (int k = 0; k < n_live; k += LANES) {
    const vec decay = vec_load(decays + k);
    const vec held_0 = (vec_load(state->held[0] + k) + arrived_0) * decay;
    const vec held_1 = (vec_load(state->held[1] + k) + arrived_1) * decay;
    const vec held_2 = (vec_load(state->held[2] + k) + arrived_2) * decay;
    vec_store(state->held[0] + k, held_0);
    vec_store(state->held[1] + k, held_1);
    vec_store(state->held[2] + k, held_2);
    lanes_add(&sum, grid, k, held_0, held_1, held_2);
  }
  finish_step(state, 3, n_live);
  return sum;
}

TARGET static void step_jet(const etas_grid *grid, etas_state *state,
                            double gap, jet *g) {
  const lane_jet sum = step_lanes(grid, state, gap);
  *g = lanes_total(&sum);
}

TARGET static void area_jet(const etas_grid *grid, const etas_state *state,
                            double gap, jet *area) {
  lane_jet sum = lanes_empty();
  for (int k = 0; k < grid->n; k += LANES) {
    vec spent = vec_fill(1);
    if (is_live(grid, k, gap))
      node_decay(grid, k, gap, &spent);
    const vec days = spent / vec_load(grid->rate + k);
    lanes_add(&sum, grid, k, holding(state, 0, k) * days,
              holding(state, 1, k) * days, holding(state, 2, k) * days);
  }
  *area = lanes_total(&sum);
}

TARGET static double step_area(const etas_grid *restrict grid,
                               etas_state *restrict state, double gap,
                               double *g) {
  const vec arrived = vec_fill(state->arrived[0]);
  vec value = vec_fill(0), area = vec_fill(0);
  int k = 0;
  for (; is_live(grid, k, gap); k += LANES) {
    vec spent;
    const vec before = vec_load(state->held[0] + k) + arrived;
    const vec after = before * node_decay(grid, k, gap, &spent);
    vec_store(state->held[0] + k, after);
    value += vec_load(grid->weight + k) * after;
    area += vec_load(grid->area + k) * (before * spent);
  }
  const int n_live = k;
  /* Faster nodes decay completely within the time `gap`. */
  for (; k < grid->n; k += LANES)
    area += vec_load(grid->area + k) * (vec_load(state->held[0] + k) + arrived);
  finish_step(state, 1, n_live);
  *g = vec_sum(value);
  return vec_sum(area);
}

TARGET static void step_spend(const etas_grid *restrict grid,
                              etas_state *restrict state, double gap,
                              double share, double *restrict total) {
  const vec arrived = vec_fill(state->arrived[0]);
  for (int k = 0; k < grid->n; k += LANES) {
    vec spent = vec_fill(1), decay = vec_fill(0);
    if (is_live(grid, k, gap))
      decay = node_decay(grid, k, gap, &spent);
    const vec before = vec_load(state->held[0] + k) + arrived;
    vec_store(state->held[0] + k, before * decay);
    vec_store(total + k, vec_load(total + k) + share * before * spent);
  }
  state->arrived[0] = 0;
}

TARGET static double held_rate(const etas_grid *grid, const etas_state *state,
                               const double *weight) {
  vec sum = vec_fill(0);
  for (int k = 0; k < grid->n; k += LANES)
    sum += vec_load(weight + k) * vec_load(state->held[0] + k);
  return vec_sum(sum);
}

#endif
