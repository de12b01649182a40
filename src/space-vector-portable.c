/* Two lanes, which every x86-64 and arm64 processor has. Elsewhere the compiler
 * splits them into plain numbers. */
#include "space-vector.h"

#define LANES 2
#define TARGET
#include "space-vector-body.h"

const space_loops *space_loops_portable(void) {
  return &loops;
}
