#' Intervals, predictions and plots of a Gutenberg-Richter fit
#'
#' Methods for fits from [fit_gr()], beside those of every [quake_fit].
#'
#' @section Intervals:
#' * `"profile"` inverts the likelihood-ratio test, and `"wald"` uses the
#'   standard errors. Both serve `a` and `b`, truncated or not.
#' * `"exact"` uses the law of the estimate: \eqn{2 n b / \hat b}{2 n b / bhat}
#'   is chi-square with \eqn{2n} degrees of freedom (Utsu 1972, eq. 160). Where
#'   the fit allows for classes, it uses the negative binomial law of the summed
#'   class numbers, which tends to the same for narrow ones.
#' * `"aki"` takes the standard error as \eqn{b / \sqrt{n}}{b / sqrt(n)} (Aki
#'   1965).
#' * `"shi_bolt"` takes it as \eqn{\ln(10) b^2 \sqrt{\sum (M_i - \bar M)^2 /
#'   (n (n - 1))}}{ln(10) b^2 sqrt(sum((M - Mbar)^2) / (n (n - 1)))} (Shi and
#'   Bolt 1982).
#'
#' The last three are for `b` alone, and are refused for a truncated law or a
#' fixed `a`. Aki's and Shi and Bolt's are also refused for classes wider than
#' \eqn{0.5 / b}, where they are over 5% too narrow.
#'
#' @param object,x A fit from [fit_gr()].
#' @inheritParams quake_time_fit
#' @param method `"profile"`, `"wald"`, `"exact"`, `"aki"` or `"shi_bolt"`.
#' @param newdata Magnitudes, or a data frame with them. By default, the fitted
#'   classes.
#' @param type For `predict()`, `"cumulative"` for the number of events of each
#'   magnitude or more, or `"incremental"` for the number in its class. For
#'   `residuals()`, `"pearson"`, or `"response"` for observed less expected.
#' @inheritParams simulate.quake_time_fit
#' @param ... For `plot()`, graphical arguments such as `main` or `xlim`.
#' @returns `confint()` gives a matrix of limits. `predict()` gives a numeric
#'   vector or, with an interval, a data frame of `magnitude`, `fit`, `lower`
#'   and `upper`. `residuals()` gives a value for each fitted class, named by
#'   its centre; continuous magnitudes are grouped by 0.1. `simulate()` gives a
#'   data frame of `magnitude` and `sim`, with as many events in each simulation
#'   as were fitted. `plot()` draws the counts in each class and the cumulative
#'   counts, with the fitted law, and returns `x` invisibly.
#' @references Utsu, T. (1972). Aftershocks and earthquake statistics (III).
#'   *Journal of the Faculty of Science, Hokkaido University, Series 7*, 3,
#'   379-441.
#'
#'   Aki, K. (1965). Maximum likelihood estimate of b in the formula log N = a -
#'   bM and its confidence limits. *Bulletin of the Earthquake Research
#'   Institute*, 43, 237-239.
#'
#'   Shi, Y. and Bolt, B. A. (1982). The standard error of the
#'   magnitude-frequency b value. *Bulletin of the Seismological Society of
#'   America*, 72, 1677-1687.
#' @examples
#' fit <- fit_gr(miyagi2003, mc = 2.5)
#' confint(fit)
#' confint(fit, method = "exact")
#' predict(fit, c(4, 5, 6), interval = "confidence")
#' head(residuals(fit))
#' @name gr_fit
NULL

#' @rdname gr_fit
#' @export
confint.gr_fit <- function(object, parm = NULL, level = 0.95,
                           method = "profile", ...) {
  check_no_dots(...)
  check_choice(method, c("profile", "wald", "exact", "aki", "shi_bolt"))
  if (method %in% c("profile", "wald")) {
    problem <- gr_problem(object$data, object$method)
    return(likelihood_intervals(object, problem, parm, level, method))
  }
  level <- check_level(level)
  check_b_interval(object, method)
  b <- coef(object)[["b"]]
  n <- object$nobs
  interval_table(object, parm %||% "b", level, function(name) {
    if (name != "b") {
      stop_aftershock("interval", "{.val {method}} limits are for b alone.")
    }
    switch(method,
      exact = exact_b_limits(object, level),
      aki = wald_limits(b, b / sqrt(n), level),
      shi_bolt = wald_limits(b, shi_bolt_sd(b, object$data$variance, n), level)
    )
  })
}

check_b_interval <- function(fit, method) {
  obstacle <- if (is.finite(fit$m_max)) {
    "a truncated law"
  } else if ("a" %in% fit$fixed) {
    "a fit with a fixed"
  } else if (method != "exact" && coef(fit)[["b"]] * fit$bin > 0.5) {
    "classes this wide"
  }
  if (!is.null(obstacle)) {
    stop_aftershock("interval", c(
      paste0("The {.val {method}} interval does not hold for ", obstacle, "."),
      i = "Use {.code method = \"profile\"}."
    ))
  }
}

# `variance` has the divisor n.
shi_bolt_sd <- function(b, variance, n) {
  log(10) * b^2 * sqrt(variance / (n - 1))
}

exact_b_limits <- function(fit, level) {
  geometry <- gr_geometry(fit$data, fit$method)
  n <- fit$nobs
  tails <- (1 + c(-level, level)) / 2
  if (geometry$width == 0) {
    return(coef(fit)[["b"]] * stats::qgamma(tails, n, n))
  }
  # Limits of the chance that an event stays in its class, 1 - 10^(-b bin).
  total <- n * geometry$mean / geometry$width
  chance <- stats::qbeta(tails, n, total + c(1, 0))
  -log1p(-chance) / (log(10) * geometry$width)
}

#' @rdname gr_fit
#' @export
predict.gr_fit <- function(object, newdata = NULL, type = "cumulative",
                           interval = "none", level = 0.95, ...) {
  check_no_dots(...)
  type <- check_choice(type, c("cumulative", "incremental"))
  magnitude <- if (is.null(newdata)) {
    with(frequency_table(object), magnitude[fitted])
  } else if (is.data.frame(newdata)) {
    magnitude_column(newdata)
  } else {
    check_numeric(newdata)
  }
  curve <- function(theta) {
    at_least <- gr_expected(object, theta, magnitude)
    if (type == "cumulative") {
      return(at_least)
    }
    at_least - gr_expected(object, theta, magnitude + display_bin(object$bin))
  }
  if (check_choice(interval, c("none", "confidence")) == "none") {
    return(curve(coef(object)))
  }
  box <- list(shift = rep(NA, length(coef(object))))
  band <- curve_band(object, curve, check_level(level), box)
  cbind(magnitude = magnitude, band)
}

# The number of events from `magnitude` up. Below mc the law is extrapolated.
gr_expected <- function(fit, theta, magnitude) {
  beta <- theta[["b"]] * log(10)
  range <- fit$m_max - fit$mc + fit$bin
  excess <- pmin(magnitude - fit$mc, range)
  share <- if (is.infinite(range)) {
    exp(-beta * excess)
  } else if (beta == 0) {
    1 - excess / range
  } else {
    exp(-beta * excess) * expm1(-beta * (range - excess)) / expm1(-beta * range)
  }
  10^(theta[["a"]] - theta[["b"]] * fit$mc) * share
}

display_bin <- function(bin) {
  if (bin > 0) bin else 0.1
}

# Counts by class over all magnitudes, and whether each class was `fitted`.
# Continuous magnitudes are grouped upwards from mc and listed by lower edge, so
# that `magnitude` is always the smallest value of its class.
frequency_table <- function(fit) {
  sample <- fit$data$sample
  classes <- list(magnitude = sample$magnitude, count = sample$weight)
  if (fit$bin == 0) {
    half <- display_bin(0) / 2
    sample <- c(sample, .Call(C_survey_magnitudes, sample))
    classes <- class_table(sample, 2 * half, fit$mc + half)
    classes$magnitude <- round(classes$magnitude - half, 9)
  }
  table <- data.frame(classes)
  table$fitted <- table$magnitude > fit$mc - magnitude_tolerance &
    table$magnitude < fit$m_max + fit$bin - magnitude_tolerance
  table
}

#' @rdname gr_fit
#' @export
residuals.gr_fit <- function(object, type = "pearson", ...) {
  check_no_dots(...)
  table <- frequency_table(object)
  table <- table[table$fitted, ]
  expected <- predict(object, table$magnitude, "incremental")
  difference <- table$count - expected
  centre <- table$magnitude + (display_bin(object$bin) - object$bin) / 2
  names(difference) <- format_magnitude(centre)
  switch(check_choice(type, c("pearson", "response")),
    pearson = difference / sqrt(expected),
    response = difference
  )
}

#' @rdname gr_fit
#' @export
simulate.gr_fit <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  sim <- rep(seq_len(check_count(nsim)), each = round(object$nobs))
  law <- c(object[c("mc", "bin", "m_max")], b = coef(object)[["b"]])
  u <- with_seed(seed, stats::runif(length(sim)))
  excess <- .Call(C_gr_quantile, magnitude_law_for_c(law), u)
  data.frame(magnitude = magnitude_of(excess, law), sim = sim)
}

#' @export
describe_fit.gr_fit <- function(fit) { # nolint: object_name_linter.
  data <- fit$data
  truncated <- is.finite(fit$m_max)
  n_above <- .Call(C_magnitude_moments, data$sample, data$mc, Inf)$n - data$n
  list(
    title = if (truncated) {
      "Truncated Gutenberg-Richter law: log10 N(>= mc) = a - b mc"
    } else {
      "Gutenberg-Richter law: log10 N(>= M) = a - b M"
    },
    data = c(
      paste0(
        format_count(fit$nobs, "event"), " of ", describe_magnitude_range(fit),
        ", ", describe_bin(fit$bin, data$bin_detected)
      ),
      describe_magnitude_selection(data$mc_estimated, data$n_missing),
      if (n_above > 0) {
        paste("Left out:", format_count(n_above, "event"), "above m_max")
      },
      if (fit$method == "aki") {
        if (truncated) "Okada's estimate" else "Aki's estimate"
      }
    ),
    settings = fit[c("mc", "bin", "m_max", "method")]
  )
}
