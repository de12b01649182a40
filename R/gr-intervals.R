# Confidence intervals of a Gutenberg-Richter fit.

#' @rdname gr_fit
#' @export
confint.gr_fit <- function(object, parm = NULL, level = 0.95, method = NULL,
                           ...) {
  check_no_dots(...)
  method <- check_choice(
    method %||% default_interval(object),
    c("profile", "wald", "exact", "aki", "shi_bolt", "savage"),
    arg = "method"
  )
  level <- check_level(level)
  check_b_interval(object, method)
  if (method == "wald") {
    return(likelihood_intervals(object, NULL, parm, level, method))
  }
  object$coefficients <- object[["maximum"]] %||% object$coefficients
  if (method == "profile") {
    return(interval_table(object, parm, level, function(name) {
      gr_profile_limits(object, name, level)
    }))
  }
  b <- coef(object)[["b"]]
  n <- object$nobs
  interval_table(object, parm %||% "b", level, function(name) {
    if (name != "b") {
      stop_aftershock(
        "interval", "{.val {method}} confidence intervals are for b alone."
      )
    }
    switch(method,
      exact = exact_b_limits(object, level),
      savage = savage_limits(object, level),
      aki = wald_limits(b, b / sqrt(n), level),
      shi_bolt = wald_limits(
        b, shi_bolt_sd(b, excess_variance(object$data), n), level
      )
    )
  })
}

gr_profile_limits <- function(fit, name, level) {
  one_law <- !fit$method %in% c("weichert", "three_parameter")
  if (name == "b" && one_law && length(fit$fixed) == 0) {
    law <- gr_geometry(fit$data, fit$method)
    limits <- b_estimates(law$n, law$mean, law$width, law$range, level)
    return(c(limits$lower, limits$upper))
  }
  free <- free_parameters(fit)
  limits <- profile_limits(
    gr_problem(fit$data, fit$method), coef(fit), free, name,
    standard_errors(fit)[[name]], level
  )
  if (name == "a" && "c" %in% free) {
    limits[1] <- min(limits[1], a_at_largest_c(fit, level))
  }
  limits
}

# The likelihood has a second ridge, along which a falls as log10(c) rises. The
# profile of a can miss that ridge, so it is checked here.
a_at_largest_c <- function(fit, level) {
  largest <- gr_profile_limits(fit, "c", level)[2]
  if (is.infinite(largest)) {
    return(-Inf)
  }
  coef(fit_taper(fit$data, c(coef(fit)[fit$fixed], c = largest)))[["a"]]
}

check_b_interval <- function(fit, method) {
  obstacle <- if (fit$method %in% least_squares_methods) {
    if (method != "wald") "least squares"
  } else if (!method %in% c("profile", "wald")) {
    formula_obstacle(fit, method)
  }
  if (!is.null(obstacle)) {
    stop_aftershock("interval", c(
      paste0(
        "The {.val {method}} confidence interval is not valid for ", obstacle,
        "."
      ),
      i = "Use {.code method = \"{default_interval(fit)}\"}."
    ))
  }
}

# The reason why one of the closed formulas is not valid for this fit, or NULL.
formula_obstacle <- function(fit, method) {
  simple <- method != "savage"
  obstacles <- c(
    `the three-parameter law` = fit$method == "three_parameter",
    `a fit with a fixed` = "a" %in% fit$fixed,
    `censored magnitudes` = fit$method == "censored",
    `dependent differences` = simple & fit$method == "more_positive",
    `periods of unequal completeness` = simple & fit$method == "weichert",
    `a truncated law` = simple & is.finite(fit$m_max),
    `classes this wide` = simple & method != "exact" &
      coef(fit)[["b"]] * fit$bin > 0.5
  )
  if (any(obstacles)) names(which(obstacles))[1]
}

excess_variance <- function(data) {
  groups <- data$groups
  if (is.null(groups)) {
    return(data$variance)
  }
  deviation <- groups$sum - group_moments(groups)$mean
  stats::weighted.mean(deviation^2, groups$weight)
}

exact_b_limits <- function(fit, level) {
  geometry <- gr_geometry(fit$data, fit$method)
  n <- geometry$n
  tails <- (1 + c(-level, level)) / 2
  if (geometry$width == 0) {
    return(coef(fit)[["b"]] * stats::qgamma(tails, n, n))
  }
  # The confidence interval for 1 - 10^(-b bin), which is the probability that
  # an event in or above a bin lies in that bin.
  total <- n * geometry$mean / geometry$width
  chance <- stats::qbeta(tails, n, total + c(1, 0))
  -log1p(-chance) / (log(10) * geometry$width)
}

savage_limits <- function(fit, level) {
  family <- gr_family(fit$data, fit$method)
  quantile <- stats::qt((1 + level) / 2, max(family$n - 1, 1e-3))
  miss <- function(b) {
    moments <- family$moments(b)
    std_error <- sqrt(moments$variance / family$n)
    abs(moments$mean - family$mean) - quantile * std_error
  }
  b <- coef(fit)[["b"]]
  reach <- 2^(1:6) * standard_errors(fit)[["b"]]
  lowest <- gr_box(family)$lower[["b"]]
  limit <- function(trials, open_end) {
    outside <- Find(function(b) isTRUE(miss(b) > 0), trials)
    if (is.null(outside)) {
      return(open_end)
    }
    stats::uniroot(miss, c(b, outside), tol = 1e-10)$root
  }
  c(
    limit(pmax(b - reach, lowest), if (lowest > 0) 0 else -Inf),
    limit(b + reach, Inf)
  )
}
