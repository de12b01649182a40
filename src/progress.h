/* How a long loop reports its progress. A report may exit by a long jump, as an
 * interrupt does. */
#ifndef AFTERSHOCK_PROGRESS_H
#define AFTERSHOCK_PROGRESS_H

#include <R_ext/Utils.h>

typedef struct {
  void (*report)(void *context, int n_done);
  void *context;
} progress;

/* For loops whose steps take microseconds. */
static inline void poll_progress(const progress *bar, int n_done) {
  if ((n_done & 0x3F) == 0x3F)
    R_CheckUserInterrupt();
  if ((n_done & 0xFFF) == 0xFFF)
    bar->report(bar->context, n_done);
}

#endif
