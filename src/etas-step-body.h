/* The arithmetic of a step, written once and compiled for each vector width.
 * The including file defines the type `vec` of LANES doubles, the function
 * attribute TARGET, and vec_fill(), vec_load(), vec_store(), vec_sum(),
 * vec_exp() and vec_exp_complement(). */

static inline void finish_step(etas_state *state, int n_rows, int n_live) {
  for (int row = 0; row < n_rows; row++) {
    for (int k = n_live; k < state->n_live; k++)
      state->held[row][k] = 0;
    state->arrived[row] = 0;
  }
  state->n_live = n_live;
}

/* A jet whose every entry is still spread over the lanes. */
typedef struct {
  vec value, d_c, d_p, d_a, d_cc, d_cp, d_pp, d_ca, d_pa, d_aa;
} lane_jet;

TARGET static inline lane_jet lanes_empty(void) {
  const vec zero = vec_fill(0);
  return (lane_jet){zero, zero, zero, zero, zero, zero, zero, zero, zero, zero};
}

/* Adds the nodes from `k`, which hold these amounts in their three rows. */
TARGET static inline void lanes_add(lane_jet *sum, const etas_grid *grid, int k,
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

TARGET static inline jet lanes_total(const lane_jet *sum) {
  return (jet){
      .value = vec_sum(sum->value),
      .first = {vec_sum(sum->d_c), vec_sum(sum->d_p), vec_sum(sum->d_a)},
      .second = {vec_sum(sum->d_cc), vec_sum(sum->d_cp), vec_sum(sum->d_pp),
                 vec_sum(sum->d_ca), vec_sum(sum->d_pa), vec_sum(sum->d_aa)}};
}

TARGET static void step_jet(const etas_grid *grid, etas_state *state,
                            double gap, jet *g) {
  const vec arrived_0 = vec_fill(state->arrived[0]),
            arrived_1 = vec_fill(state->arrived[1]),
            arrived_2 = vec_fill(state->arrived[2]);
  lane_jet sum = lanes_empty();
  const double fastest = grid->cutoff / gap;
  int k = 0;
  for (; k < grid->n && grid->rate[k] < fastest; k += LANES) {
    const vec decay = vec_exp(vec_load(grid->rate + k) * vec_fill(-gap));
    const vec held_0 = (vec_load(state->held[0] + k) + arrived_0) * decay;
    const vec held_1 = (vec_load(state->held[1] + k) + arrived_1) * decay;
    const vec held_2 = (vec_load(state->held[2] + k) + arrived_2) * decay;
    vec_store(state->held[0] + k, held_0);
    vec_store(state->held[1] + k, held_1);
    vec_store(state->held[2] + k, held_2);
    lanes_add(&sum, grid, k, held_0, held_1, held_2);
  }
  finish_step(state, 3, k);
  *g = lanes_total(&sum);
}

TARGET static void area_jet(const etas_grid *grid, const etas_state *state,
                            double gap, jet *area) {
  const vec arrived_0 = vec_fill(state->arrived[0]),
            arrived_1 = vec_fill(state->arrived[1]),
            arrived_2 = vec_fill(state->arrived[2]);
  lane_jet sum = lanes_empty();
  const double fastest = grid->cutoff / gap;
  for (int k = 0; k < grid->n; k += LANES) {
    const vec rate = vec_load(grid->rate + k);
    vec spent = vec_fill(1);
    if (grid->rate[k] < fastest)
      vec_exp_complement(rate * vec_fill(-gap), &spent);
    const vec days = spent / rate;
    lanes_add(&sum, grid, k, (vec_load(state->held[0] + k) + arrived_0) * days,
              (vec_load(state->held[1] + k) + arrived_1) * days,
              (vec_load(state->held[2] + k) + arrived_2) * days);
  }
  *area = lanes_total(&sum);
}

TARGET static double step_area(const etas_grid *grid, etas_state *state,
                               double gap, double *g) {
  const vec arrived = vec_fill(state->arrived[0]);
  vec value = vec_fill(0), area = vec_fill(0);
  const double fastest = grid->cutoff / gap;
  int k = 0;
  for (; k < grid->n && grid->rate[k] < fastest; k += LANES) {
    vec spent;
    const vec decay =
        vec_exp_complement(vec_load(grid->rate + k) * vec_fill(-gap), &spent);
    const vec before = vec_load(state->held[0] + k) + arrived;
    vec_store(state->held[0] + k, before * decay);
    value += vec_load(grid->weight + k) * (before * decay);
    area += vec_load(grid->area + k) * (before * spent);
  }
  const int n_live = k;
  /* Faster nodes spend all that they hold within the gap. */
  for (; k < grid->n; k += LANES)
    area += vec_load(grid->area + k) * (vec_load(state->held[0] + k) + arrived);
  finish_step(state, 1, n_live);
  *g = vec_sum(value);
  return vec_sum(area);
}

TARGET static void gather(const etas_grid *grid, etas_state *state,
                          double lag) {
  const vec arrived_0 = vec_fill(state->arrived[0]),
            arrived_1 = vec_fill(state->arrived[1]),
            arrived_2 = vec_fill(state->arrived[2]);
  for (int k = 0; k < grid->n && grid->rate[k] * lag < grid->cutoff;
       k += LANES) {
    const vec decay = vec_exp(vec_load(grid->rate + k) * vec_fill(-lag));
    vec_store(state->held[0] + k,
              vec_load(state->held[0] + k) + arrived_0 * decay);
    vec_store(state->held[1] + k,
              vec_load(state->held[1] + k) + arrived_1 * decay);
    vec_store(state->held[2] + k,
              vec_load(state->held[2] + k) + arrived_2 * decay);
  }
  state->arrived[0] = state->arrived[1] = state->arrived[2] = 0;
}

static const etas_stepper stepper = {step_jet, step_area, area_jet, gather};
