/* The ETAS steps of etas-step.h, on two nodes at once, for every platform. */
#define LANES 2
#define TARGET
#include "etas-step-table.h"

const etas_stepper *etas_stepper_portable(void) {
  return &stepper;
}
