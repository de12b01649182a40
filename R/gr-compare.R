#' Compare b-values
#'
#' Tests whether independent groups of earthquakes have the same b-value.
#'
#' * `"f"` is Utsu's test: \eqn{b_1 / b_2}{b1 / b2} follows the F distribution
#'   with \eqn{2 n_2}{2 n2} and \eqn{2 n_1}{2 n1} degrees of freedom (Utsu 1972,
#'   section 13.3; Savage 1975, eq. 2-24). It is two-sided by default. A common
#'   mistake is to put the larger estimate in the numerator and then make a
#'   one-sided test, which doubles the rate of false alarms.
#' * `"difference"` takes
#'   \eqn{(b_1 - b_2) / \sqrt{b_1^2 / n_1 + b_2^2 / n_2}}{(b1 - b2) / sqrt(b1^2
#'   / n1 + b2^2 / n2)} as standard normal (Savage's eq. 2-25, whose printed
#'   form lacks the square root).
#' * `"likelihood_ratio"` fits a separate b to each of \eqn{k} groups, and
#'   compares twice the gain in log-likelihood with the chi-square distribution
#'   with \eqn{k - 1} degrees of freedom.
#' * `"aic"` gives `dAIC`, the AIC with a common b minus the AIC with a separate
#'   b for each group. A value above 2 is usually taken to show a difference.
#'   The p-value is that of the likelihood ratio. For two groups, the field
#'   `probability` contains the value \eqn{\exp(-\Delta AIC / 2 - 2)}{exp(-dAIC
#'   / 2 - 2)} that is often quoted, which is not a p-value.
#'
#' The groups may differ in `mc`, `bin` and estimator. Where \eqn{b / \sqrt{n}}{
#' b / sqrt(n)} is not the standard error (truncation, censoring, Weichert's
#' method, b-more-positive, or bins wider than \eqn{0.2 / b}), the first two
#' tests use the \eqn{n} that would make it so. Small-sample corrections are
#' left out.
#'
#' @param x A fit from [fit_gr()] or anything that it accepts; a list of those,
#'   one per group; or, for published values, a data frame with the columns `b`
#'   and `n` and one row per group, named by its row name.
#' @param y A second group, if `x` is one.
#' @param method `"f"`, `"difference"`, `"aic"` or `"likelihood_ratio"`. The
#'   default is `"f"` for two groups, and `"likelihood_ratio"` for more.
#' @param alternative `"two.sided"`, or for the first two methods `"greater"` or
#'   `"less"`, which refer to the first b in comparison with the second.
#' @param by What splits the events of `x` into groups: the name of a column, or
#'   a vector with a value for each event.
#' @param level A number between 0 and 1: the level of the confidence interval
#'   for the ratio or the difference.
#' @param ... Arguments of [fit_gr()], such as `mc`, for groups that are not yet
#'   fits. For `plot()`, graphical arguments such as `main`.
#' @returns `compare_b()` gives an `htest`. `compare_b_pairs()` gives a data
#'   frame of class `b_pairs` with one row per pair: `first`, `second`,
#'   `b_first`, `b_second`, `statistic` and `p_value`. Its `plot()` is the chart
#'   of Utsu's figure 132.
#' @inherit fit_gr references
#' @seealso [b_sample_size()].
#' @order 1
#' @concept b-value
#' @concept Utsu's test
#' @examples
#' shallow <- fit_gr(subset(japan_jma, depth < 40), mc = 5)
#' deeper <- fit_gr(subset(japan_jma, depth >= 40), mc = 5)
#' compare_b(shallow, deeper)
#'
#' # Foreshocks and aftershocks of the 1960 Chilean earthquake, from Savage
#' compare_b(data.frame(b = c(0.74, 1.33), n = c(31, 122)))
#'
#' belt <- cut(japan_jma$latitude, seq(27, 45, by = 3))
#' compare_b(japan_jma, by = belt, mc = 5)
#' plot(compare_b_pairs(japan_jma, by = belt, mc = 5))
#' @export
compare_b <- function(x, y = NULL, method = NULL, alternative = "two.sided",
                      by = NULL, level = 0.95, ...) {
  groups <- b_groups(x, y, by, ...)
  method <- check_b_test(method, length(groups))
  check_choice(alternative, c("two.sided", "greater", "less"))
  if (alternative != "two.sided" && !method %in% c("f", "difference")) {
    stop_argument("alternative", "\"two.sided\" for this method", alternative)
  }
  test <- test_b(groups, method, alternative, check_level(level))
  b <- vapply(groups, `[[`, 0, "b")
  test$estimate <- stats::setNames(b, paste("b of", names(groups)))
  sizes <- vapply(groups, function(group) format_count(group$nobs, "event"), "")
  test$data.name <- toString(paste0(names(groups), " (", sizes, ")"))
  structure(test, class = "htest")
}

check_b_test <- function(method, n_groups) {
  method <- check_choice(
    method %||% if (n_groups == 2) "f" else "likelihood_ratio",
    c("f", "difference", "aic", "likelihood_ratio"),
    arg = "method"
  )
  if (n_groups > 2 && method %in% c("f", "difference")) {
    stop_aftershock("argument", c(
      "{.code method = \"{method}\"} compares two groups, not {n_groups}.",
      i = "Use {.code method = \"likelihood_ratio\"} or {.fn compare_b_pairs}."
    ))
  }
  method
}

# A named list of groups, each with `b`, `nobs`, the number `n` of continuous
# magnitudes that would be as precise, and the function `loglik` of b.
b_groups <- function(x, y, by, ...) {
  check_given(x)
  published <- is.data.frame(x) && all(c("b", "n") %in% names(x))
  groups <- if (published && is.null(y) && is.null(by)) {
    check_no_dots(...)
    published_groups(x)
  } else {
    lapply(fit_groups(x, y, by, ...), fitted_group)
  }
  if (length(groups) < 2) {
    stop_aftershock("argument", c(
      "A comparison needs at least two groups.",
      i = "Give {.arg y} or {.arg by}, or a list as {.arg x}."
    ))
  }
  labels <- rlang::names2(groups)
  labels[labels == ""] <- paste("group", which(labels == ""))
  stats::setNames(groups, make.unique(labels))
}

fit_groups <- function(x, y, by, ...) {
  if (!is.null(y) && !is.null(by)) {
    stop_aftershock("argument", "Give {.arg y} or {.arg by}, not both.")
  }
  parts <- if (!is.null(by)) {
    split_events(x, by)
  } else if (!is.null(y)) {
    list(x = x, y = y)
  } else if (is.list(x) && !is.data.frame(x) && !inherits(x, "quake_fit")) {
    x
  }
  fitted <- vapply(parts, inherits, NA, "gr_fit")
  if (length(parts) > 0 && all(fitted)) {
    check_no_dots(...)
  }
  parts[!fitted] <- lapply(parts[!fitted], fit_gr, ...)
  parts
}

split_events <- function(x, by) {
  n <- length(as_magnitudes(x))
  split(x, event_values(x, by, n), drop = TRUE)
}

# A column of `x` by name, or a vector with a value for each of its `n` events.
event_values <- function(x, by, n) {
  if (rlang::is_string(by)) {
    by <- event_column(x, by)
  }
  if (!is.atomic(by) || length(by) != n) {
    stop_argument("by", paste("a column name or", n, "values"), by)
  }
  by
}

published_groups <- function(table) {
  groups <- Map(function(b, n) {
    b <- check_number(b, 0, open = TRUE, arg = "x$b")
    n <- check_number(n, 1, arg = "x$n")
    loglik <- function(trial) n * (log(trial) - trial / b)
    list(b = b, n = n, nobs = n, loglik = loglik)
  }, table[["b"]], table[["n"]])
  named <- .row_names_info(table) > 0
  stats::setNames(groups, if (named) row.names(table))
}

fitted_group <- function(fit) {
  comparable <- !fit$method %in% c(least_squares_methods, "three_parameter")
  if (!comparable || length(fit$fixed) > 0) {
    stop_aftershock(
      "argument",
      "The tests need Gutenberg-Richter fits by likelihood, with nothing fixed."
    )
  }
  family <- gr_family(fit$data, fit$method)
  b <- family$solve()
  if (b <= 0) {
    stop_aftershock("slope", "The tests need positive b-values, not {b}.")
  }
  plain <- !fit$method %in% c("weichert", "censored") &&
    is.infinite(family$range) && b * family$width <= 0.2
  information <- if (plain) 1 else (b * log(10))^2 * family$moments(b)$variance
  list(
    b = b, n = family$n * information, nobs = fit$nobs,
    loglik = function(trial) family$n * family$moments(trial)$loglik
  )
}

test_b <- function(groups, method, alternative = "two.sided", level = 0.95) {
  b <- unname(vapply(groups, `[[`, 0, "b"))
  n <- unname(vapply(groups, `[[`, 0, "n"))
  switch(method,
    f = ratio_test(b, n, alternative, level),
    difference = difference_test(b, n, alternative, level),
    likelihood_test(groups, b, method)
  )
}

# `tails` are the probabilities below and above the statistic.
sided_p_value <- function(tails, alternative) {
  switch(alternative,
    two.sided = min(2 * tails, 1),
    less = tails[1],
    greater = tails[2]
  )
}

# The probabilities whose quantiles give the two ends of the confidence
# interval.
limit_probabilities <- function(alternative, level) {
  switch(alternative,
    two.sided = (1 + c(level, -level)) / 2,
    less = c(1, 1 - level),
    greater = c(level, 0)
  )
}

ratio_test <- function(b, n, alternative, level) {
  ratio <- b[1] / b[2]
  df <- c(`num df` = 2 * n[2], `denom df` = 2 * n[1])
  tails <- c(stats::pf(ratio, df[1], df[2]), stats::pf(1 / ratio, df[2], df[1]))
  quantiles <- stats::qf(limit_probabilities(alternative, level), df[1], df[2])
  list(
    statistic = c(F = ratio), parameter = df,
    p.value = sided_p_value(unname(tails), alternative),
    conf.int = structure(ratio / unname(quantiles), conf.level = level),
    null.value = c(`ratio of b-values` = 1), alternative = alternative,
    method = "Utsu's F test of two b-values"
  )
}

difference_test <- function(b, n, alternative, level) {
  std_error <- sqrt(sum(b^2 / n))
  z <- (b[1] - b[2]) / std_error
  quantiles <- stats::qnorm(limit_probabilities(alternative, level))
  list(
    statistic = c(z = z),
    p.value = sided_p_value(stats::pnorm(c(z, -z)), alternative),
    conf.int = structure((z - quantiles) * std_error, conf.level = level),
    null.value = c(`difference of b-values` = 0), alternative = alternative,
    method = "Difference test of two b-values"
  )
}

likelihood_test <- function(groups, b, method) {
  total <- function(b) {
    sum(mapply(function(group, b) group$loglik(b), groups, b))
  }
  # Each log-likelihood is concave, so the common b lies among the estimates.
  common <- stats::optimize(
    total, range(b) * c(0.999, 1.001),
    maximum = TRUE, tol = 1e-10
  )
  gain <- max(2 * (total(b) - common$objective), 0)
  df <- length(b) - 1
  test <- list(
    statistic = c(`X-squared` = gain), parameter = c(df = df),
    p.value = stats::pchisq(gain, df, lower.tail = FALSE),
    method = "Likelihood-ratio test of equal b-values"
  )
  if (method == "aic") {
    test$statistic <- c(dAIC = gain - 2 * df)
    test$probability <- if (df == 1) exp(-(gain - 2) / 2 - 2)
    test$method <- "AIC test of equal b-values"
  }
  test
}
