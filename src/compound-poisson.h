/* The distribution of the number of events in a Poisson number of clusters.
 * Sequences are indexed by a count, from 0 to n - 1. */
#ifndef AFTERSHOCK_COMPOUND_POISSON_H
#define AFTERSHOCK_COMPOUND_POISSON_H

#include <stddef.h>

/* `size` contains the probabilities of the cluster sizes, with size[0] = 0. The
 * probability of each count is `scaled` times the exponential of the value
 * returned, so that a large `mean` number of clusters does not underflow. */
double compound_poisson(const double *size, ptrdiff_t n, double mean,
                        double *scaled);

/* The sum of a[k] b[count - k] over k from 0 to `count`. */
double convolution_at(const double *a, const double *b, ptrdiff_t count);

#endif
