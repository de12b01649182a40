#include "events-survey.h"

#include "interrupt.h"

#include <R_ext/Memory.h>
#include <Rmath.h>
#include <limits.h>
#include <math.h>
#include <stdint.h>

threshold_survey survey_threshold(const double *magnitude, ptrdiff_t n,
                                  ptrdiff_t n_history, double lowest) {
  threshold_survey survey = {.largest = -INFINITY};
  for (ptrdiff_t i = 0; i < n; i++) {
    survey.n_reaching += magnitude[i] >= lowest;
    if (i >= n_history) {
      survey.n_missing += isnan(magnitude[i]) != 0;
      if (magnitude[i] > survey.largest)
        survey.largest = magnitude[i];
    }
  }
  return survey;
}

/* Every row is written and only some are kept, because a branch here would be
 * unpredictable, and so slow. */
void reaching_rows(const double *magnitude, ptrdiff_t n_reaching, double lowest,
                   int *row) {
  for (int i = 0, n_kept = 0; n_kept < n_reaching; i++) {
    row[n_kept] = i + 1;
    n_kept += magnitude[i] >= lowest;
  }
}

gap_survey survey_gaps(const double *time, ptrdiff_t n) {
  gap_survey survey = {0, 0};
  for (ptrdiff_t i = 1; i < n; i++) {
    const double gap = time[i] - time[i - 1];
    survey.n_tied += gap == 0;
    /* A cast is far quicker than round() on baseline x86-64. */
    if (gap >= 0 && gap < 1e15)
      survey.n_fractional += fabs(gap - (double)(int64_t)(gap + 0.5)) >= 1e-7;
  }
  return survey;
}

lowest_counts count_lowest(const double *excess, ptrdiff_t n, double width,
                           double tolerance) {
  ptrdiff_t n_above = 0, n_rest = 0;
  double sum = 0;
  for (ptrdiff_t i = 0; i < n; i++) {
    const int above = excess[i] >= width - tolerance;
    n_above += above;
    n_rest += excess[i] >= 2 * width - tolerance;
    sum += above * (excess[i] - width);
  }
  return (lowest_counts){n - n_above, n_above - n_rest, n_rest, sum / n_above};
}

enum { RUN = 10 };

/* Reorders `x`. */
static double median(double *x, int n) {
  rPsort(x, n, n / 2);
  double below = n % 2 == 1 ? x[n / 2] : x[0];
  for (int i = 0; i < n / 2; i++)
    below = x[i] > below ? x[i] : below;
  return (below + x[n / 2]) / 2;
}

/* A mean that is higher by d stands for exp(d / usual) times as many events.
 * Short runs come last, so they overrule the long ones that contain them. */
double missed_in_spells(const double *excess, ptrdiff_t n, double bin) {
  if (n < 2 * RUN || n / RUN >= INT_MAX)
    return 0;
  const int n_runs = (int)(n / RUN);
  double *total = (double *)R_alloc((size_t)n_runs + 1, sizeof(double));
  double *work = (double *)R_alloc((size_t)n_runs, sizeof(double));
  total[0] = 0;
  for (int run = 0; run < n_runs; run++, excess += RUN) {
    double sum = 0;
    for (int i = 0; i < RUN; i++)
      sum += excess[i];
    work[run] = sum / RUN + bin / 2;
    total[run + 1] = total[run] + work[run];
  }
  const double usual = fmax(median(work, n_runs), 0.05);

  double *stands_for = work;
  for (int run = 0; run < n_runs; run++)
    stands_for[run] = 1;
  int longest = 1;
  while (longest <= n_runs / 4)
    longest *= 2;
  for (int size = longest; size >= 1; size /= 2) {
    const double count = (double)RUN * size;
    /* A mean up to this one can be explained by chance, so most runs need no
     * test. */
    double explained = 1.4 * usual;
    for (int first = 0; first <= n_runs - size; first += size) {
      const double mean = (total[first + size] - total[first]) / size;
      poll_interrupt(first / size);
      if (!(mean > explained))
        continue;
      if (pgamma(mean, count, usual / count, 0, 0) >= 1e-3 / n_runs) {
        explained = mean;
        continue;
      }
      const double factor = exp(mean / usual - 1);
      for (int run = first; run < first + size; run++)
        stands_for[run] = factor;
    }
  }
  double n_all = 0;
  for (int run = 0; run < n_runs; run++)
    n_all += stands_for[run];
  return 1 - n_runs / n_all;
}
