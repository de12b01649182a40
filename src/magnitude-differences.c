#include "magnitude-differences.h"

#include "interrupt.h"

#include <R_ext/Memory.h>
#include <math.h>

/* How many of the `n` records, whose magnitudes fall, reach `wanted`. */
static ptrdiff_t count_reaching(const double *magnitude,
                                const ptrdiff_t *record, ptrdiff_t n,
                                double wanted) {
  ptrdiff_t low = 0, high = n;
  while (low < high) {
    const ptrdiff_t middle = low + (high - low) / 2;
    if (magnitude[record[middle]] >= wanted)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* An event can end a pair only if it is larger than all the events between the
 * two. Going back in time, such record events form a stack, with the nearest
 * and smallest on top. */
void positive_differences(const magnitude_sample *sample, double least,
                          int next_only, double *size, double *sum) {
  const double *magnitude = sample->magnitude;
  ptrdiff_t *record =
      (ptrdiff_t *)R_alloc(next_only ? 1 : (size_t)sample->n, sizeof *record);
  ptrdiff_t n_records = 0;
  for (ptrdiff_t i = sample->n - 1; i >= 0; i--) {
    size[i] = sum[i] = 0;
    const double wanted = magnitude[i] + least;
    const ptrdiff_t n_reaching = count_reaching(magnitude, record, n_records,
                                                wanted - sample->tolerance);
    if (n_reaching > 0) {
      const ptrdiff_t end = record[n_reaching - 1];
      size[end] += 1;
      sum[end] += fmax(magnitude[end] - wanted, 0);
    }
    while (n_records > 0 &&
           (next_only || magnitude[record[n_records - 1]] <= magnitude[i]))
      n_records--;
    record[n_records++] = i;
    poll_interrupt(i);
  }
}
