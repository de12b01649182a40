# The likelihood that all estimators of b share, except least squares and the
# three-parameter law. It is the likelihood of the magnitudes, times the Poisson
# probability of their number.

# What C needs of an estimator: the bin `width` that its likelihood allows for,
# the `range` between the outer edges, and the `mean` excess of `n` independent
# values.
gr_geometry <- function(data, method) {
  values <- if (!is.null(data$groups)) group_moments(data$groups) else data
  width <- if (method == "aki") 0 else data$bin
  range <- data$m_max - data$mc + data$bin
  mean <- max(values$mean, 0) + (data$bin - width) / 2
  if (method == "censored") {
    # Eq. 182: a censored event adds the range to the sum, and 0 to the number.
    mean <- mean + range * data$n_above / data$n
    range <- Inf
  }
  list(width = width, range = range, mean = mean, n = values$n)
}

gr_moments <- function(geometry, b) {
  law <- c(b * log(10), geometry$width, geometry$range)
  .Call(C_gr_moments, law, geometry$mean)
}

# A "family" is the geometry above, together with
#   moments(b)   the `mean` and `variance` of the excess, and its mean `loglik`
#   solve()      the maximum-likelihood b
#   count        a Poisson number of events
#   exposure(b)  the log of its mean over 10^(a - b mc), and two derivatives
gr_family <- function(data, method) {
  geometry <- gr_geometry(data, method)
  family <- c(geometry, list(
    count = data$n + if (method == "censored") data$n_above else 0,
    moments = function(b) gr_moments(geometry, b),
    exposure = function(b) c(0, 0, 0),
    solve = function() {
      .Call(C_gr_solve, geometry$mean, geometry$width, geometry$range) / log(10)
    }
  ))
  if (method == "weichert") {
    family <- utils::modifyList(family, weichert_family(data, geometry))
  } else if (!is.null(data$thresholds)) {
    family <- utils::modifyList(family, threshold_family(data, family$solve()))
  }
  family
}

# Each recorded event represents 10^(b (its threshold - mc)) events from mc up.
# The weighted sum has the relative precision of a smaller Poisson count.
threshold_family <- function(data, estimate) {
  offset <- log(10) * (data$thresholds$mc - data$mc)
  n <- data$thresholds$count
  each <- exp(min(estimate, 1e6) * (offset - max(offset)))
  count <- sum(n * each)^2 / sum(n * each^2)
  list(count = count, exposure = function(b) {
    weight <- n * exp(b * offset)
    mean <- stats::weighted.mean(offset, weight)
    variance <- stats::weighted.mean((offset - mean)^2, weight)
    c(log(count / sum(weight)), -mean, -variance)
  })
}

gr_box <- function(family) {
  # Only a truncated law exists for b <= 0.
  lowest <- if (is.finite(family$range)) -1e6 else 1e-6
  list(
    lower = c(a = -1e9, b = lowest), upper = c(a = 1e9, b = 1e6),
    shift = c(a = NA_real_, b = NA_real_)
  )
}

# The same likelihood, as a `problem` for fit-optimize.R.
gr_problem <- function(data, method) {
  if (method == "three_parameter") {
    return(taper_problem(data))
  }
  family <- gr_family(data, method)
  n <- family$n
  to_count <- log(10) * c(1, -data$mc)
  loglik <- function(theta) {
    moments <- family$moments(theta[["b"]])
    exposure <- family$exposure(theta[["b"]])
    log_count <- sum(to_count * theta) + exposure[1]
    slope <- to_count + c(0, exposure[2])
    surplus <- family$count - exp(log_count)
    list(
      value = n * moments$loglik + family$count * log_count - exp(log_count),
      gradient = surplus * slope +
        c(0, n * log(10) * (moments$mean - family$mean)),
      hessian = -exp(log_count) * tcrossprod(slope) +
        diag(c(0, surplus * exposure[3] - n * log(10)^2 * moments$variance))
    )
  }
  list(loglik = loglik, box = gr_box(family))
}

fit_gr_law <- function(data, method, fixed = NULL) {
  check_enough_magnitudes(data, !"b" %in% names(fixed), method)
  family <- gr_family(data, method)
  fixed <- check_parameters(fixed, gr_box(family))
  b <- if ("b" %in% names(fixed)) fixed[["b"]] else family$solve()
  best <- gr_coefficients(family, data$mc, b, !"b" %in% names(fixed))
  if ("a" %in% names(fixed)) {
    best <- hold_a(gr_problem(data, method), best$theta, fixed)
  }
  estimate <- best
  if (isTRUE(data$unbiased)) {
    if (length(fixed) > 0) {
      stop_gr_option("`unbiased = TRUE`", "fixed")
    }
    estimate <- gr_coefficients(family, data$mc, unbiased_b(family, b), TRUE)
  }
  loglik <- family$n * family$moments(best$theta[["b"]])$loglik
  differences <- method %in% difference_methods
  new_gr_fit(
    data, method,
    coefficients = estimate$theta, vcov = estimate$vcov,
    loglik = if (method == "more_positive") NA_real_ else loglik,
    nobs = if (differences) {
      group_moments(data$groups)$count
    } else {
      data$n + if (method == "censored") data$n_above else 0
    },
    fixed = names(fixed), converged = best$converged %||% TRUE,
    notes = c(best$notes, if (!differences) gr_notes(data, method, b)),
    df = sum(!"b" %in% names(fixed)), maximum = best$theta
  )
}

# The best a for this b. The count and the magnitudes are independent, which
# gives the covariance.
gr_coefficients <- function(family, mc, b, estimated) {
  exposure <- family$exposure(b)
  theta <- c(a = log10(family$count) + b * mc - exposure[1] / log(10), b = b)
  slope <- c(mc - exposure[2] / log(10), 1)
  variance <- if (estimated) 1 / (family$n * family$moments(b)$variance) else 0
  vcov <- variance * tcrossprod(slope) + diag(c(1 / family$count, 0))
  dimnames(vcov) <- rep(list(names(theta)), 2)
  list(theta = theta, vcov = vcov / log(10)^2)
}

hold_a <- function(problem, theta, fixed) {
  maximum <- maximize(problem, t(theta), fixed)
  free <- setdiff(names(theta), names(fixed))
  list(
    theta = maximum$theta, converged = maximum$converged,
    vcov = observed_covariance(maximum, problem$box, free),
    notes = maximum_notes(maximum, problem$box)
  )
}

unbiased_b <- function(family, b) {
  n <- family$n
  if (is.finite(family$range)) {
    # The bias is the third cumulant over 2 n times the squared variance.
    variance <- function(b) family$moments(b)$variance
    slope <- (variance(b + 1e-4) - variance(b - 1e-4)) / 2e-4
    return(b + slope / (2 * n * (log(10) * variance(b))^2))
  }
  if (family$width == 0) {
    return(b * (n - 1) / n)
  }
  total <- n * family$mean / family$width
  (digamma(total + n) - digamma(total + 1)) / (family$width * log(10))
}

check_enough_magnitudes <- function(data, estimating, method = "mle") {
  if (data$n == 0) {
    stop_aftershock(
      "no_events", "No events lie between {.arg mc} and {.arg m_max}."
    )
  }
  values <- if (is.null(data$groups)) data else group_moments(data$groups)
  if (method %in% difference_methods && values$count < 1 + estimating) {
    stop_aftershock("too_few_events", c(
      "Too few differences: {values$count} of at least {.arg dmc}, and b needs
       at least 2.",
      i = "Give a lower {.arg mc} or {.arg dmc}, and events in time order."
    ))
  }
  if (!estimating) {
    return(invisible())
  }
  if (data$n < 2) {
    stop_aftershock("too_few_events", c(
      "Too few events: {data$n} at or above {.arg mc}, and b needs at least 2.",
      i = "Give a lower {.arg mc}."
    ))
  }
  spread <- data$max - data$min + (method == "censored") * data$n_above
  if (spread <= magnitude_tolerance) {
    stop_equal_magnitudes("b")
  }
  if (!is.null(data$groups) && values$mean * values$n <= magnitude_tolerance) {
    stop_aftershock(
      "equal_magnitudes", "No value exceeds its threshold, so b is infinite."
    )
  }
}

gr_notes <- function(data, method, b) {
  # The bias of Aki's estimate, in units of its standard error.
  bias <- (utsu_eta(abs(b) * data$bin) - 1) * sqrt(data$n)
  c(
    if (method == "aki" && (b * data$bin > 0.2 || bias > 1 / 3)) {
      note(
        "bias", "Aki's estimate is too small for magnitude bins this wide. ",
        "Use `method = \"mle\"`."
      )
    },
    if (b > 0 && is.null(data$n_below)) empty_start_note(data),
    if (b <= 0) {
      note(
        "slope", "b is not positive: larger events are no rarer than smaller ",
        "ones in these data. Is `mc` below the magnitude of completeness?"
      )
    }
  )
}

empty_start_note <- function(data) {
  # The probability that the law would leave the lowest magnitudes empty.
  empty <- data$min - if (data$bin == 0) data$step else 0
  log_chance <- -data$n * empty / (data$mean - data$min + data$bin / 2)
  if (data$max > data$min && log_chance < log(1e-4)) {
    note(
      "incomplete", "No event lies between mc and M",
      format_magnitude(data$mc + data$min), ", so b is too small. Raise `mc`."
    )
  }
}

# The magnitudes from mc to m_max that occur, with their weights.
fitted_sample <- function(data, m_max = data$m_max) {
  magnitude <- data$sample$magnitude
  weight <- data$sample$weight %||% rep(1, length(magnitude))
  rows <- which(
    weight > 0 & magnitude >= data$mc - magnitude_tolerance &
      magnitude <= m_max + magnitude_tolerance
  )
  list(magnitude = magnitude[rows], weight = weight[rows])
}

# b with its standard error and profile confidence interval, for many samples at
# once. NA where it is not finite.
b_estimates <- function(n, mean, width, range, level) {
  drop <- stats::qchisq(level, 1) / 2
  range <- rep_len(range, length(n))
  mean <- pmin(pmax(mean, 0), range - width)
  # Rounding must not hide that a whole sample lies at one end.
  mean[n * pmin(mean, range - width - mean) < magnitude_tolerance] <- NA
  columns <- .Call(C_gr_estimates, as.double(n), mean, width, range, drop)
  names(columns)[1] <- "b"
  list2DF(lapply(columns, `/`, log(10)))
}
