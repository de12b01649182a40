#include "omori.h"

#include "interrupt.h"
#include "power-law.h"

enum { OMORI_SHAPES = 2 };

likelihood omori_likelihood(const event_series *events,
                            const omori_parameters *theta) {
  likelihood_sums sums = {.mu = theta->mu, .K = theta->K};
  for (ptrdiff_t i = events->n_history; i < events->n; i++) {
    const jet g = power_jet(events->time[i], theta->c, theta->p);
    likelihood_add_event(&sums, &g, OMORI_SHAPES);
    poll_interrupt(i);
  }
  const power_tail tail = power_tail_at(events->start, theta->c, theta->p);
  const jet integral = power_integral_jet(&tail, events->end);
  return likelihood_finish(&sums, &integral, events->end - events->start,
                           OMORI_SHAPES);
}

double omori_value(const event_series *events, const omori_parameters *theta) {
  double sum = 0;
  for (ptrdiff_t i = events->n_history; i < events->n; i++) {
    const double log_g = -theta->p * log(events->time[i] + theta->c);
    sum += theta->mu > 0 ? log(theta->mu + theta->K * exp(log_g)) : log_g;
    poll_interrupt(i);
  }
  if (!(theta->mu > 0))
    sum += (double)(events->n - events->n_history) * log(theta->K);
  const power_tail tail = power_tail_at(events->start, theta->c, theta->p);
  return sum - theta->mu * (events->end - events->start) -
         theta->K * power_integral(&tail, events->end);
}

void omori_curve(const omori_parameters *theta, double start,
                 const double *time, ptrdiff_t n, double *rate,
                 double *cumulative) {
  const power_tail tail = power_tail_at(start, theta->c, theta->p);
  for (ptrdiff_t i = 0; i < n; i++) {
    rate[i] = theta->mu + theta->K * pow(time[i] + theta->c, -theta->p);
    cumulative[i] = theta->mu * (time[i] - start) +
                    theta->K * power_integral(&tail, time[i]);
    poll_interrupt(i);
  }
}

amplitudes omori_amplitudes(const event_series *events,
                            const omori_parameters *theta, int background,
                            double *work) {
  const double *time = events->time + events->n_history;
  const ptrdiff_t n = events->n - events->n_history;
  for (ptrdiff_t i = 0; i < n; i++) {
    work[i] = pow(time[i] + theta->c, -theta->p);
    poll_interrupt(i);
  }
  const power_tail tail = power_tail_at(events->start, theta->c, theta->p);
  return best_amplitudes(work, n, power_integral(&tail, events->end),
                         events->end - events->start, background);
}
