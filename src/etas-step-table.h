/* The stepper of one vector width. Its arithmetic is written once, and compiled
 * by each file that defines LANES and TARGET for vector-math.h. */
#include "etas-block-body.h"
#include "etas-step-body.h"

static const etas_stepper stepper = {.jet = step_jet,
                                     .area = step_area,
                                     .area_jet = area_jet,
                                     .spend = step_spend,
                                     .rate = held_rate,
                                     .gather = gather_block,
                                     .score = score_block};
