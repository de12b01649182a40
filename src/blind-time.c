/* With N = rate * duration, and q the fraction of events above a magnitude, the
 * recorded rate above that magnitude is (1 - exp(-N q)) / duration. */
#include "blind-time.h"

#include "interrupt.h"
#include "jet-math.h"
#include "power-law.h"

#include <R_ext/Memory.h>

enum { RATE, BETA, DURATION };

/* (1 - exp(-x)) / x, which stays exact as the duration goes to 0. */
static jet recorded_share(jet x) {
  double moment[3];
  exponential_moments(-x.value, moment);
  return jet_of(x, moment[0], -moment[1], moment[2]);
}

jet blind_rate(const blind_time *blind, double rate) {
  const jet all = jet_variable(rate, RATE);
  const jet duration = jet_variable(blind->duration, DURATION);
  return jet_times(all, recorded_share(jet_times(all, duration)));
}

jet blind_log_rate(const blind_time *blind, double rate, double excess) {
  const jet all = jet_variable(rate, RATE);
  const jet beta = jet_variable(blind->beta, BETA);
  const jet log_above = jet_line(0, blind->lowest - excess, beta);
  /* The expected number of events in or above this bin within one blind
   * time. */
  const jet rivals =
      jet_times(jet_times(all, jet_variable(blind->duration, DURATION)),
                jet_exp(log_above));
  const jet result = jet_plus(jet_plus(jet_log(all), 1, log_above), -1, rivals);
  if (blind->width == 0)
    return jet_plus(result, 1, jet_log(beta));

  /* Only some of the other events in the same bin are larger than this one. */
  const jet in_class =
      jet_line(1, -1, jet_exp(jet_line(0, -blind->width, beta)));
  const jet peers = jet_times(rivals, in_class);
  return jet_plus(jet_plus(result, 1, peers), 1,
                  jet_log(jet_times(in_class, recorded_share(peers))));
}

void blind_survivors(const double *time, const double *magnitude, ptrdiff_t n,
                     double duration, double *recorded) {
  /* Earlier events that no later one has exceeded, the largest first. */
  ptrdiff_t *rivals = (ptrdiff_t *)R_alloc((size_t)n + 1, sizeof(ptrdiff_t));
  ptrdiff_t n_rivals = 0;
  for (ptrdiff_t i = 0; i < n; i++) {
    while (n_rivals > 0 && magnitude[rivals[n_rivals - 1]] <= magnitude[i])
      n_rivals--;
    recorded[i] =
        n_rivals == 0 || time[i] - time[rivals[n_rivals - 1]] >= duration;
    rivals[n_rivals++] = i;
    poll_interrupt(i);
  }
}
