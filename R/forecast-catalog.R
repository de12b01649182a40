#' Forecast aftershocks from a catalogue
#'
#' One call with no settings, for use from the first minute on, even with the main
#' shock alone. It is a statistical estimate, and not an official warning.
#'
#' The model is Bayesian ETAS, in the form that the USGS uses. Each event adds
#' aftershocks of magnitude \eqn{m} or more at the rate
#' \deqn{10^{a + b (M_i - m)} (t - t_i + c)^{-p}}{10^(a + b (Mi - m)) (t - ti +
#' c)^-p} (Reasenberg and Jones 1989; Ogata 1988). The main shock has an `a` of its
#' own, and that of the others follows from the branching ratio `n`.
#'
#' 1. **Events.** The threshold is that of [completeness], and always rises after
#'    large events. With under 15 events it is that of a usual network, from about
#'    the smallest event listed. It is raised to no more than 3.5 units below the
#'    main shock, and until at most about 200 aftershocks remain.
#' 2. **Draws.** `a`, `n`, `c`, `p` and `b` have the generic prior of
#'    [sample_posterior()]. The background has a gamma prior, from the number of
#'    days with an event in up to a year before the main shock.
#' 3. **Futures.** Cascades are simulated onwards, with aftershocks of aftershocks.
#'    Magnitudes end 0.7 above the largest event so far, and no lower than M7.3. The
#'    productivity of each future event scatters by 0.3 in its logarithm to base 10.
#'    The branching ratio is under 1, so no cascade runs away.
#'
#' The forecast is for the region that `x` covers, so cut the sequence out first
#' with [select_sequence()]. A negative `start` there keeps the earlier events that
#' give the background. `vignette("forecasting")` shows how these forecasts did on
#' real sequences, and what they cannot do.
#'
#' @param object A catalogue, or a data frame that [as_catalog()] understands.
#' @param from,to The windows (`from`, `to`], in days since the main shock or as
#'   dates. Only events up to the earliest `from` are seen, and the time since the
#'   last of them counts as quiet. By default the windows open at the last event,
#'   and last a day, a week, a month and a year.
#' @param magnitude A numeric vector: events of each magnitude or more are counted.
#' @param mainshock A time, an `id` or a row of `object`. By default it is the event
#'   at day 0 of a catalogue in days, and otherwise the largest so far; events more
#'   than a year old count for less. If `from` is a number and the catalogue has
#'   dates, it is the largest of all. A catalogue in days without an event at day 0
#'   keeps its own days.
#' @param mc A number: the magnitude from which the catalogue is complete long after
#'   any large event. By default it is estimated.
#' @param nsim A whole number of simulated futures.
#' @inheritParams forecast.quake_time_fit
#' @param ... Must be empty.
#' @inherit forecast.quake_time_fit return
#' @references Ogata, Y. (1988). Statistical models for earthquake occurrences and
#'   residual analysis for point processes. *Journal of the American Statistical
#'   Association*, 83, 9-27.
#'
#'   Reasenberg, P. A. and Jones, L. M. (1989). Earthquake hazard after a mainshock
#'   in California. *Science*, 243, 1173-1176.
#' @seealso [backtest()], [write_forecast()], [number_test()]
#' @examples
#' forecast(miyagi2003, seed = 1)
#'
#' # After an hour, set against what came
#' early <- forecast(miyagi2003, from = 1 / 24, magnitude = 3:4, seed = 1)
#' number_test(early, miyagi2003)
#' @export
forecast.quake_catalog <- function(object, from = NULL, to = NULL,
                                   magnitude = 3:7, level = 0.95, ...,
                                   mainshock = NULL, mc = NULL, nsim = 2000,
                                   seed = NULL) {
  check_no_dots(...)
  x <- as_catalog(object)
  check_one_catalog(x)
  if (all(is.na(x[["magnitude"]]))) {
    stop_aftershock("magnitude", "A forecast needs the magnitude of the main shock.")
  }
  if (!is.null(mc)) check_number(mc)
  level <- check_level(level)
  nsim <- check_count(nsim, 100, 1e6)
  magnitude <- forecast_magnitudes(magnitude %||% 3:7, list())
  clock <- forecast_clock(x, mainshock, from)
  days <- days_on(clock, x[["time"]])
  windows <- forecast_windows(from %||% as_days(max(days)), to, clock, days[clock$row])
  now <- min(windows$from)
  covered <- within_catalog(list(start = days[clock$row], end = now), days, FALSE)
  events <- sequence_events(x, clock, covered$end, mc)
  size <- x[["magnitude"]][clock$row]
  magnitudes <- c(events$grid, b = 1, m_max = max(generic_m_max(max(events$magnitude)), events$mc + 1))
  prior <- sequence_prior(events)
  target <- sequence_target(events, magnitudes, prior)
  cells <- forecast_cells(windows, magnitude, size)
  with_seed(seed, {
    posterior <- draw_posterior(target, min(nsim, 1000), 2)
    draws <- t(apply(posterior$draws, 1, target$as_etas))
    outcomes <- cascade_outcomes(events, draws, cells, magnitudes, list(
      nsim = nsim, max_events = 2e7, saturation = Inf, scatter = knob("scatter", 0.3) * log(10),
      main_row = events$main_row
    ))
  })
  seen <- days > days[clock$row] & days <= now
  new_forecast(cells, outcomes, list(
    level = level, clock = clock, mainshock = size, model = "Bayesian ETAS",
    basis = describe_sequence_fit(events, size),
    parameters = c(apply(posterior$draws, 2, stats::median), mc = events$mc),
    observed = observed_so_far(x[["magnitude"]][seen], magnitude), prior = prior,
    notes = c(covered$notes, coarse_times_note(counted_times(events)), posterior$notes)
  ))
}

#' @export
forecast.data.frame <- function(object, ...) {
  forecast(as_catalog(object), ...)
}

describe_sequence_fit <- function(events, size) {
  c(
    paste0(
      "Bayesian ETAS with generic priors, after the M", format_magnitude(size),
      " main shock",
      if (events$end > events$start) {
        paste0(
          " and ", format_count(events$n, "later event"), " of M >= ",
          format_magnitude(events$mc), " and Mc(t)"
        )
      } else {
        " alone"
      }
    ),
    if (inherits(events$clock$origin, "POSIXct")) describe_clock(events$clock)
  )
}
