/* The ETAS steps of etas-step.h, on eight nodes at once, with AVX-512. */
#include "etas-step.h"
#include "vector-support.h"

#if VECTOR_AVX512
#define LANES 8
#define TARGET TARGET_AVX512
#include "etas-step-table.h"
#endif

const etas_stepper *etas_stepper_avx512(void) {
#if VECTOR_AVX512
  if (has_avx512())
    return &stepper;
#endif
  return NULL;
}
