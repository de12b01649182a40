#include "space-edges.h"

#include <Rmath.h>
#include <math.h>

enum { SOURCES_A_TASK = 64, STENCIL = 6 };

/* The levels fall from just above the farthest distance, evenly in log r^2. */
static const double level_step = 0.5;

static double top_level(double farthest) {
  return log(farthest) + 3 * level_step;
}

/* Shares a weight at one distance among the nearest levels, as Lagrange's
 * interpolation does. */
static void spread_weight(double *levels, double top, double square,
                          double weight) {
  const double position =
      fmin(fmax((top - log(square)) / level_step, 2), EDGE_LEVELS - 4);
  const int first = (int)position - 2;
  const double x = position - first;
  static const double divisor[STENCIL] = {-120, 24, -12, 12, -24, 120};
  double below[STENCIL], above = weight;
  below[0] = 1;
  for (int k = 1; k < STENCIL; k++)
    below[k] = below[k - 1] * (x - (k - 1));
  for (int k = STENCIL - 1; k >= 0; k--) {
    levels[first + k] += below[k] * above / divisor[k];
    above *= x - k;
  }
}

static inline double dot(const double *a, const double *b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* The angle from one end of a piece to the other, as seen from `place`, whose
 * upward direction is `up`. */
static double swept_angle(const double *place, const double *up,
                          const double *from, const double *to) {
  const double a[] = {from[0] - place[0], from[1] - place[1],
                      from[2] - place[2]};
  const double b[] = {to[0] - place[0], to[1] - place[1], to[2] - place[2]};
  const double cross[] = {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2],
                          a[0] * b[1] - a[1] * b[0]};
  return atan2(dot(cross, up), dot(a, b) - dot(a, up) * dot(b, up));
}

/* A piece of squared length `length`, whose ends lie at the squared distances
 * `near` and `far`, in either order. */
static void add_piece(double *levels, double top, double angle, double near,
                      double far, double length) {
  if (length < 0.02 * fmin(near, far)) {
    /* Two Gauss points. The angle runs at a rate of 1 / r^2 along the piece. */
    const double middle = (near + far) / 2 - length / 6;
    const double shift = (far - near) * 0.28867513459481287;
    const double share = 0.5 + shift / (2 * middle);
    spread_weight(levels, top, middle - shift, share * angle / M_2PI);
    spread_weight(levels, top, middle + shift, (1 - share) * angle / M_2PI);
    return;
  }
  /* With the foot of the perpendicular at distance d, a point of the piece lies
   * at d sinh(v) along it. In v the integrand is smooth however small d is. */
  const double d = sqrt(near * far / length) * fabs(sin(angle));
  if (!(d > 1e-12 * sqrt(length)))
    return;
  const double begin = (far - near - length) / (2 * sqrt(length));
  const double low = asinh(begin / d), high = asinh((begin + sqrt(length)) / d);
  static const double node[] = {0.1127016653792583, 0.5, 0.8872983346207417};
  static const double node_weight[] = {5. / 18, 8. / 18, 5. / 18};
  const int n_panels = (int)ceil((high - low) / 0.5);
  const double width = (high - low) / n_panels;
  /* The first pass finds the scale at which the weights add up to the angle. */
  double sum = 0;
  for (int pass = 0; pass < 2; pass++)
    for (int k = 0; k < 3 * n_panels; k++) {
      const double stretch = cosh(low + width * (k / 3 + node[k % 3]));
      const double weight = node_weight[k % 3] / stretch;
      if (pass == 0)
        sum += weight;
      else
        spread_weight(levels, top, d * d * stretch * stretch,
                      weight / sum * angle / M_2PI);
    }
}

typedef struct {
  const space_points *sources;
  const boundary *edges;
  double *weights;
} edge_job;

static void edge_task(const void *context, int task) {
  const edge_job *job = context;
  const boundary *edges = job->edges;
  const double top = top_level(edges->farthest);
  const int end = task_end(task, SOURCES_A_TASK, job->sources->n);
  for (int i = task * SOURCES_A_TASK; i < end; i++) {
    const double *place = job->sources->place + 3 * (ptrdiff_t)i;
    double up[] = {0, 0, 1},
           *levels = job->weights + (ptrdiff_t)i * EDGE_LEVELS;
    for (int axis = 0; edges->spherical && axis < 3; axis++)
      up[axis] = place[axis] / sqrt(dot(place, place));
    for (int k = 0; k < EDGE_LEVELS; k++)
      levels[k] = 0;
    for (ptrdiff_t k = 0; k < edges->n; k++) {
      const double *from = edges->from + 3 * k, *to = edges->to + 3 * k;
      const double length = squared_distance(from, to);
      if (length > 0)
        add_piece(levels, top, swept_angle(place, up, from, to),
                  squared_distance(place, from), squared_distance(place, to),
                  length);
    }
  }
}

void edge_weights(const space_points *sources, const boundary *edges,
                  int n_threads, double *weights) {
  const edge_job job = {sources, edges, weights};
  run_tasks(edge_task, &job, count_tasks(sources->n, SOURCES_A_TASK),
            2 + 20000 / (edges->n + 1), sources->n > 1000 ? n_threads : 1);
}

typedef struct {
  const double *weights, *s;
  double square[EDGE_LEVELS], q, *mass;
  int n, derivatives;
} mass_job;

static void mass_task(const void *context, int task) {
  const mass_job *job = context;
  const double power = job->q - 1;
  const int end = task_end(task, SOURCES_A_TASK, job->n);
  for (int i = task * SOURCES_A_TASK; i < end; i++) {
    const double *weight = job->weights + (ptrdiff_t)i * EDGE_LEVELS;
    double sum[MASS_JET] = {0};
    for (int k = 0; k < EDGE_LEVELS; k++) {
      if (weight[k] == 0)
        continue;
      const double reach = job->square[k] / job->s[i];
      if (isinf(power)) {
        sum[0] += weight[k] * (reach > 40 ? 1 : 1 - exp(-reach));
        continue;
      }
      /* log() is quicker than log1p(), and its absolute error is as small. */
      // cppcheck-suppress unpreciseMathCall
      const double log_reach = log(1 + reach), z = reach / (1 + reach);
      const double beyond = weight[k] * exp(-power * log_reach);
      sum[0] += weight[k] - beyond;
      sum[1] -= beyond * power * z;
      sum[2] += beyond * log_reach;
      sum[3] -= beyond * power * z * (power * z - (1 - z));
      sum[4] -= beyond * z * (1 - power * log_reach);
      sum[5] -= beyond * log_reach * log_reach;
    }
    for (int j = 0; j < (job->derivatives ? MASS_JET : 1); j++)
      job->mass[i + (ptrdiff_t)j * job->n] = sum[j];
  }
}

void edge_masses(const double *weights, double farthest, int n, const double *s,
                 double q, int derivatives, int n_threads, double *mass) {
  mass_job job = {weights, s, {0}, q, mass, n, derivatives};
  for (int k = 0; k < EDGE_LEVELS; k++)
    job.square[k] = exp(top_level(farthest) - k * level_step);
  run_tasks(mass_task, &job, count_tasks(n, SOURCES_A_TASK), 2048,
            n > 4000 ? n_threads : 1);
}
