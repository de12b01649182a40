/* Registers each call_name() under `name`, which R sees as C_name. */
#include "call-gr.h"
#include "call-time.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

/* A cast through void (*)(void) is the one that compilers accept in silence. */
#define ENTRY(name, n_arguments)                                               \
  { #name, (DL_FUNC)(void (*)(void))call_##name, n_arguments }

static const R_CallMethodDef entries[] = {
    /* call-time.c */
    ENTRY(omori_loglik, 2),
    ENTRY(omori_curve, 3),
    ENTRY(omori_amplitudes, 3),
    ENTRY(omori_simulate, 4),
    ENTRY(has_avx2, 0),
    ENTRY(etas_loglik, 3),
    ENTRY(etas_curve, 4),
    ENTRY(etas_amplitudes, 4),
    ENTRY(etas_simulate, 4),
    /* call-gr.c */
    ENTRY(survey_magnitudes, 1),
    ENTRY(count_classes, 4),
    ENTRY(magnitude_moments, 3),
    ENTRY(gr_solve, 3),
    ENTRY(gr_moments, 2),
    ENTRY(gr_quantile, 2),
    ENTRY(utsu_eta, 1),
    {NULL, NULL, 0}};

void attribute_visible R_init_aftershock(DllInfo *dll);

void attribute_visible R_init_aftershock(DllInfo *dll) {
  R_registerRoutines(dll, NULL, entries, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
  R_forceSymbols(dll, TRUE);
}
