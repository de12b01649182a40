/* Entry points of sampler.h and futures.h. */
#ifndef AFTERSHOCK_CALL_POSTERIOR_H
#define AFTERSHOCK_CALL_POSTERIOR_H

#include "call.h"

/* `target` is an R function of the point. `moves` and `noise` are lists with
 * the fields of their structs, and `size` is c(n_kept, thin). */
SEXP call_sample_chain(SEXP target, SEXP start, SEXP moves, SEXP noise,
                       SEXP size);

/* `plan` is a list with the fields of its struct; rows and edges count from 1.
 * `draws` has one column per simulated future: mu, K, c, p, alpha, the three of
 * gr_law, and main_excess. Each result has one column per future, and one row
 * per cell. */
SEXP call_simulate_futures(SEXP history, SEXP plan, SEXP draws);

/* clang-format off */
#define POSTERIOR_ENTRIES \
  ENTRY(sample_chain, 5) \
  ENTRY(simulate_futures, 3)
/* clang-format on */

#endif
