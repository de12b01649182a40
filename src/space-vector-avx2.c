/* Four lanes. These functions run only if the processor has them. */
#include "space-vector.h"

#include "vector-support.h"

#if VECTOR_AVX2

#define LANES 4
#define TARGET TARGET_AVX2
#include "space-vector-body.h"

const space_loops *space_loops_avx2(void) {
  return has_avx2() ? &loops : NULL;
}

#else

const space_loops *space_loops_avx2(void) {
  return NULL;
}

#endif
