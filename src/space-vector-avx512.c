/* Eight lanes. These functions run only if the processor has them. */
#include "space-vector.h"

#include "vector-support.h"

#if VECTOR_AVX512

#define LANES 8
#define TARGET TARGET_AVX512
#include "space-vector-body.h"

const space_loops *space_loops_avx512(void) {
  return has_avx512() ? &loops : NULL;
}

#else

const space_loops *space_loops_avx512(void) {
  return NULL;
}

#endif
