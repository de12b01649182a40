# The space-time ETAS model as a time law (see time-law.R). Its likelihood is
# that of times and places, and its curve is the rate in the whole region.

space_etas_law <- function(taper = FALSE) {
  terms <- c("mu", "K", "c", "alpha", "p", "D", "gamma", "q", if (taper) "tau")
  range <- rbind(
    mu = c(0, Inf), K = c(0, Inf), c = c(1e-10, 1e6), alpha = c(0, 20),
    p = c(0.05, 10), D = c(1e-30, 1e30), gamma = c(0, 10), q = c(1.001, 20),
    tau = c(1e-3, 1e7)
  )[terms, ]
  limits <- list(lower = range[, 1], upper = range[, 2])
  cache <- new.env()
  law <- new_time_law(
    title = paste0(
      "Space-time ETAS model: rate = mu u(x) + sum of K exp(alpha (Mi - mc)) ",
      "(t - ti + c)^-p ", if (taper) "exp(-(t - ti) / tau) ",
      "f(x - xi), with f in proportion to (1 + r^2 / s)^-q and ",
      "s = D exp(gamma (Mi - mc))"
    ),
    limits = limits,
    box = function(events) {
      area <- events$space$region$area
      shift <- c(
        mu = rate_shift(events), K = 0, c = 0, alpha = NA, p = NA, D = 0,
        gamma = NA, q = -1, tau = 0
      )
      list(
        lower = replace(limits$lower, c("K", "D"), c(1e-100, 1e-15 * area)),
        upper = replace(pmin(limits$upper, 1e100), "D", 100 * area),
        shift = shift[terms]
      )
    },
    starts = function(events, fixed) {
      t(space_start(events, space_data(events, cache), fixed)[terms])
    },
    loglik = function(theta, events) {
      data <- space_data(events, cache)
      space_loglik(space_sums(theta, events, data), theta, events)
    },
    value = function(theta, events) {
      space_value(theta, events, space_data(events, cache))
    },
    curve = function(theta, events, time) {
      space_curve(theta, events, space_data(events, cache), time)
    },
    simulate = simulate_space_law,
    check = function(theta, events) NULL,
    featureless = note(
      "unidentified", "These events show no clear clustering: the background ",
      "alone fits about as well, so the triggering parameters are not ",
      "identified."
    ),
    self_exciting = TRUE
  )
  law$refit <- refit_space_law
  law$present <- present_space_events
  law
}

window_exposure <- function(events, end = events$end) {
  cells <- exposure_cells(events[["exposure"]], events$start, end)
  cells$days <- sum(cells$weight * (cells$to - cells$from))
  c(cells, end = end)
}

source_productivity <- function(theta, data) {
  theta[["K"]] * exp(theta[["alpha"]] * data$sources$excess)
}

source_masses <- function(theta, data, derivatives = FALSE) {
  s <- theta[["D"]] * exp(theta[["gamma"]] * data$sources$excess)
  kernel_masses(data$edges, s, theta[["q"]], data$engine, derivatives)
}

source_areas <- function(theta, events, data) {
  .Call(
    C_space_areas, data$sources$time, window_exposure(events),
    space_shape(theta), data$engine
  )
}

# Each source's expected number of direct aftershocks that the window counts.
expected_offspring <- function(theta, events, data) {
  source_productivity(theta, data) *
    source_areas(theta, events, data)[, 1] * source_masses(theta, data)[, 1]
}

# Typical shapes, with half of the events in the background.
space_start <- function(events, data, fixed) {
  place <- data$sources$place[, thinned_rows(ncol(data$sources$place), 20000)]
  gaps <- neighbour_distances(place, 1, data$engine)
  theta <- c(
    mu = events$n / 2 / window_exposure(events)$days, K = 1, c = 0.01,
    alpha = 1.3, p = 1.1, D = stats::median(c(gaps[gaps > 0], Inf))^2 / 2,
    gamma = 1, q = 1.7, tau = min(events$end - events$start, 1e6)
  )
  theta[["D"]] <- min(theta[["D"]], events$space$region$area / 100)
  theta[names(fixed)] <- fixed
  if (!"K" %in% names(fixed)) {
    total <- sum(expected_offspring(theta, events, data))
    theta[["K"]] <- events$n / 2 / max(total, 1e-10)
  }
  theta
}

space_value <- function(theta, events, data) {
  rate <- theta[["mu"]] * events$space$density +
    triggered_rate(cached_pairs(data, events, theta), theta, data$engine)
  sum(log(rate * exposure_at(events[["exposure"]], counted_times(events)))) -
    theta[["mu"]] * window_exposure(events)$days -
    sum(expected_offspring(theta, events, data))
}

space_curve <- function(theta, events, data, time) {
  exposure <- window_exposure(events, max(events$end, time))
  size <- source_productivity(theta, data) * source_masses(theta, data)[, 1]
  curve <- .Call(
    C_space_curve, data$sources$time, size, exposure, space_shape(theta),
    as.double(time)
  )
  step <- findInterval(time, exposure$from)
  whole_steps <- cumsum(c(0, exposure$weight * (exposure$to - exposure$from)))
  days <- whole_steps[step] +
    exposure$weight[step] * (time - exposure$from[step])
  list(
    rate = (theta[["mu"]] + curve$rate) *
      exposure_at(events[["exposure"]], time),
    cumulative = theta[["mu"]] * days + curve$cumulative
  )
}
