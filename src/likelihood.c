#include "likelihood.h"

#include "jet-math.h"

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

void likelihood_add_chained(likelihood *sum, double weight, const jet *outer,
                            const likelihood *inner) {
  const int n = inner->n_parameters;
  const jet f = jet_line(0, weight, *outer);
  sum->value += f.value;
  for (int j = 0; j < n; j++) {
    const double slope = inner->gradient[j];
    sum->gradient[j] += f.first[0] * slope;
    for (int k = 0; k < n; k++)
      sum->hessian[j][k] += f.first[0] * inner->hessian[j][k] +
                            f.second[0] * slope * inner->gradient[k];
    sum->hessian[n][j] = sum->hessian[j][n] += f.second[1] * slope;
    sum->hessian[n + 1][j] = sum->hessian[j][n + 1] += f.second[3] * slope;
  }
  sum->gradient[n] += f.first[1];
  sum->gradient[n + 1] += f.first[2];
  sum->hessian[n][n] += f.second[2];
  sum->hessian[n + 1][n] = sum->hessian[n][n + 1] += f.second[4];
  sum->hessian[n + 1][n + 1] += f.second[5];
}

likelihood linear_rate(double mu, double duration, double K, const jet *g) {
  likelihood rate = {.n_parameters = MAX_PARAMETERS,
                     .value = mu * duration + K * g->value,
                     .gradient = {duration, g->value}};
  for (int j = 0, pair = 0; j < MAX_SHAPES; j++) {
    rate.gradient[2 + j] = K * g->first[j];
    rate.hessian[1][2 + j] = rate.hessian[2 + j][1] = g->first[j];
    for (int k = 0; k <= j; k++)
      rate.hessian[2 + k][2 + j] = rate.hessian[2 + j][2 + k] =
          K * g->second[pair++];
  }
  return rate;
}

/* At the best amplitudes the expected count is n, which leaves one unknown: the
 * background's share of it. The likelihood is concave in that share. The share
 * is kept away from 0 and 1, where the other parameters would have no gradient
 * to follow. */
static double background_share(const double *g, ptrdiff_t n, double scale) {
  double low = 0.001, high = 0.999, share = 0.5;
  for (int iteration = 0; iteration < 20; iteration++) {
    double slope = 0, curvature = 0;
    for (ptrdiff_t i = 0; i < n; i++) {
      const double density = g[i] * scale;
      const double score = (1 - density) / (share + (1 - share) * density);
      slope += score;
      curvature += score * score;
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

amplitudes sampled_amplitudes(const double *g, ptrdiff_t n_sampled, ptrdiff_t n,
                              double integral, double duration) {
  const double share = background_share(g, n_sampled, duration / integral);
  const double mu = share * n / duration, K = (1 - share) * n / integral;
  log_sum log_rate = LOG_SUM_EMPTY;
  for (ptrdiff_t i = 0; i < n_sampled; i++)
    log_sum_add(&log_rate, mu + K * g[i]);
  return (amplitudes){mu, K, n * (log_sum_value(&log_rate) / n_sampled - 1)};
}
