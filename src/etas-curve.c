/* The ETAS rate and its integral at given times, from one pass. */
#include "etas-direct.h"
#include "interrupt.h"

static const double coarse_tolerance = 1e-3;

/* A pass through the events in time order. */
typedef struct {
  const event_series *events;
  const etas_stepper *stepper;
  double alpha;
  etas_grid grid;
  etas_state state;
  ptrdiff_t next; /* the first event that is not yet in the state */
  double now;
  double rate, area; /* at K = 1 */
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
  pass->state.arrived[0] += exp(pass->alpha * pass->events->excess[pass->next]);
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

void etas_curve(const event_series *events, const etas_parameters *theta,
                const etas_stepper *stepper, const double *time, ptrdiff_t n,
                double *rate, double *cumulative) {
  if (n == 0)
    return;
  sweep pass;
  if (!sweep_begin(&pass, events, theta, stepper, time[n - 1],
                   ETAS_TOLERANCE)) {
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
      pass.rate = etas_direct_rate(events, theta, time[i]).value;
      pass.area =
          etas_direct_integral(events, theta, time[i], 0, events->n).value;
      R_CheckUserInterrupt();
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
