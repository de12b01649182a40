# Builds the model that forecast() fits to a catalogue: the events, the law and
# the prior of a Bayesian ETAS model for one sequence.

# The model's constants; inst/validation/study-trial.R scores them and others.
#   p, c, n   the prior's mean and spread of p, and its medians of c and n
#   alpha     as a share of b ln(10)
#   weight    the power of the likelihood; under 1, as no model is exactly right
#   scatter   of each future event's log10 productivity
#   reach     how far below the largest event the model's magnitudes begin
sequence_settings <- list(
  p = c(1.25, 0.2), c = 0.03, n = 0.8, alpha = 0.9, weight = 0.8,
  scatter = 0.45, reach = 3
)

# The clock of a forecast, with the catalogue's row of the main shock in `row`.
# Only events before the forecast may be used to choose the main shock, unless
# the user's days already count from it.
forecast_clock <- function(catalog, mainshock, from) {
  time <- catalog[["time"]]
  if (!is.null(mainshock)) {
    row <- listed_mainshock(catalog, mainshock)
  } else if (!has_dates(catalog) && any(time == 0)) {
    row <- find_mainshock(catalog, 0)
  } else {
    clock <- new_clock(if (has_dates(catalog)) time[1] else 0)
    days <- days_on(clock, time)
    relative <- has_dates(catalog) &&
      (is.numeric(from) || inherits(from, "difftime"))
    now <- if (is.null(from) || relative) {
      max(days)
    } else {
      min(check_days(from, clock), Inf)
    }
    # An event that is more than a year old is less likely to be chosen, because
    # its aftershocks have faded.
    fading <- if (relative) 0 else log10(pmax(now - days, 365) / 365)
    row <- which.max(replace(catalog[["magnitude"]] - fading, days > now, NA))
    if (length(row) == 0) {
      stop_aftershock(
        "no_events", "No event with a magnitude comes by {.arg from}."
      )
    }
    if (!has_dates(catalog)) {
      return(c(clock, row = row))
    }
  }
  clock <- new_clock(time[row], "main shock", catalog[["magnitude"]][row])
  check_mainshock_magnitude(clock, "A forecast")
  c(clock, row = row)
}

# The events from a year before the main shock to day `end`, with the rule's
# threshold, and the main shock at position `main_row`.
sequence_events <- function(catalog, clock, end, mc, reach) {
  days <- days_on(clock, catalog[["time"]])
  start <- days[clock$row]
  rows <- which(
    days >= start - 365 & days <= end & !is.na(catalog[["magnitude"]])
  )
  size <- catalog[["magnitude"]][clock$row]
  events <- list(
    time = days[rows], magnitude = catalog[["magnitude"]][rows], row = rows,
    start = start, end = end, clock = clock, n_missing = 0,
    mc_estimated = FALSE,
    n = sum(days[rows] > start), days_before = min(start - days[1], 365)
  )
  rule <- sequence_rule(events, size, mc)
  events$magnitude <- replace(rule$magnitude, rows == clock$row, size)
  grid <- sequence_floor(events, rule, reach)
  events$mc <- grid$mc
  kept <- which(
    events$magnitude >= grid$mc - magnitude_tolerance | rows == clock$row
  )
  events <- take_events(events, kept)
  events$excess <- events$magnitude - grid$mc
  # The steps of Mc(t) are twice as high as usual. That halves the computing
  # time, and loses few events.
  coarse <- list(mc = grid$mc, bin = 2 * step_height(grid$bin))
  events <- apply_steps(events, list(shadows = rule$shadows), b = 1, coarse)
  # Old small events now trigger almost nothing, so they can be dropped.
  old <- which(events$time < start)
  idle <- old[order(
    -events$magnitude[old] + log10(start - events$time[old] + 1)
  )][-(1:100)]
  events$days_with_events <- length(unique(floor(start - events$time[old])))
  events <- take_events(events, !seq_along(events$time) %in% idle)
  events$main_row <- match(clock$row, events$row)
  events$grid <- grid
  events
}

# The default rule, if there are enough events for it. Otherwise the network is
# taken to be a typical one, and complete from about its smallest event.
sequence_rule <- function(events, size, mc) {
  recent <- events$time >= events$start - 30
  sample <- magnitude_sample(events$magnitude)
  others <- events$magnitude[recent & events$row != events$clock$row]
  if (length(others) >= 15 && diff(range(others)) > 0.25) {
    rule <- completeness_rule(
      sample, events$time, recent, TRUE, always_shadows = TRUE
    )
  } else {
    others <- others[others != 0 | any(others < 0)]
    bin <- detect_bin(sample)
    lowest <- min(others, size)
    # With one or two events, smaller ones would probably have been listed too.
    mc_seen <- max(
      min(lowest, max(size - 2, 4.5)), lowest - 1.5 / length(others)
    )
    shadow <- curve_parameters$mean[c("G", "H")] - c(0.5, 0)
    rule <- list(
      mc = if (bin > 0) {
        snap_to_class(mc_seen, round(sample$min, 4), bin)
      } else {
        mc_seen
      },
      bin = bin, magnitude = sample$magnitude,
      shadows = list(
        constants = c(F = 1, shadow), least = min(lowest + 2, size)
      )
    )
  }
  rule$mc <- mc %||% rule$mc
  rule
}

# The lowest bin that is fitted and simulated. Far more events than this would
# cost time, and would say more about the small ones than about the large.
sequence_floor <- function(events, rule, reach) {
  ranked <- function(rows, rank) {
    sort(events$magnitude[rows], decreasing = TRUE)[rank]
  }
  lowest <- max(
    ranked(events$time >= events$start, 1) - reach,
    ranked(events$time > events$start, 200),
    # A busy background would fill each simulated year with small events.
    ranked(events$time < events$start, max(ceiling(events$days_before), 30)),
    na.rm = TRUE
  )
  step <- step_height(rule$bin)
  list(mc = max(rule$mc, snap_to_class(lowest, rule$mc, step)), bin = rule$bin)
}

# The coefficients of ETAS, from the main shock's own productivity `a` and the
# branching ratio `n` of the others. The main shock, which lies `excess` above
# mc, triggers as many events as an ordinary event that lies `main_excess` above
# mc.
sequence_as_etas <- function(theta, excess, magnitudes, share) {
  beta <- theta[["b"]] * log(10)
  alpha <- share * beta
  productivity <- theta[["n"]] / unit_offspring(theta, magnitudes, alpha)
  main <- beta * excess + theta[["a"]] * log(10)
  c(
    mu = theta[["mu"]], K = productivity, c = theta[["c"]], alpha = alpha,
    p = theta[["p"]], b = theta[["b"]],
    main_excess = (main - log(productivity)) / alpha
  )
}

sequence_prior <- function(events, settings) {
  reach <- events$excess[events$main_row]
  # Without earlier events, the prior background rate gives one event as large
  # as the main shock in about 30 years.
  usual <- 10^(reach - 4)
  background <- prior_term(
    "gamma",
    shape = 0.5 + events$days_with_events,
    rate = 0.5 / usual + events$days_before
  )
  terms <- c(generic_terms(), list(mu = background))
  terms$p[c("mean", "sd")] <- settings$p
  terms$c$median <- settings$c
  terms$n$median <- settings$n
  list(name = "generic", terms = terms[c("mu", "a", "n", "c", "p", "b")])
}

# The sampler's target, with `as_etas()` for each of its draws.
sequence_target <- function(events, magnitudes, prior, settings) {
  main <- events$main_row
  as_etas <- function(theta) {
    sequence_as_etas(theta, events$excess[main], magnitudes, settings$alpha)
  }
  etas <- combine_parts(law_spec("etas"), events)
  law <- list(
    limits = list(
      lower = c(mu = 0, a = -8, n = 1e-3, c = 1e-7, p = 0.3, b = 0.3)
    ),
    value = function(theta, events) {
      theta <- as_etas(theta)
      events$excess[main] <- theta[["main_excess"]]
      etas$value(theta, events)
    }
  )
  box <- list(
    lower = law$limits$lower,
    upper = c(mu = 1e9, a = 1, n = 1, c = 10, p = 3, b = 3),
    shift = c(mu = 0, a = NA, n = 0, c = 0, p = NA, b = NA)
  )
  mu <- prior$terms$mu
  theta <- c(
    mu = mu$shape / mu$rate, a = -2.6, n = 0.5, c = 0.02, p = 1.2, b = 1
  )
  value <- joint_value(law, events, magnitudes)
  weight <- settings$weight
  target <- posterior_target(
    function(theta) weight * value(theta), prior, theta, names(theta), box,
    c(mu = theta[["mu"]], a = 0.2, n = 0.15, c = 0.02, p = 0.1, b = 0.07)
  )
  c(target, list(free = names(theta), as_etas = as_etas))
}
