#include "magnitude-classes.h"

#include "interrupt.h"

#include <math.h>
#include <stdint.h>

static const double per_unit = 1000; /* steps are whole thousandths */

static inline double weight_of(const magnitude_sample *sample, ptrdiff_t i) {
  return sample->weight ? sample->weight[i] : 1;
}

/* For x >= 0. A cast is far quicker than round() on baseline x86-64. */
static inline double nearest_whole(double x) {
  return (double)(int64_t)(x + 0.5);
}

static double common_divisor(double a, double b) {
  return b == 0 ? a : common_divisor(b, fmod(a, b));
}

magnitude_survey survey_magnitudes(const magnitude_sample *sample) {
  magnitude_survey survey = {.min = INFINITY, .max = -INFINITY};
  const double slack = sample->tolerance * per_unit;
  double anchor = NAN, step = 0, inverse_step = 0;
  int on_grid = 1;
  for (ptrdiff_t i = 0; i < sample->n; i++) {
    poll_interrupt(i);
    const double magnitude = sample->magnitude[i];
    if (isnan(magnitude)) {
      survey.n_missing += weight_of(sample, i);
      continue;
    }
    survey.n_known += weight_of(sample, i);
    survey.min = magnitude < survey.min ? magnitude : survey.min;
    survey.max = magnitude > survey.max ? magnitude : survey.max;
    if (!on_grid)
      continue;
    if (isnan(anchor))
      anchor = magnitude;
    const double distance = fabs(magnitude - anchor) * per_unit;
    if (!(distance < 1e12)) {
      on_grid = 0;
    } else if (fabs(distance - step * nearest_whole(distance * inverse_step)) >
               slack) {
      on_grid = fabs(distance - nearest_whole(distance)) <= slack;
      step = common_divisor(step, nearest_whole(distance));
      inverse_step = 1 / step;
    }
  }
  survey.step = on_grid ? step / per_unit : 0;
  return survey;
}

void count_classes(const magnitude_sample *sample, double lowest, double width,
                   ptrdiff_t n_classes, double *count) {
  const double edge = lowest - width / 2 - sample->tolerance;
  const double inverse_width = 1 / width;
  for (ptrdiff_t k = 0; k < n_classes; k++)
    count[k] = 0;
  for (ptrdiff_t i = 0; i < sample->n; i++) {
    const double position = (sample->magnitude[i] - edge) * inverse_width;
    if (position >= 0 && position < n_classes)
      count[(ptrdiff_t)position] += weight_of(sample, i);
    poll_interrupt(i);
  }
}

excess_moments magnitude_moments(const magnitude_sample *sample, double low,
                                 double high) {
  excess_moments moments = {.min = INFINITY, .max = -INFINITY};
  double sum = 0, sum_of_squares = 0;
  for (ptrdiff_t i = 0; i < sample->n; i++) {
    const double excess = sample->magnitude[i] - low;
    const double weight = weight_of(sample, i);
    if (weight > 0 && excess >= -sample->tolerance &&
        excess <= high - low + sample->tolerance) {
      moments.n += weight;
      sum += weight * excess;
      sum_of_squares += weight * excess * excess;
      moments.min = excess < moments.min ? excess : moments.min;
      moments.max = excess > moments.max ? excess : moments.max;
    }
    poll_interrupt(i);
  }
  moments.mean = sum / moments.n;
  moments.variance = sum_of_squares / moments.n - moments.mean * moments.mean;
  return moments;
}
