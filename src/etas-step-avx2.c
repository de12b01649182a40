/* The ETAS steps of etas-step.h, on four nodes at once, with AVX2. */
#include "etas-step.h"
#include "vector-support.h"

#if VECTOR_AVX2
#define LANES 4
#define TARGET TARGET_AVX2
#include "etas-step-table.h"
#endif

const etas_stepper *etas_stepper_avx2(void) {
#if VECTOR_AVX2
  if (has_avx2())
    return &stepper;
#endif
  return NULL;
}
