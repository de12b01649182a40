#' Forecast a region by simulating catalogues
#'
#' Simulates many catalogues from a [space-time ETAS fit][fit_space_etas()] or
#' its posterior, with aftershocks of aftershocks, and summarises them in a
#' table and a map. [csep_tests()] scores the result. It is a statistical
#' estimate, and not an official warning.
#'
#' A fit is simulated at its estimates. A [posterior][sample_posterior()] adds
#' the uncertainty of the parameters, using up to 100 of its draws. All events
#' from the fit's `mc` up are simulated, whether or not a network would miss
#' them. Those that fall outside the region can trigger others, but are not
#' counted.
#'
#' In the table, a probability of 10% or more is the share of catalogues that
#' contain such an event. A smaller one is estimated with less noise: each event
#' up to the first that large adds its Gutenberg-Richter probability of being
#' that large.
#'
#' A cascade that reaches `max_events` is cut short there, and a warning gives
#' the number of such catalogues. They count as infinite in the prediction
#' intervals, and are left out of the table's expected numbers. The set and the
#' map keep them as they are. At most 20 million events are simulated in all.
#'
#' @inheritParams forecast.quake_time_fit
#' @param object A fit from [fit_space_etas()].
#' @param from,to The windows (`from`, `to`], in days counted as in the fit, or
#'   as dates. By default they start at the fit's end, and last a day, a week
#'   and a month.
#' @param magnitude A numeric vector: events of each magnitude or more are
#'   counted. None may be below the fit's `mc`, which is the smallest by
#'   default.
#' @param nsim A whole number of catalogues.
#' @param max_events A whole number: the largest number of events in each
#'   catalogue.
#' @param x A catalogue with later events than the fit's. Its events up to the
#'   earliest `from` can then trigger others. The parameters are not fitted
#'   again.
#' @param cells A data frame of the longitudes and latitudes of the map's cell
#'   centres. By default the cells cover the region.
#' @param size A positive number: the side of a cell, in degrees or planar
#'   units. The default gives about 100 cells across the region.
#' @param m_max A number: the largest magnitude simulated. The default is 0.7
#'   above the largest so far, and at least 7.3.
#' @param ... Must be empty.
#' @returns A `quake_forecast`, as [forecast.quake_time_fit()] describes. Three
#'   attributes describe one of its windows, the week or else the longest, from
#'   its smallest magnitude up:
#'   * `catalogs`: the set of simulated catalogues, with a `sim` column;
#'   * `map`: a data frame of each cell's centre, its `expected` number of
#'     events and its `probability` of at least one;
#'   * `grid`: the expected numbers by cell and magnitude, as a CSEP grid. A
#'     planar fit has none.
#'
#'   `plot(forecast, "map")` draws the map, and [write_forecast()] saves the
#'   catalogues or the grid.
#' @inherit fit_space_etas references
#' @examples
#' # The times of japan_jma are Japanese clock times, although labelled UTC
#' fit <- fit_space_etas(japan_jma, mc = 5.5, end = "2003-09-27")
#' outlook <- forecast(fit, seed = 1)
#' outlook
#' plot(outlook, "map")
#' csep_tests(outlook, japan_jma)
#' @export
forecast.space_etas_fit <- function(object, from = NULL, to = NULL,
                                    magnitude = NULL, level = 0.95, ...,
                                    nsim = 10000, seed = NULL, max_events = 1e5,
                                    x = NULL, cells = NULL, size = NULL,
                                    m_max = NULL) {
  check_no_dots(...)
  fitted <- object$events
  if (!is.null(x) && !is.null(from)) {
    now <- min(check_days(from, fitted$clock, "from"))
    events <- later_events(object, x, as_days(now - 1e-9), as_days(now))
  } else {
    events <- if (is.null(x)) fitted else later_events(object, x, NULL, NULL)
  }
  from <- from %||% as_days(events$end)
  if (is.null(to)) {
    from <- as_days(rep(check_days(from, fitted$clock, "from"), each = 3))
    to <- from + as_days(c(1, 7, 30))
  }
  windows <- forecast_windows(from, to, fitted$clock, events$end)
  with_seed(seed, forecast_space(object, events, windows, list(
    magnitude = magnitude, level = check_level(level), m_max = m_max,
    nsim = check_count(nsim, 100, 1e7), max_events = check_count(max_events),
    cells = map_cells(fitted$space$region, cells, size)
  )))
}

most_simulated_events <- 2e7

# `events` hold the history. A posterior passes its `draws` with the fit.
forecast_space <- function(fit, events, windows, settings) {
  history <- space_history(events, events$end)
  history$magnitude <- history$excess + events$mc
  magnitudes <- simulation_magnitudes(
    fit, settings$m_max %||% generic_m_max(max(history$magnitude, events$mc))
  )
  magnitude <- space_magnitudes(settings$magnitude, magnitudes)
  draws <- fit[["draws"]] %||% t(coef(fit))
  run <- space_futures(
    draws, events, history, list(start = events$end, end = max(windows$to)),
    magnitudes, settings
  )
  cells <- forecast_cells(windows, magnitude)
  outcomes <- Map(function(from, to, least) {
    sim <- run$events$sim[in_cell(run$events, from, to, least)]
    count <- replace(tabulate(sim, settings$nsim) + 0, run$capped, Inf)
    probability <- mean(count > 0)
    if (probability < 0.1) {
      probability <- rare_probability(run, from, to, least, magnitudes)
    }
    list(
      weight = 1 / length(count), count = sort(count),
      probability = probability,
      expected = if (all(run$capped)) Inf else mean(count[!run$capped])
    )
  }, cells$from, cells$to, cells$magnitude)
  forecast <- new_forecast(cells, outcomes, list(
    level = settings$level, clock = events$clock, mainshock = NA_real_,
    model = model_name(fit), parameters = apply(draws, 2, stats::median),
    basis = c(
      paste0(model_name(fit), ", fitted to ", describe_events(fit$events)[1]),
      paste0(
        format_count(settings$nsim, "simulated catalogue"), ", ",
        if (nrow(draws) > 1) "from the posterior" else "at the estimates"
      )
    ),
    observed = observed_so_far(history$magnitude[history$inside], magnitude),
    notes = c(
      if (nrow(draws) > 1) fit$notes else inherited_notes(fit$notes),
      capped_note(run$capped, settings)
    )
  ))
  attr(forecast, "capped") <- sum(run$capped)
  with_simulated_map(forecast, run$events, events, settings, list(
    window = mapped_window(windows), clock = events$clock, least = magnitude[1],
    magnitudes = magnitudes, region = events$space$region,
    coordinates = events$space$coordinates,
    events = take_points(history, history$time > events$end - 365)
  ))
}

space_magnitudes <- function(magnitude, magnitudes) {
  least <- magnitudes$mc
  magnitude <- forecast_magnitudes(
    magnitude %||% c(least, floor(least + 1e-6) + 1:3), magnitudes
  )
  if (magnitude[1] < least - max(magnitudes$bin / 2, magnitude_tolerance)) {
    stop_aftershock(
      "magnitude", "{.arg magnitude} can't be below the fit's
      M{format_magnitude(least)}, as no smaller events are simulated."
    )
  }
  magnitude
}

in_cell <- function(events, from, to, least) {
  events$time > from & events$time <= to &
    events$magnitude >= least - magnitude_tolerance
}

# Few catalogues contain a rare magnitude, so their share is a noisy estimate of
# its probability. Each event, up to and including the first that large, had the
# same chance to be that large. The sum of these chances has the right mean
# (Wald's identity), and much less noise.
rare_probability <- function(run, from, to, least, magnitudes) {
  drawn <- run$events
  large <- which(in_cell(drawn, from, to, least))
  large <- large[order(drawn$time[large], decreasing = TRUE)]
  # The earliest large event of a catalogue is assigned last, and so is kept.
  until <- replace(rep(to, length(run$b)), drawn$sim[large], drawn$time[large])
  tried <- drawn$sim[drawn$time > from & drawn$time <= until[drawn$sim]]
  chance <- tabulate(tried, length(run$b)) *
    pmin(share_above(least, magnitudes, run$b), 1)
  mean(replace(chance, run$capped, 1))
}

# The `events` inside the region, and for each catalogue its `b` and whether it
# was `capped`. The draws share the catalogues equally.
space_futures <- function(draws, events, history, window, magnitudes,
                          settings) {
  draws <- draws[thinned_rows(nrow(draws), 100), , drop = FALSE]
  ends <- round(seq(0, settings$nsim, length.out = nrow(draws) + 1))
  left <- most_simulated_events
  runs <- lapply(which(diff(ends) > 0), function(k) {
    theta <- draws[k, ]
    magnitudes$b <- c(theta, b = magnitudes$b)[["b"]]
    run <- space_cascades(
      theta, events, history, window, magnitudes, ends[k + 1] - ends[k],
      settings$max_events, max(left, 1)
    )
    if (is.null(run)) {
      stop_aftershock("runaway", c(
        "The catalogues would contain over
         {format_count(most_simulated_events, 'event')} in all.",
        i = "Lower {.arg nsim} or {.arg max_events}, or shorten the window."
      ))
    }
    left <<- left - length(run$events$time)
    drawn <- take_points(run$events, run$events$inside)
    drawn$sim <- drawn$sim + as.integer(ends[k])
    drawn$magnitude <- magnitude_of(drawn$excess, magnitudes)
    c(drawn, run["capped"], list(b = rep(magnitudes$b, length(run$capped))))
  })
  joined <- do.call(Map, c(list(c), runs))
  list(
    events = joined[c("time", "magnitude", "longitude", "latitude", "sim")],
    capped = joined$capped, b = joined$b
  )
}

capped_note <- function(capped, settings) {
  if (any(capped)) {
    note(
      "runaway", format_whole(sum(capped)), " of the ",
      format_count(length(capped), "catalogue"), " ran away, and were cut at ",
      format_count(settings$max_events, "event"),
      ". The table's expected numbers leave them out."
    )
  }
}

with_simulated_map <- function(forecast, drawn, events, settings, about) {
  window <- about$window
  rows <- which(in_cell(drawn, window$from, window$to, about$least))
  drawn <- take_points(drawn, rows[order(drawn$time[rows])])
  cells <- settings$cells
  n_cells <- length(cells$number)
  cell <- mapped_cell_of(drawn, cells)
  first <- !duplicated(cell + n_cells * as.double(drawn$sim))
  forecast <- with_map(forecast, cells, list(
    expected = tabulate(cell, n_cells) / settings$nsim,
    probability = tabulate(cell[first], n_cells) / settings$nsim
  ), about)
  events$space$keep_outside <- TRUE
  drawn <- present_space_events(drawn, events)
  drawn$time <- time_on(about$clock, drawn$time)
  attr(forecast, "catalogs") <- new_catalog_set(
    new_catalog(drawn), settings$nsim,
    list(
      start = moment_on(about$clock, window$from),
      end = moment_on(about$clock, window$to)
    )
  )
  forecast
}
