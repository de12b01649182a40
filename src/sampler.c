#include "sampler.h"

#include <R_ext/Utils.h>
#include <math.h>
#include <string.h>

/* point = centre + scale * factor * z */
static void displace(int d, const double *centre, const double *factor,
                     double scale, const double *z, double *point) {
  for (int i = 0; i < d; i++) {
    double sum = 0;
    for (int j = 0; j <= i; j++)
      sum += factor[i + d * j] * z[j];
    point[i] = centre[i] + scale * sum;
  }
}

/* The log density, up to an additive constant. */
static double component_log_density(int d, const double *centre,
                                    const double *factor, double df,
                                    const double *point) {
  double z[SAMPLER_MAX_DIMENSION], distance = 0, log_volume = 0;
  for (int i = 0; i < d; i++) {
    double rest = point[i] - centre[i];
    for (int j = 0; j < i; j++)
      rest -= factor[i + d * j] * z[j];
    z[i] = rest / factor[i + d * i];
    distance += z[i] * z[i];
    log_volume += log(factor[i + d * i]);
  }
  return -log_volume - (df + d) / 2 * log1p(distance / df);
}

static double jump_log_density(const sampler_moves *moves, int d,
                               const double *point) {
  double total = -INFINITY;
  for (int k = 0; k < moves->n_components; k++) {
    const double term =
        log(moves->weight[k]) + component_log_density(d, moves->centre + d * k,
                                                      moves->factor + d * d * k,
                                                      moves->df, point);
    total = fmax(total, term) + log1p(exp(-fabs(total - term)));
  }
  return total;
}

static int pick_component(const sampler_moves *moves, double uniform) {
  int k = 0;
  while (k + 1 < moves->n_components && uniform >= moves->weight[k])
    uniform -= moves->weight[k++];
  return k;
}

double sample_chain(const sampler_target *target, const sampler_moves *moves,
                    const sampler_noise *noise, const double *start,
                    ptrdiff_t n_kept, ptrdiff_t thin, double *kept) {
  const int d = target->dimension;
  const size_t size = (size_t)d * sizeof(double);
  double point[SAMPLER_MAX_DIMENSION], proposal[SAMPLER_MAX_DIMENSION] = {0};
  memcpy(point, start, size);
  double density = target->log_density(point, target->context);
  double n_jumps = 0, n_landed = 0;

  for (ptrdiff_t i = 0; i < n_kept * thin; i++) {
    const double *z = noise->normal + d * i, choice = noise->choice[i];
    const int jumps = choice < moves->jump_share;
    double correction = 0;
    if (jumps) {
      const int k = pick_component(moves, choice / moves->jump_share);
      displace(d, moves->centre + d * k, moves->factor + d * d * k,
               sqrt(moves->df / noise->chi_square[i]), z, proposal);
      correction = jump_log_density(moves, d, point) -
                   jump_log_density(moves, d, proposal);
    } else {
      /* The step size varies from the best scale for a normal target down to a
       * tenth of it. The small steps are for the narrow parts of a target that
       * is not normal. */
      const double place = (1 - choice) / (1 - moves->jump_share);
      displace(d, point, moves->walk_factor,
               2.38 / sqrt(d) * pow(0.1, place * place), z, proposal);
    }
    const double proposed = target->log_density(proposal, target->context);
    const int accepted =
        log(noise->accept[i]) < proposed - density + correction;
    if (accepted) {
      memcpy(point, proposal, size);
      density = proposed;
    }
    n_jumps += jumps;
    n_landed += jumps && accepted;
    if ((i + 1) % thin == 0)
      memcpy(kept + d * (i / thin), point, size);
    R_CheckUserInterrupt();
  }
  return n_landed / fmax(n_jumps, 1);
}
