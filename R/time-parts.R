# A model of events has five parts, which a fit stores as plain data:
#
#   Events      `fit$events`; see events-select.R
#   Law         `fit$law`: the rate of all events; see time-law.R
#   Detection   `fit$events$completeness`: which of them are recorded. It stays
#               with the events, as it decides which of them are counted
#   Magnitudes  fit_magnitudes(): their law. A detection that needs b adds it to
#               the parameters, and the magnitudes to the likelihood
#   Prior       `fit$prior`, or NULL
#
# A detection has a `kind`, and the function `<kind>_detection()` turns a law
# into that of the recorded events. A prior turns that into a posterior. Each
# result is again a law, so one driver and one set of methods serve them all.

combine_parts <- function(spec, events, prior = NULL) {
  law <- build_law(spec)
  detection <- events[["completeness"]]
  if (!is.null(detection) || !is.null(prior)) {
    # The quick search would maximise the likelihood of the law without this
    # part.
    law$quick_climb <- NULL
  }
  if (!is.null(detection)) {
    # Stored fits of format 1 had only thresholds, and so do not record a kind.
    kind <- detection[["kind"]] %||% "threshold"
    law <- do.call(paste0(kind, "_detection"), list(law, events))
  }
  if (is.null(prior)) law else with_normal_prior(law, prior)
}

# The law of a fit's recorded events, times any prior.
fit_law <- function(fit) {
  combine_parts(fit$law, fit$events, fit_prior(fit))
}

# Format 1 kept the prior among the options of the law.
fit_prior <- function(fit) {
  fit[["prior"]] %||% fit$law$options[["prior"]]
}

# The law of all events from mc up, recorded or not. Its functions take the
# fit's whole vector of parameters.
complete_law <- function(fit) {
  law <- build_law(fit$law)
  own <- names(law$limits$lower)
  for (name in c("curve", "simulate")) {
    law[[name]] <- taking_parameters(law[[name]], own)
  }
  law
}

taking_parameters <- function(f, names) {
  force(f)
  function(theta, ...) f(theta[names], ...)
}

# NULL if the events have no magnitudes.
fit_magnitudes <- function(fit) {
  law <- fit[["magnitudes"]] %||% fitted_magnitudes(fit$events)
  if ("b" %in% names(fit$coefficients)) {
    law$b <- fit$coefficients[["b"]]
  }
  law
}

# The law with more parameters, whose `box` is also their range. Each start
# gains the values that `start(events)` gives.
with_parameters <- function(law, box, start) {
  bare <- law
  added <- setdiff(names(box$lower), names(law$limits$lower))
  box <- lapply(box, `[`, added)
  law$limits <- Map(c, bare$limits, box[c("lower", "upper")])
  law$box <- function(events) {
    Map(c, bare$box(events)[c("lower", "upper", "shift")], box)
  }
  law$check <- function(theta, events) {
    bare$check(theta[!names(theta) %in% added], events)
  }
  extended <- function(starts) {
    function(events, fixed) {
      rows <- starts(events, fixed[!names(fixed) %in% added])
      values <- start(events)[added]
      cbind(rows, t(values)[rep(1, nrow(rows)), , drop = FALSE])
    }
  }
  law$starts <- extended(bare$starts)
  if (!is.null(bare$spare_starts)) {
    law$spare_starts <- extended(bare$spare_starts)
  }
  law$added_start <- function(events) start(events)[added]
  law$poisson <- FALSE
  law
}

# The log-likelihood of the magnitudes under the best Gutenberg-Richter law. A
# likelihood that includes them leaves this out, so that its AIC compares with
# those of the times alone.
magnitude_baseline <- function(events, grid, width = grid$bin) {
  excess <- max(mean(events$magnitude[counted_rows(events)]) - grid$mc, 0)
  law <- c(.Call(C_gr_solve, excess, grid$bin, Inf), grid$bin, Inf)
  each <- .Call(C_gr_moments, law, excess)$loglik
  events$n * (each + if (width > grid$bin) log(width) else 0)
}
