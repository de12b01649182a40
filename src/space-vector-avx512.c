/* Eight lanes. These functions run only if the processor has them. */
#include "space-vector.h"

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)

#define LANES 8
#define TARGET __attribute__((target("avx512f,avx512dq")))
#include "space-vector-body.h"

const space_loops *space_loops_avx512(void) {
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")
             ? &loops
             : NULL;
}

#else

const space_loops *space_loops_avx512(void) {
  return NULL;
}

#endif
