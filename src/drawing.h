/* For code that draws random numbers, between GetRNGstate() and PutRNGstate().
 * A check for an interrupt can run R code or never return, so the generator's
 * state is handed back to R while it runs. */
#ifndef AFTERSHOCK_DRAWING_H
#define AFTERSHOCK_DRAWING_H

#include <R_ext/Random.h>
#include <R_ext/Utils.h>
#include <math.h>
#include <stddef.h>

/* One uniform draw has only 32 bits, which would give equal times in a large
 * catalogue. */
static inline double fine_uniform(void) {
  const double coarse = floor(unif_rand() * 0x1p20);
  return (coarse + unif_rand()) * 0x1p-20;
}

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
