#include "likelihood.h"

#include "interrupt.h"

void likelihood_merge(likelihood_sums *sums, const likelihood_sums *part) {
  sums->log_rate += part->log_rate;
  sums->inverse_rate += part->inverse_rate;
  jet_add(&sums->relative, 1, &part->relative, MAX_SHAPES);
  for (int j = 0; j < MAX_PARAMETERS; j++)
    for (int k = 0; k <= j; k++)
      sums->outer[j][k] += part->outer[j][k];
}

likelihood likelihood_finish(const likelihood_sums *sums, const jet *integral,
                             double duration, int n_shapes) {
  jet net = sums->relative;
  jet_add(&net, -1, integral, n_shapes);

  likelihood result = {.n_parameters = 2 + n_shapes};
  result.value =
      sums->log_rate - sums->mu * duration - sums->K * integral->value;
  result.gradient[0] = sums->inverse_rate - duration;
  result.gradient[1] = net.value;
  for (int j = 0, pair = 0; j < n_shapes; j++) {
    result.gradient[2 + j] = sums->K * net.first[j];
    result.hessian[2 + j][1] = net.first[j];
    for (int k = 0; k <= j; k++)
      result.hessian[2 + j][2 + k] = sums->K * net.second[pair++];
  }
  for (int j = 0; j < result.n_parameters; j++)
    for (int k = 0; k <= j; k++) {
      result.hessian[j][k] -= sums->outer[j][k];
      result.hessian[k][j] = result.hessian[j][k];
    }
  return result;
}

/* At the best amplitudes the expected count is n, which leaves one unknown: the
 * background's share of it. The likelihood is concave in that share. It stays
 * off 0 and 1, where the other parameters would have no gradient to follow. */
static double background_share(const double *g, ptrdiff_t n, double scale) {
  double low = 0.001, high = 0.999, share = 0.5;
  for (int iteration = 0; iteration < 20; iteration++) {
    double slope = 0, curvature = 0;
    for (ptrdiff_t i = 0; i < n; i++) {
      const double density = g[i] * scale;
      const double score = (1 - density) / (share + (1 - share) * density);
      slope += score;
      curvature += score * score;
      poll_interrupt(i);
    }
    if (slope > 0)
      low = share;
    else
      high = share;
    double next = share + slope / curvature;
    if (!(next > low && next < high))
      next = (low + high) / 2;
    const double step = fabs(next - share);
    share = next;
    if (step < 0.002)
      break;
  }
  return share;
}

amplitudes best_amplitudes(const double *g, ptrdiff_t n, double integral,
                           double duration, int background) {
  const double share =
      background ? background_share(g, n, duration / integral) : 0;
  amplitudes best = {.mu = share * n / duration,
                     .K = (1 - share) * n / integral,
                     .loglik = -(double)n};
  for (ptrdiff_t i = 0; i < n; i++) {
    best.loglik += log(best.mu + best.K * g[i]);
    poll_interrupt(i);
  }
  return best;
}
