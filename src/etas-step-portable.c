/* The step in plain C, for every platform. */
#include "etas-step.h"

#include <math.h>

typedef double vec;
#define LANES 1
#define TARGET
#define vec_fill(x) (x)
#define vec_load(from) (*(from))
#define vec_store(to, x) (*(to) = (x))
#define vec_sum(x) (x)
#define vec_exp(x) exp(x)

/* exp(x), and 1 - exp(x) without cancellation. */
static inline vec vec_exp_complement(vec x, vec *complement) {
  if (x > -0.5) {
    *complement = -expm1(x);
    return 1 - *complement;
  }
  const double value = exp(x);
  *complement = 1 - value;
  return value;
}

#include "etas-step-body.h"

const etas_stepper *etas_stepper_portable(void) {
  return &stepper;
}
