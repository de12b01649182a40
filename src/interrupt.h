/* An interrupt leaves by a long jump, so code that checks for one must keep its
 * memory on the stack, or get it from R_alloc(). */
#ifndef AFTERSHOCK_INTERRUPT_H
#define AFTERSHOCK_INTERRUPT_H

#include <R_ext/Utils.h>
#include <stddef.h>

/* For loops whose steps take nanoseconds. */
static inline void poll_interrupt(ptrdiff_t step) {
  if ((step & 0xFFFF) == 0xFFFF)
    R_CheckUserInterrupt();
}

#endif
