#' Forecast aftershocks from a fit or a model
#'
#' Gives, for each window and magnitude, the expected number of events, the
#' probability of at least one, and a prediction interval for their number. It
#' is a statistical estimate, and not an official warning.
#'
#' For a decay law with known parameters, the number has a Poisson distribution
#' with the mean
#' \deqn{N = 10^{-b (M - m_c)} \int_{from}^{to} \lambda(t) dt,}{N = 10^(-b (M -
#'  mc)) times the integral of lambda from `from` to `to`,} and the probability
#' is \eqn{1 - e^{-N}}{1 - exp(-N)} (Utsu, Ogata and Matsu'ura 1995, eqs.
#' 16-18). The forecast averages that over the uncertainty of the parameters and
#' of b, using draws from [sample_posterior()]. A single free parameter is
#' integrated on a grid. For a fit of over 2,000 events the draws come from the
#' normal approximation, if a trial shows that it matches the posterior.
#'
#' A decay law leaves out the sequences that future large aftershocks would
#' start, so real counts exceed its prediction intervals more often than `level`
#' says. In the first days of a sequence, use
#' [forecast()][forecast.quake_catalog()] of the catalogue itself.
#'
#' @section ETAS:
#' For each draw of the parameters, the sequence is simulated from the last day
#' of the fit, including aftershocks of aftershocks. Productivity stops growing
#' at the largest magnitude observed, as the data say nothing about `alpha`
#' beyond it. A simulation that exceeds `max_events` counts as infinite in the
#' prediction interval and the probability, and is left out of the expected
#' number. A warning gives the fraction of such simulations. A probability under
#' 10% is computed from the simulated rates, which have less noise than the
#' simulated counts.
#'
#' @param object A fit from [fit_omori()], [fit_decay()], [fit_etas()] or
#'   [fit_rj()]; its posterior; or a model from [rj_model()] or [omori_model()].
#' @param from,to The windows (`from`, `to`], in days since day 0 or as dates.
#'   The shorter vector is recycled. By default the windows start at the fit's
#'   end, or at day 0 for a model, and last a day, a week, a month and a year.
#' @param magnitude A numeric vector: events of each magnitude or more are
#'   counted. The default is 3 to 7, or five whole magnitudes from `mc` up if
#'   that is higher. Below `mc`, the Gutenberg-Richter law is extrapolated.
#' @param level A number between 0 and 1: the prediction interval contains the
#'   count with at least this probability.
#' @param b A positive number to take as the known b-value. By default it is
#'   estimated from the fitted events.
#' @param nsim A whole number of draws.
#' @param prior The prior of the draws, as in [sample_posterior()]. An ETAS fit
#'   that has fewer than 100 events, or whose parameters the data do not
#'   determine, gets the generic prior.
#' @param seed A number for [set.seed()], or `NULL`.
#' @param max_events A whole number: the largest number of events that an ETAS
#'   simulation may have in a window. By default it is ten times the fitted
#'   events, and at least 10,000.
#' @param ... Must be empty; for `plot()`, graphical arguments. The posterior of
#'   a space-time fit takes those of [forecast.space_etas_fit()].
#' @returns A data frame of class `quake_forecast` with a row for each window
#'   and magnitude: `from`, `to`, `magnitude`, `expected`, `probability`, the
#'   prediction interval from `lower` to `upper`, and `median`. If the main
#'   shock is known, `probability_larger` is the probability of an event at
#'   least as large in the window. [number_test()] scores the forecast, and
#'   [write_forecast()] saves it. The forecast repeats the warnings of its fit.
#' @inherit fit_omori references
#' @order 1
#' @concept prediction interval
#' @concept aftershock probability
#' @examples
#' fit <- fit_omori(miyagi2003, mc = 3, start = 0.02, end = 3)
#' outlook <- forecast(fit, seed = 1)
#' outlook
#' plot(outlook)
#'
#' as.data.frame(forecast(fit, to = 10, magnitude = 3:4, seed = 1))
#' @export
forecast.quake_time_fit <- function(object, from = NULL, to = NULL,
                                    magnitude = NULL, level = 0.95, b = NULL,
                                    nsim = 1000, seed = NULL, max_events = NULL,
                                    ..., prior = NULL) {
  check_no_dots(...)
  # Weak data and a weak prior together allow cascades that never end.
  doubtful <- object$nobs < 100 || "unidentified" %in% names(object$notes)
  if (is.null(prior) && doubtful && complete_law(object)$self_exciting) {
    prior <- "generic"
  }
  draw <- function() {
    drawn <- fit_draws(object, b, nsim, prior)
    replace(drawn, "notes", list(c(inherited_notes(object$notes), drawn$notes)))
  }
  forecast_fit(object, draw, from, to, magnitude, level, nsim, seed, max_events)
}

#' @rdname forecast.quake_time_fit
#' @export
forecast.quake_posterior <- function(object, from = NULL, to = NULL,
                                     magnitude = NULL, level = 0.95, ...,
                                     nsim = 1000, seed = NULL,
                                     max_events = NULL) {
  if (inherits(object$fit, "space_etas_fit")) {
    fit <- object$fit
    fit[c("draws", "notes")] <- object[c("draws", "notes")]
    return(forecast(
      fit, from, to, magnitude, level, ...,
      nsim = nsim, seed = seed, max_events = max_events %||% 1e5
    ))
  }
  check_no_dots(...)
  draw <- function() {
    check_forecast_b(object$fit, NULL)
    object
  }
  forecast_fit(
    object$fit, draw, from, to, magnitude, level, nsim, seed, max_events
  )
}

# The three steps of a forecast: draw the parameters with `draw()`, find the
# distribution of the future counts, and summarise it in a table.
forecast_fit <- function(fit, draw, from, to, magnitude, level, nsim, seed,
                         max_events) {
  events <- fit$events
  check_class(
    fit, c("omori_fit", "decay_fit", "etas_fit", "rj_fit"),
    "a fit from fit_omori(), fit_decay(), fit_etas() or fit_rj()", "object"
  )
  if (events$clock$reversed) {
    stop_aftershock("argument", "A fit of foreshocks can't be forecast.")
  }
  law <- complete_law(fit)
  earliest <- if (law$self_exciting) events$end else 0
  windows <- forecast_windows(
    from %||% as_days(events$end), to, events$clock, earliest
  )
  magnitudes <- fit_magnitudes(fit)
  magnitude <- forecast_magnitudes(magnitude, magnitudes)
  cells <- forecast_cells(windows, magnitude, events$clock$magnitude)
  level <- check_level(level)
  nsim <- check_count(nsim, 100, 1e6)
  with_seed(seed, {
    drawn <- draw()
    outcomes <- if (law$self_exciting) {
      cap <- max_events %||% default_cap(fit, max(windows$to))
      cascade_outcomes(events, drawn, cells, magnitudes, list(
        nsim = nsim, max_events = check_count(cap, arg = "max_events"),
        saturation = max(events$magnitude), scatter = 0, main_row = 0
      ))
    } else {
      poisson_outcomes(law, drawn, cells, magnitudes)
    }
  })
  seen <- if (!is.null(magnitudes)) all_magnitudes(fit)
  new_forecast(cells, outcomes, list(
    level = level, clock = events$clock, mainshock = events$clock$magnitude,
    model = model_name(fit),
    parameters = apply(even_draws(drawn, 999), 2, stats::median),
    basis = c(
      paste0(model_title(fit), ", fitted to ", describe_events(events)[1]),
      if (!is.null(drawn[["prior"]])) paste("Prior:", drawn$prior$name)
    ),
    observed = observed_so_far(seen$magnitude[seen$time > 0], magnitude),
    notes = drawn$notes
  ))
}

#' @rdname forecast.quake_time_fit
#' @export
forecast.quake_time_model <- function(object, from = 0, to = NULL,
                                      magnitude = NULL, level = 0.95,
                                      nsim = 1000, seed = NULL, ...) {
  check_no_dots(...)
  law <- fit_law(object)
  if (law$self_exciting) {
    stop_aftershock("argument", c(
      "An ETAS forecast needs the events so far.",
      i = "Use {.code fit_etas(x, mc, fixed = coef(model))}."
    ))
  }
  clock <- new_clock()
  windows <- forecast_windows(from, to, clock, 0)
  magnitudes <- object$magnitudes
  magnitude <- forecast_magnitudes(magnitude, magnitudes)
  theta <- coef(object)
  law$check(theta, list(start = min(windows$from)))
  drawn <- with_seed(seed, model_draws(object, check_count(nsim, 100, 1e6)))
  mainshock <- object[["mainshock"]] %||% NA
  cells <- forecast_cells(windows, magnitude, mainshock)
  outcomes <- poisson_outcomes(law, drawn, cells, magnitudes)
  basis <- paste0(
    model_title(object),
    if (inherits(object, "rj_model")) {
      paste0(
        ", generic for the regime ", object$regime, " after an M",
        format_magnitude(object$mainshock)
      )
    }
  )
  new_forecast(cells, outcomes, list(
    level = check_level(level), clock = clock, mainshock = mainshock,
    model = sub(":.*", "", law$title), parameters = theta, basis = basis
  ))
}

forecast_windows <- function(from, to, clock, earliest) {
  warn_if_years(from, clock, "from")
  warn_if_years(to, clock, "to")
  from <- check_days(from, clock, "from")
  to <- if (is.null(to)) {
    from <- rep(from, each = 4)
    from + c(1, 7, 30, 365)
  } else {
    check_days(to, clock, "to")
  }
  sizes <- c(length(from), length(to))
  if (min(sizes) == 0 || (min(sizes) > 1 && sizes[1] != sizes[2])) {
    stop_aftershock(
      "argument", "{.arg from} and {.arg to} must have one length, or length 1."
    )
  }
  if (any(to <= from) || any(from < earliest - 1e-9)) {
    stop_aftershock("window", c(
      "Each window needs {.arg from} at or after day {format_days(earliest)},
       and {.arg to} after that.",
      i = "Both count days from day 0, and not from the fit's end."
    ))
  }
  unique(data.frame(from = pmax(from, earliest), to))
}

forecast_magnitudes <- function(magnitude, magnitudes) {
  if (is.null(magnitudes)) {
    if (!is.null(magnitude)) {
      stop_aftershock("magnitude", "The model has no magnitudes to forecast.")
    }
    return(NA_real_)
  }
  magnitude <- magnitude %||% (max(3, ceiling(magnitudes$mc)) + 0:4)
  if (!is.numeric(magnitude) || length(magnitude) == 0 ||
    !all(is.finite(magnitude))) {
    stop_argument("magnitude", "finite numbers", magnitude)
  }
  sort(unique(as.double(magnitude)))
}
