#include "call-time.h"

#include "simulate.h"

#include <R_ext/Random.h>
#include <limits.h>
#include <string.h>

static omori_parameters read_omori(SEXP theta) {
  const double *x = read_doubles(theta, 4, "theta");
  return (omori_parameters){x[0], x[1], x[2], x[3]};
}

static etas_parameters read_etas(SEXP theta) {
  const double *x = read_doubles(theta, 5, "theta");
  return (etas_parameters){x[0], x[1], x[2], x[3], x[4]};
}

static const etas_stepper *read_engine(SEXP engine) {
  const char *name = read_string(engine, "engine");
  if (strcmp(name, "direct") == 0)
    return NULL;
  if (strcmp(name, "portable") == 0)
    return etas_stepper_portable();
  if (strcmp(name, "avx2") != 0 || !etas_stepper_avx2())
    Rf_error("`engine` is not available.");
  return etas_stepper_avx2();
}

/* The number of threads travels with the engine's name, as an attribute. */
static int read_threads(SEXP engine) {
  const SEXP threads = Rf_getAttrib(engine, Rf_install("threads"));
  const double n = Rf_isNull(threads) ? 1 : read_double(threads, "threads");
  if (!(n >= 1 && n <= 1024))
    Rf_error("`threads` is out of range.");
  return (int)n;
}

/* `blind` is room for the blind time, if `events` has one. */
static etas_detection read_detection(SEXP events, blind_time *blind) {
  etas_detection detection = {.n_steps = 0};
  const SEXP exposure = list_element(events, "exposure");
  if (!Rf_isNull(exposure)) {
    const SEXP from = list_element(exposure, "from");
    detection.from = read_doubles(from, ANY_LENGTH, "from");
    detection.n_steps = XLENGTH(from);
    detection.weight = read_doubles(list_element(exposure, "weight"),
                                    detection.n_steps, "weight");
  }
  const SEXP given = list_element(events, "blind");
  if (!Rf_isNull(given)) {
    const double *x = read_doubles(given, 4, "blind");
    *blind = (blind_time){x[0], x[1], x[2], x[3]};
    detection.blind = blind;
  }
  return detection;
}

static simulation read_simulation(const event_series *window, SEXP law,
                                  SEXP max_events) {
  const double cap = read_double(max_events, "max_events");
  if (!(cap >= 0 && cap <= INT_MAX))
    Rf_error("`max_events` is out of range.");
  return (simulation){.start = window->start,
                      .end = window->end,
                      .max_events = cap,
                      .magnitudes = read_gr_law(law)};
}

/* NULL tells R that the cap was passed. */
static SEXP make_simulated(const simulation *run, int within_cap) {
  if (!within_cap)
    return R_NilValue;
  const char *names[] = {"time", "excess", ""};
  const SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(list, 0, make_doubles(run->time, run->n));
  SET_VECTOR_ELT(list, 1, make_doubles(run->excess, run->n));
  UNPROTECT(1);
  return list;
}

static double *work_space(const event_series *series) {
  return (double *)R_alloc((size_t)series->n, sizeof(double));
}

SEXP call_omori_loglik(SEXP events, SEXP theta) {
  const event_series series = read_events(events, FALSE);
  const omori_parameters parameters = read_omori(theta);
  const likelihood result = omori_likelihood(&series, &parameters);
  return make_likelihood(&result);
}

SEXP call_omori_value(SEXP events, SEXP theta) {
  const event_series series = read_events(events, FALSE);
  const omori_parameters parameters = read_omori(theta);
  return Rf_ScalarReal(omori_value(&series, &parameters));
}

SEXP call_omori_curve(SEXP events, SEXP theta, SEXP time) {
  const event_series series = read_events(events, FALSE);
  const omori_parameters parameters = read_omori(theta);
  const double *at = read_times(time, series.start, "time");
  const SEXP curve = PROTECT(make_curve(XLENGTH(time)));
  omori_curve(&parameters, series.start, at, XLENGTH(time),
              REAL(VECTOR_ELT(curve, 0)), REAL(VECTOR_ELT(curve, 1)));
  UNPROTECT(1);
  return curve;
}

SEXP call_omori_amplitudes(SEXP events, SEXP theta, SEXP background) {
  const event_series series = read_events(events, FALSE);
  const omori_parameters parameters = read_omori(theta);
  const int with_mu = read_flag(background, "background");
  return make_amplitudes(
      omori_amplitudes(&series, &parameters, with_mu, work_space(&series)));
}

SEXP call_omori_simulate(SEXP events, SEXP theta, SEXP law, SEXP max_events) {
  const event_series window = read_events(events, FALSE);
  const omori_parameters parameters = read_omori(theta);
  simulation run = read_simulation(&window, law, max_events);
  GetRNGstate();
  const int within_cap = simulate_omori(&run, &parameters);
  PutRNGstate();
  return make_simulated(&run, within_cap);
}

SEXP call_has_avx2(void) {
  return Rf_ScalarLogical(etas_stepper_avx2() != NULL);
}

SEXP call_etas_loglik(SEXP events, SEXP theta, SEXP engine) {
  const event_series series = read_events(events, TRUE);
  const etas_parameters parameters = read_etas(theta);
  const etas_stepper *stepper = read_engine(engine);
  blind_time blind;
  const etas_detection detection = read_detection(events, &blind);
  const likelihood result =
      detection.n_steps > 0 || detection.blind
          ? etas_detected_likelihood(&series, &parameters, &detection, stepper,
                                     TRUE)
          : etas_likelihood(&series, &parameters, stepper,
                            read_threads(engine));
  return make_likelihood(&result);
}

SEXP call_etas_value(SEXP events, SEXP theta, SEXP engine) {
  const event_series series = read_events(events, TRUE);
  const etas_parameters parameters = read_etas(theta);
  blind_time blind;
  const etas_detection detection = read_detection(events, &blind);
  const likelihood result = etas_detected_likelihood(
      &series, &parameters, &detection, read_engine(engine), FALSE);
  return Rf_ScalarReal(result.value);
}

SEXP call_etas_curve(SEXP events, SEXP theta, SEXP time, SEXP engine) {
  const event_series series = read_events(events, TRUE);
  const etas_parameters parameters = read_etas(theta);
  const etas_stepper *stepper = read_engine(engine);
  const double *at = read_times(time, series.start, "time");
  blind_time blind;
  const etas_detection detection = read_detection(events, &blind);
  const SEXP curve = PROTECT(make_curve(XLENGTH(time)));
  etas_curve(&series, &parameters, &detection, stepper, at, XLENGTH(time),
             REAL(VECTOR_ELT(curve, 0)), REAL(VECTOR_ELT(curve, 1)));
  UNPROTECT(1);
  return curve;
}

SEXP call_etas_amplitudes(SEXP events, SEXP theta, SEXP background,
                          SEXP engine) {
  const event_series series = read_events(events, TRUE);
  const etas_parameters parameters = read_etas(theta);
  const etas_stepper *stepper = read_engine(engine);
  const int with_mu = read_flag(background, "background");
  blind_time blind;
  const etas_detection detection = read_detection(events, &blind);
  return make_amplitudes(etas_amplitudes(
      &series, &parameters, &detection, stepper, with_mu, work_space(&series)));
}

SEXP call_etas_simulate(SEXP events, SEXP theta, SEXP law, SEXP max_events) {
  const event_series history = read_events(events, TRUE);
  const etas_parameters parameters = read_etas(theta);
  simulation run = read_simulation(&history, law, max_events);
  GetRNGstate();
  const int within_cap = simulate_etas(&run, &parameters, &history);
  PutRNGstate();
  return make_simulated(&run, within_cap);
}
