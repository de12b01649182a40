/* Four lanes. These functions run only if the processor has them. */
#include "space-vector.h"

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)

#define LANES 4
#define TARGET __attribute__((target("avx2,fma")))
#include "space-vector-body.h"

const space_loops *space_loops_avx2(void) {
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")
             ? &loops
             : NULL;
}

#else

const space_loops *space_loops_avx2(void) {
  return NULL;
}

#endif
