#include "etas.h"

#include "interrupt.h"
#include "power-law.h"

enum { ETAS_SHAPES = 3 };

static const double fine_tolerance = 1e-11, coarse_tolerance = 1e-3;

/* Adds an event's term to `sum`, given the jet in c and p of its kernel. */
static inline void add_source(jet *sum, const jet *kernel, double productivity,
                              double excess) {
  const double weighted = productivity * excess;
  jet_add(sum, productivity, kernel, 2);
  sum->first[D_ALPHA] += weighted * kernel->value;
  sum->second[D_C_ALPHA] += weighted * kernel->first[D_C];
  sum->second[D_P_ALPHA] += weighted * kernel->first[D_P];
  sum->second[D_ALPHA_ALPHA] += weighted * excess * kernel->value;
}

/* The triggered rate at time `t` and K = 1, summed over all earlier events. */
static jet direct_rate(const event_series *events, const etas_parameters *theta,
                       double t) {
  jet sum = {0};
  for (ptrdiff_t i = 0; i < events->n && events->time[i] < t; i++) {
    const jet kernel = power_jet(t - events->time[i], theta->c, theta->p);
    const double excess = events->excess[i];
    add_source(&sum, &kernel, exp(theta->alpha * excess), excess);
  }
  R_CheckUserInterrupt();
  return sum;
}

/* Its integral from the window's start to `t`. History contributes only from
 * that start on, which Utsu et al. (1995) eq. 28 overlooks. */
static jet direct_integral(const event_series *events,
                           const etas_parameters *theta, double t) {
  const power_tail whole = power_tail_at(0, theta->c, theta->p);
  jet sum = {0};
  for (ptrdiff_t i = 0; i < events->n && events->time[i] < t; i++) {
    const double time = events->time[i], excess = events->excess[i];
    const power_tail tail =
        time < events->start
            ? power_tail_at(events->start - time, theta->c, theta->p)
            : whole;
    const jet kernel = power_integral_jet(&tail, t - time);
    add_source(&sum, &kernel, exp(theta->alpha * excess), excess);
    poll_interrupt(i);
  }
  return sum;
}

/* A pass through the events in time order. */
typedef struct {
  const event_series *events;
  const etas_stepper *stepper;
  double alpha;
  etas_grid grid;
  etas_state state;
  ptrdiff_t next; /* the first event that is not yet in the state */
  double now;
  double rate, area; /* at K = 1; kept by sweep_to() alone */
} sweep;

static int sweep_begin(sweep *pass, const event_series *events,
                       const etas_parameters *theta,
                       const etas_stepper *stepper, double last_time,
                       double tolerance) {
  pass->events = events;
  pass->stepper = stepper;
  pass->alpha = theta->alpha;
  pass->state = (etas_state){.n_live = 0};
  pass->next = 0;
  pass->now = events->n_history > 0 ? events->time[0] : events->start;
  pass->rate = pass->area = 0;
  return etas_grid_build(&pass->grid, theta->c, theta->p, last_time - pass->now,
                         tolerance);
}

static inline void sweep_take_event(sweep *pass) {
  const double excess = pass->events->excess[pass->next];
  const double productivity = exp(pass->alpha * excess);
  pass->state.arrived[0] += productivity;
  pass->state.arrived[1] += productivity * excess;
  pass->state.arrived[2] += productivity * excess * excess;
  poll_interrupt(pass->next++);
}

static inline void sweep_decay(sweep *pass, double t) {
  if (t > pass->now) {
    pass->area += pass->stepper->area(&pass->grid, &pass->state, t - pass->now,
                                      &pass->rate);
    pass->now = t;
  }
}

static inline void sweep_to(sweep *pass, double t) {
  const event_series *events = pass->events;
  while (pass->next < events->n && events->time[pass->next] < t) {
    sweep_decay(pass, events->time[pass->next]);
    sweep_take_event(pass);
  }
  sweep_decay(pass, t);
}

static void sweep_history(sweep *pass) {
  sweep_to(pass, pass->events->start);
  pass->area = 0;
}

likelihood etas_likelihood(const event_series *events,
                           const etas_parameters *theta,
                           const etas_stepper *stepper) {
  likelihood_sums sums = {.mu = theta->mu, .K = theta->K};
  sweep pass;
  if (!sweep_begin(&pass, events, theta, stepper, events->end, fine_tolerance))
    return (likelihood){.n_parameters = 2 + ETAS_SHAPES, .value = NAN};

  /* Events of equal time share the jet from before the first of them. */
  jet g = {0};
  for (ptrdiff_t i = 0; i < events->n; i++) {
    const double t = events->time[i];
    if (t > pass.now) {
      if (stepper)
        stepper->jet(&pass.grid, &pass.state, t - pass.now, &g);
      else
        g = direct_rate(events, theta, t);
      pass.now = t;
    }
    if (i >= events->n_history)
      likelihood_add_event(&sums, &g, ETAS_SHAPES);
    sweep_take_event(&pass);
  }
  const jet integral = direct_integral(events, theta, events->end);
  return likelihood_finish(&sums, &integral, events->end - events->start,
                           ETAS_SHAPES);
}

void etas_curve(const event_series *events, const etas_parameters *theta,
                const etas_stepper *stepper, const double *time, ptrdiff_t n,
                double *rate, double *cumulative) {
  if (n == 0)
    return;
  sweep pass;
  if (!sweep_begin(&pass, events, theta, stepper, time[n - 1],
                   fine_tolerance)) {
    for (ptrdiff_t i = 0; i < n; i++)
      rate[i] = cumulative[i] = NAN;
    return;
  }
  if (stepper)
    sweep_history(&pass);
  for (ptrdiff_t i = 0; i < n; i++) {
    if (stepper) {
      sweep_to(&pass, time[i]);
    } else {
      pass.rate = direct_rate(events, theta, time[i]).value;
      pass.area = direct_integral(events, theta, time[i]).value;
    }
    rate[i] = theta->mu + theta->K * pass.rate;
    cumulative[i] =
        theta->mu * (time[i] - events->start) + theta->K * pass.area;
    poll_interrupt(i);
  }
}

amplitudes etas_amplitudes(const event_series *events,
                           const etas_parameters *theta,
                           const etas_stepper *stepper, int background,
                           double *work) {
  sweep pass;
  if (!sweep_begin(&pass, events, theta,
                   stepper ? stepper : etas_stepper_portable(), events->end,
                   coarse_tolerance))
    return (amplitudes){NAN, NAN, NAN};
  sweep_history(&pass);
  const ptrdiff_t n = events->n - events->n_history;
  for (ptrdiff_t i = 0; i < n; i++) {
    sweep_to(&pass, events->time[events->n_history + i]);
    work[i] = pass.rate;
  }
  sweep_to(&pass, events->end);
  return best_amplitudes(work, n, pass.area, events->end - events->start,
                         background);
}
