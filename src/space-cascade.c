/* Times are drawn without the taper, and each is then kept with the taper's
 * probability. */
#include "space-cascade.h"

#include "drawing.h"
#include "power-law.h"

#include <R_ext/Memory.h>
#include <R_ext/Random.h>
#include <Rmath.h>
#include <string.h>

static void add_event(cascade *run, const double *place, double time) {
  if (run->n == run->capacity) {
    run->capacity = 2 * run->capacity + 1024;
    drawn_event *grown =
        (drawn_event *)R_alloc((size_t)run->capacity, sizeof(drawn_event));
    if (run->n > 0)
      memcpy(grown, run->events, (size_t)run->n * sizeof(drawn_event));
    run->events = grown;
  }
  run->events[run->n] =
      (drawn_event){{place[0], place[1], place[2]},
                    time,
                    gr_quantile(&run->magnitudes, fine_uniform())};
  poll_while_drawing(run->n++);
}

/* Returns 0 for a distance greater than the sphere's diameter. */
static int displace(const cascade *run, const drawn_event *parent,
                    double *place) {
  const space_shape *shape = &run->shape;
  const double square = shape->D * exp(shape->gamma * parent->excess) *
                        expm1(exp_rand() / (shape->q - 1));
  const double angle = M_2PI * unif_rand(), *at = parent->place;
  const double R = run->radius;
  if (R == 0) {
    place[0] = at[0] + sqrt(square) * cos(angle);
    place[1] = at[1] + sqrt(square) * sin(angle);
    place[2] = 0;
    return square < 1e200;
  }
  const double drop = square / (2 * R * R); /* 1 less the cosine of the arc */
  if (!(drop < 2))
    return 0;
  const double ring = hypot(at[0], at[1]), across = R * sqrt(drop * (2 - drop));
  const double x = ring > 0 ? at[0] / ring : 1, y = ring > 0 ? at[1] / ring : 0;
  const double east = across * cos(angle), north = across * sin(angle);
  place[0] = (1 - drop) * at[0] - east * y - north * x * at[2] / R;
  place[1] = (1 - drop) * at[1] + east * x - north * y * at[2] / R;
  place[2] = (1 - drop) * at[2] + north * ring / R;
  return 1;
}

typedef struct {
  power_tail tail;
  double area, mean;
} offspring;

static offspring offspring_of(const cascade *run, const drawn_event *parent) {
  const space_shape *shape = &run->shape;
  const double age = fmax(run->start - parent->time, 0);
  offspring law = {.tail = power_tail_at(age, shape->c, shape->p)};
  /* After forty times tau, the taper keeps nothing. */
  const double horizon = shape->decay > 0 ? age + 40 / shape->decay : INFINITY;
  law.area = power_integral(&law.tail, fmin(run->end - parent->time, horizon));
  law.mean = run->K * law.area *
             exp(shape->alpha * parent->excess - shape->decay * age);
  return law;
}

static void try_child(cascade *run, const drawn_event *parent,
                      const offspring *law) {
  const double lag = power_quantile(&law->tail, law->area * fine_uniform());
  const double decay = run->shape.decay, after = fmax(parent->time, run->start);
  double place[3];
  if ((decay == 0 || exp_rand() > decay * (lag - law->tail.from)) &&
      displace(run, parent, place))
    add_event(
        run, place,
        fmin(fmax(parent->time + lag, nextafter(after, INFINITY)), run->end));
}

static drawn_event earlier_event(const space_points *history, int j) {
  const double *at = history->place + 3 * (ptrdiff_t)j;
  return (drawn_event){
      {at[0], at[1], at[2]}, history->time[j], history->excess[j]};
}

static void weigh_history(cascade *run) {
  run->expected = (double *)R_alloc((size_t)run->history.n + 1, sizeof(double));
  run->expected[0] = 0;
  for (int j = 0; j < run->history.n; j++) {
    const drawn_event parent = earlier_event(&run->history, j);
    run->expected[j + 1] = run->expected[j] + offspring_of(run, &parent).mean;
    poll_while_drawing(j);
  }
}

static drawn_event draw_earlier_parent(const cascade *run) {
  const double level = fine_uniform() * run->expected[run->history.n];
  int low = 0, high = run->history.n - 1;
  while (low < high) {
    const int middle = low + (high - low) / 2;
    if (run->expected[middle + 1] <= level)
      low = middle + 1;
    else
      high = middle;
  }
  return earlier_event(&run->history, low);
}

static double draw_count(double mean) {
  return isfinite(mean) ? rpois(mean) : INFINITY;
}

int add_catalog(cascade *run, const space_points *background) {
  if (!run->expected)
    weigh_history(run);
  const ptrdiff_t first = run->n;
  const double limit = (double)first + run->max_events;
  for (int j = 0; j < background->n; j++) {
    if (run->n >= limit)
      return 0;
    add_event(run, background->place + 3 * (ptrdiff_t)j, background->time[j]);
  }
  /* Tries that are thinned away count too, so that no loop is endless. */
  double tries = 100 * run->max_events + 1e6;
  for (double left = draw_count(run->expected[run->history.n]); left > 0;
       left--) {
    if (run->n >= limit || --tries < 0)
      return 0;
    const drawn_event parent = draw_earlier_parent(run);
    const offspring law = offspring_of(run, &parent);
    try_child(run, &parent, &law);
    poll_while_drawing((ptrdiff_t)tries);
  }
  /* The list grows as it is read, until a generation has no offspring. */
  for (ptrdiff_t i = first; i < run->n; i++) {
    const drawn_event parent = run->events[i];
    const offspring law = offspring_of(run, &parent);
    for (double left = draw_count(law.mean); left > 0; left--) {
      if (run->n >= limit || --tries < 0)
        return 0;
      try_child(run, &parent, &law);
      poll_while_drawing((ptrdiff_t)tries);
    }
    poll_while_drawing(i);
  }
  return 1;
}
