# The rolling experiment of backtest(), for a space-time fit.

backtest_region <- function(fit, magnitude, from, horizon, end, level, seed,
                            refit, cache, ...) {
  job <- region_job(fit, magnitude, from, horizon, end, refit, ...)
  job$level <- check_level(level)
  job$seed <- open_day_cache(cache, job, seed)
  job$cache <- cache
  # Each task fits once, and then forecasts its days.
  span <- if (job$refit < Inf) job$refit else 30 * job$horizon
  period <- floor((job$from - job$from[1]) / span + 1e-9)
  days <- map_tasks(
    unname(split(seq_along(job$from), period)), period_runner(job),
    "Forecasting"
  )
  new_region_backtest(do.call(rbind, days), job)
}

region_job <- function(fit, magnitude, from, horizon, end, refit, nsim = 10000,
                       cells = NULL, size = NULL, m_max = NULL,
                       max_events = 1e5) {
  events <- fit$events
  region <- events$space$region
  if (region$planar) {
    stop_aftershock(
      "argument", "The CSEP tests need longitudes and latitudes, not a plane."
    )
  }
  x <- fit$arguments$x
  horizon <- check_number(horizon, 0, open = TRUE)
  last <- if (is.null(end)) {
    max(days_on(events$clock, x$time))
  } else {
    check_day(end, events$clock)
  }
  from <- if (is.null(from)) {
    events$end + horizon * seq(0, max((last - events$end) %/% horizon - 1, 0))
  } else {
    sort(unique(check_days(from, events$clock, "from")))
  }
  job <- list(
    fit = fit, from = from, horizon = horizon,
    refit = check_number(refit, 1e-6, finite = FALSE),
    magnitude = space_magnitudes(magnitude, fit_magnitudes(fit))[1],
    nsim = check_count(nsim, 100, 1e7), cells = map_cells(region, cells, size),
    m_max = m_max, max_events = check_count(max_events)
  )
  check_rolling_days(job, last)
  job
}

check_rolling_days <- function(job, last) {
  events <- job$fit$events
  if (length(job$from) == 0 || max(job$from) + job$horizon > last + 1e-9) {
    stop_aftershock("window", c(
      "A window closes after the catalogue ends, at day {format_days(last)}.",
      i = "Fit with an earlier {.arg end}, or choose another {.arg from}."
    ))
  }
  earliest <- if (job$refit == Inf) events$end else events$start
  if (job$from[1] < earliest - 1e-9) {
    stop_aftershock("window", c(
      "{.arg from} begins before day {format_days(earliest)}.",
      i = "A forecast may use only a fit to earlier events."
    ))
  }
}

# Returns the seed. A folder remembers its experiment, so that a resumed run
# gives what an unbroken one would have, and no other can mix with it.
open_day_cache <- function(cache, job, seed) {
  if (!is.null(seed)) seed <- check_count(seed, -.Machine$integer.max)
  if (is.null(cache)) {
    return(seed %||% sample.int(1e9, 1))
  }
  file <- file.path(check_string(cache), "experiment.rds")
  job$fit <- lapply(job$fit$arguments, function(x) {
    if (inherits(x, "quake_fit")) coef(x) else x
  })
  used <- c("time", "magnitude", "longitude", "latitude")
  job$fit$x <- as.list(job$fit$x)[used]
  key <- rlang::hash(rapply(job, unclass, how = "replace"))
  if (!file.exists(file)) {
    dir.create(cache, showWarnings = FALSE, recursive = TRUE)
    save_whole(list(key = key, seed = seed %||% sample.int(1e9, 1)), file)
  }
  stored <- readRDS(file)
  if (!identical(stored$key, key) || isTRUE(stored$seed != seed)) {
    stop_aftershock("cache", c(
      "{.path {cache}} contains the days of another experiment.",
      i = "Give another {.arg cache}, or repeat the first call exactly."
    ))
  }
  stored$seed
}

# An interrupt leaves either the whole file or none.
save_whole <- function(value, file) {
  part <- paste0(file, ".part")
  fail <- function(reason) {
    stop_aftershock("cache", "Can't write {.path {file}}: {reason}")
  }
  or_else(fail = fail, {
    saveRDS(value, part)
    file.rename(part, file)
  })
}

period_runner <- function(job) {
  force(job)
  function(days) {
    model <- NULL
    do.call(rbind, lapply(days, function(day) {
      file <- if (!is.null(job$cache)) {
        file.path(job$cache, sprintf("day-%06d.rds", day))
      }
      if (isTRUE(file.exists(c(file, "")[1]))) {
        return(readRDS(file))
      }
      model <<- model %||% period_model(job, job$from[days[1]])
      seed <- (as.double(job$seed) + day) %% .Machine$integer.max
      row <- with_seed(seed, score_region_day(job, model, job$from[day]))
      if (!is.null(file)) save_whole(row, file)
      row
    }))
  }
}

# The `fit` for forecasts from `day` on, the `events` of the whole catalogue,
# and the `baseline`: each cell's events a day if the rate never changed. A
# failed fit gives its cause as `failure`.
period_model <- function(job, day) {
  fit <- job$fit
  x <- fit$arguments$x
  clock <- fit$events$clock
  if (job$refit < Inf) {
    rings <- fit$events$space$region$rings
    fit <- tryCatch(
      quietly(stats::update(
        fit,
        x = x[days_on(clock, x$time) <= day, ], end = as_days(day),
        mc = fit$events$mc, init = NULL,
        polygon = fit$arguments$polygon %||%
          if (length(rings) > 0) box_corners(rings[[1]])
      )),
      aftershock_error = cause_of
    )
    if (is.character(fit)) {
      return(list(failure = fit))
    }
  }
  events <- quietly(later_events(fit, x, as_days(fit$events$start), NULL))
  past <- events$time > events$start & events$time <= fit$events$end &
    events$magnitude >= job$magnitude - magnitude_tolerance
  rate <- sum(past) / (fit$events$end - fit$events$start)
  list(
    fit = fit, events = events,
    baseline = rate * background_shares(fit, job$cells)
  )
}

# With a corner in the middle of each long side, no edge is half the globe.
box_corners <- function(ring) {
  lon <- range(ring$lon)
  lon <- c(lon[1], mean(lon), lon[2])
  cbind(wrap_degrees(c(lon, rev(lon))), rep(range(ring$lat), each = 3))
}

background_shares <- function(fit, cells) {
  space <- fit$events$space
  n <- 1e6
  places <- background_places(space$background, space$region, n, even_stream())
  (count_in_cells(places, cells$lattice)[cells$number] + 0.5) / n
}

rolling_tests <- c("number", "magnitude", "spatial", "pseudo_likelihood")

# One row of `cases`.
score_region_day <- function(job, model, day) {
  clock <- job$fit$events$clock
  row <- data.frame(
    from = moment_on(clock, day), to = moment_on(clock, day + job$horizon)
  )
  numbers <- c(
    "observed", "expected", "lower", "upper", "gain", "unmapped", "unreached",
    "capped", paste0(rolling_tests, "_quantile")
  )
  row[numbers] <- NA_real_
  row[paste0(rolling_tests, "_passed")] <- NA
  row$failure <- NA_character_
  scores <- if (is.null(model[["failure"]])) {
    tryCatch(
      quietly(region_day_scores(job, model, day)),
      aftershock_error = function(error) list(failure = cause_of(error))
    )
  } else {
    model["failure"]
  }
  replace(row, names(scores), scores)
}

region_day_scores <- function(job, model, day) {
  events <- model$events
  to <- day + job$horizon
  outlook <- forecast_space(
    model$fit, rewindow(events, day, day), data.frame(from = day, to = to), job
  )
  came <- take_points(
    events[c("time", "magnitude", "longitude", "latitude")],
    in_cell(events, day, to, job$magnitude)
  )
  cell <- mapped_cell_of(came, job$cells)
  came$time <- time_on(events$clock, came$time)
  tests <- csep_tests(outlook, new_catalog(came), level = job$level)
  tests <- tests[match(rolling_tests, tests$test), ]
  simulated <- attr(outlook, "map")$expected
  baseline <- model$baseline * job$horizon
  # A little of the baseline keeps a cell that no simulation reached possible.
  rate <- 0.98 * simulated + 0.02 * baseline
  c(
    list(
      observed = length(cell), expected = outlook$expected,
      lower = outlook$lower, upper = outlook$upper,
      gain = sum(log(rate / baseline)[cell], na.rm = TRUE) -
        sum(rate - baseline),
      unmapped = sum(is.na(cell)),
      unreached = sum(simulated[cell] == 0, na.rm = TRUE),
      capped = attr(outlook, "capped")
    ),
    stats::setNames(as.list(tests$delta2), paste0(rolling_tests, "_quantile")),
    stats::setNames(as.list(tests$passed), paste0(rolling_tests, "_passed"))
  )
}
