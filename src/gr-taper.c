#include "gr-taper.h"

#include "interrupt.h"

#include <math.h>

/* The log of the integral of (1 - s) exp(-z s) over (0, 1). */
static double log_unit_tail(double z) {
  if (z < -40)
    return -z - 2 * log(-z);
  if (fabs(z) > 0.01)
    return log((z + expm1(-z)) / (z * z));
  return log(0.5 - z * (1. / 6 - z * (1. / 24 - z * (1. / 120 - z / 720))));
}

double taper_log_tail(const gr_law *law, double excess) {
  const double room = law->range - excess;
  if (room <= 0)
    return -INFINITY;
  return 2 * log(room) - law->beta * excess + log_unit_tail(law->beta * room);
}

static double log_mass(const gr_law *law, double excess) {
  if (law->width == 0)
    return log(law->range - excess) - law->beta * excess;
  const double from = taper_log_tail(law, excess);
  return from + log(-expm1(taper_log_tail(law, excess + law->width) - from));
}

double taper_log_masses(const gr_law *law, const magnitude_sample *sample) {
  double sum = 0;
  for (ptrdiff_t i = 0; i < sample->n; i++) {
    sum += (sample->weight ? sample->weight[i] : 1) *
           log_mass(law, sample->magnitude[i]);
    poll_interrupt(i);
  }
  return sum;
}
