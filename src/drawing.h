/* Checks for interrupts in code that draws random numbers, between
 * GetRNGstate() and PutRNGstate(). Such a check can run R code or never return,
 * so the generator's state is handed back to R while it runs. */
#ifndef AFTERSHOCK_DRAWING_H
#define AFTERSHOCK_DRAWING_H

#include <R_ext/Random.h>
#include <R_ext/Utils.h>
#include <stddef.h>

static inline void pause_drawing(void) {
  PutRNGstate();
  R_CheckUserInterrupt();
  GetRNGstate();
}

/* For loops whose steps take nanoseconds. */
static inline void poll_while_drawing(ptrdiff_t step) {
  if ((step & 0xFFFF) == 0xFFFF)
    pause_drawing();
}

#endif
