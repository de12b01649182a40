# The driver that fits every time law to selected events.

time_problem <- function(law, events) {
  list(
    loglik = function(theta) law$loglik(theta, events), box = law$box(events)
  )
}

# Returns the fit with its notes, which the caller raises.
fit_time_law <- function(spec, events, class, fixed = NULL, init = NULL,
                         information = "observed") {
  law <- build_law(spec)
  fixed <- check_parameters(fixed, law$limits)
  init <- check_parameters(init, law$limits)
  free <- setdiff(names(law$limits$lower), names(fixed))
  check_enough_events(events, length(setdiff(free, law[["with_prior"]])))
  law$check(fixed, events)

  problem <- time_problem(law, events)
  maximum <- maximize(
    problem, law$starts(events, fixed), fixed, init,
    if (!is.null(law$spare_starts)) law$spare_starts(events, fixed)
  )
  theta <- maximum$theta
  new_fit(
    c(class, "quake_time_fit"),
    coefficients = theta,
    vcov = if (information == "observed") {
      observed_covariance(maximum, problem$box, free)
    } else {
      expected_covariance(law, theta, events, free)
    },
    loglik = maximum$value, nobs = events$n, fixed = names(fixed),
    at_bound = maximum$at_bound, converged = maximum$converged,
    notes = time_fit_notes(maximum, law, events, free),
    information = information, law = spec, events = events
  )
}

check_enough_events <- function(events, n_free) {
  n_times <- sum(diff(c(-Inf, counted_times(events))) > 0)
  if (n_times < 2 * n_free) {
    distinct <- if (n_times < events$n) " at distinct times" else ""
    stop_aftershock("too_few_events", c(
      paste0(
        "Too few events: {n_times}", distinct,
        " in the window, and {n_free} free parameter{?s} need{?s/} at least ",
        "{2 * n_free}."
      ),
      i = "Lower {.arg mc}, widen the window, or hold some in {.arg fixed}."
    ))
  }
}

time_fit_notes <- function(maximum, law, events, free) {
  constant <- events$n * (log(events$n / (events$end - events$start)) - 1)
  gain <- maximum$value - constant
  # With the amplitude held, a poor fit is the user's choice and not the data's.
  testable <- length(free) > 1 && "K" %in% free && gain > -1
  if (testable && 2 * gain < stats::qchisq(0.99, length(free) - 1)) {
    return(law$featureless)
  }
  maximum_notes(maximum, law$box(events))
}

# The same law, options and window, fitted to other events without warnings.
refit_time_law <- function(fit, events) {
  fit_time_law(
    fit$law, events, setdiff(class(fit), c("quake_time_fit", "quake_fit")),
    fixed = fit$coefficients[fit$fixed], information = fit$information
  )
}
