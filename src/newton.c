#include "newton.h"

#include <R_ext/Utils.h>
#include <string.h>

enum { MOST_STEPS = 30, MOST_SETBACKS = 4 };

typedef double square[MAX_PARAMETERS][MAX_PARAMETERS];

/* Derivatives are in the free parameters, on the working scale. */
typedef struct {
  double theta[MAX_PARAMETERS];
  double value, gradient[MAX_PARAMETERS];
  square information;
} point;

/* Returns 0 outside the box, or where the likelihood is not finite. */
static int evaluate(const newton_problem *problem, point *at) {
  double slope[MAX_PARAMETERS] = {0};
  for (int j = 0; j < problem->n_free; j++) {
    const double theta = at->theta[problem->row[j]];
    if (!(theta > problem->lower[j] && theta < problem->upper[j]))
      return 0;
    slope[j] = isnan(problem->shift[j]) ? 1 : theta + problem->shift[j];
  }
  const likelihood result = problem->loglik(at->theta, problem->data);
  at->value = result.value;
  for (int j = 0; j < problem->n_free; j++) {
    const int row = problem->row[j];
    at->gradient[j] = slope[j] * result.gradient[row];
    for (int k = 0; k < problem->n_free; k++)
      at->information[j][k] =
          -slope[j] * slope[k] * result.hessian[row][problem->row[k]];
    if (!isnan(problem->shift[j]))
      at->information[j][j] -= at->gradient[j];
  }
  return isfinite(at->value);
}

/* The inverse of the information, with its diagonal raised by the share
 * `damping`, by Gauss-Jordan sweeps. Returns 0 unless that matrix is safely
 * positive definite. */
static int invert(const point *at, int n, double damping, square inverse) {
  memcpy(inverse, at->information, sizeof(square));
  for (int j = 0; j < n; j++)
    inverse[j][j] += damping * fabs(inverse[j][j]);
  for (int j = 0; j < n; j++) {
    const double pivot = inverse[j][j];
    if (!(pivot > 1e-12 + 1e-8 * fabs(at->information[j][j])))
      return 0;
    inverse[j][j] = 1;
    for (int k = 0; k < n; k++)
      inverse[j][k] /= pivot;
    for (int i = 0; i < n; i++) {
      if (i == j)
        continue;
      const double factor = inverse[i][j];
      inverse[i][j] = 0;
      for (int k = 0; k < n; k++)
        inverse[i][k] -= factor * inverse[j][k];
    }
  }
  return 1;
}

/* Newton's step, damped until it leads uphill and moves no parameter by more
 * than 1 on the working scale. Returns the damping, or NaN if none will do. */
static double propose(const point *at, int n, square inverse, double *step) {
  for (double damping = 0; damping < 1e3; damping = fmax(2 * damping, 0.002)) {
    if (!invert(at, n, damping, inverse))
      continue;
    int is_short = 1;
    for (int j = 0; j < n; j++) {
      step[j] = 0;
      for (int k = 0; k < n; k++)
        step[j] += inverse[j][k] * at->gradient[k];
      is_short = is_short && fabs(step[j]) <= 1;
    }
    if (is_short)
      return damping;
  }
  return NAN;
}

/* Each failed attempt shortens the step. Returns the number of failures. */
static int take_step(const newton_problem *problem, point *at,
                     const double *step) {
  double share = 1;
  int setbacks = 0;
  for (; setbacks <= MOST_SETBACKS; setbacks++, share /= 3) {
    point next = *at;
    for (int j = 0; j < problem->n_free; j++) {
      double *theta = next.theta + problem->row[j];
      const double change = share * step[j], shift = problem->shift[j];
      *theta += isnan(shift) ? change : (*theta + shift) * expm1(change);
    }
    /* The last steps gain less than the rounding error of the value. */
    if (evaluate(problem, &next) &&
        next.value > at->value - 1e-12 * (100 + fabs(at->value))) {
      *at = next;
      break;
    }
  }
  return setbacks;
}

int newton_climb(const newton_problem *problem, newton_maximum *maximum) {
  const int n = problem->n_free;
  point at = {.value = 0};
  memcpy(at.theta, maximum->theta, sizeof at.theta);
  if (!evaluate(problem, &at))
    return 0;
  for (int i = 0, setbacks = 0; i < MOST_STEPS && setbacks <= MOST_SETBACKS;
       i++) {
    square inverse;
    double step[MAX_PARAMETERS] = {0}, gain = 0;
    const double damping = propose(&at, n, inverse, step);
    if (isnan(damping))
      return 0;
    for (int j = 0; j < n; j++)
      gain += step[j] * at.gradient[j] / 2;
    /* The climb is over when the value would change only in its last digits. */
    if (damping == 0 && gain < 1e-15 * (10 + fabs(at.value))) {
      memcpy(maximum->theta, at.theta, sizeof at.theta);
      maximum->value = at.value;
      for (int j = 0; j < n; j++)
        for (int k = 0; k <= j; k++)
          maximum->covariance[j * n + k] = maximum->covariance[k * n + j] =
              inverse[j][k];
      return 1;
    }
    setbacks += take_step(problem, &at, step);
    R_CheckUserInterrupt();
  }
  return 0;
}
