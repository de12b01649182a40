#' The parameters of Utsu's model, from the sizes of sequences
#'
#' Finds the parameters of [mainshock_model()] from the mean and variance of the
#' number of aftershocks per main shock. It solves for `u` and `m_max` given
#' `v`, as in figure 134 of Utsu (1972), or for `u` and `v` given `m_max`.
#'
#' `"exact"` solves eqs. 198-202. `"approximate"` solves his eqs. 203-204, for
#' \eqn{b_a = b_0 = b}{ba = b0 = b} and \eqn{v = 0}:
#' \deqn{\bar A = \ln(10) b (M_l - M_s) 10^{-bu}, \quad \log_{10} V = b (M_l -
#' M_s - 2u).}{mean = ln(10) b (Ml - Ms) 10^(-b u), log10(V) = b (Ml - Ms - 2
#'  u).} These approximations need a wide range of magnitudes: at
#' \eqn{M_l - M_s = 1.5}{Ml - Ms = 1.5} and \eqn{b = 0.85}, they make the mean
#' 5% too small and the variance twice too large.
#'
#' The variance is that of the expected sizes. For observed counts, remove their
#' Poisson scatter by subtracting the mean.
#'
#' @inheritParams mainshock_model
#' @param mean,variance Numeric vectors of values above 0, recycled.
#' @param mc A number: the unrounded lowest magnitude \eqn{M_s}{Ms}.
#' @param v A number above -1. It is solved for if `m_max` is given.
#' @param m_max A number: the upper bound \eqn{M_l}{Ml}, if known.
#' @param method `"exact"` or `"approximate"`.
#' @returns A data frame of `mean`, `variance`, `u`, `v` and `m_max`. Moments
#'   that no model has give `NA`, with a warning.
#' @inherit fit_gr references
#' @examples
#' solve_sequence_moments(mean = 0.7, variance = 2.2, mc = 6, b = 0.85)
#' solve_sequence_moments(0.7, 2.2, mc = 6, b = 0.85, m_max = 8.3)
#' @export
solve_sequence_moments <- function(mean, variance, mc = 0, b = 1, b_after = b,
                                   v = 0, m_max = NULL, method = "exact") {
  mc <- plain_mc(mc)
  check_given(mean)
  check_given(variance)
  given <- recycle_numbers(mean = mean, variance = variance)
  check_all_positive(given$mean, "mean")
  check_all_positive(given$variance, "variance")
  # Building a model checks the other arguments.
  model <- mainshock_model(mc, m_max %||% Inf, 0, v, b, b_after)
  solver <- if (check_choice(method, c("exact", "approximate")) == "exact") {
    if (is.null(m_max)) solve_size_range else solve_size_growth
  } else if (is.null(m_max) && v == 0 && b == b_after) {
    solve_size_roughly
  } else {
    stop_aftershock(
      "argument",
      "The approximation needs {.code v = 0}, equal b-values and no
       {.arg m_max}."
    )
  }
  solved <- vapply(
    given$variance / given$mean^2, solver, c(range = 0, v = 0, mean = 0), model
  )
  solved <- as.data.frame(t(solved))
  u <- solved$v * mc - log10(given$mean / solved$mean) / b_after
  if (anyNA(u[!given$unknown])) {
    warn_aftershock(
      "no_solution", "No model has some of these moments, so they give NA."
    )
  }
  data.frame(given[1:2], u, v = solved$v, m_max = mc + solved$range)
}

# Each solver matches the `spread`, the variance over the squared mean, which
# does not depend on u. It returns the `range` of magnitudes, `v`, and the
# `mean` of A / As.
solve_size_range <- function(spread, model) {
  growth <- model$b_after * (1 + model$v)
  spread_at <- function(range) size_moments(model$b, growth, range)$spread
  range <- rising_root(spread_at, spread, c(1e-4, 50))
  mean <- if (is.na(range)) NA else size_moments(model$b, growth, range)$mean
  c(range, model$v, mean)
}

solve_size_growth <- function(spread, model) {
  range <- model$m_max - model$mc
  spread_at <- function(growth) size_moments(model$b, growth, range)$spread
  most <- if (is.finite(range)) 50 / range else model$b / 2 * (1 - 1e-12)
  growth <- rising_root(spread_at, spread, c(1e-6 * most, most))
  mean <- if (is.na(growth)) NA else size_moments(model$b, growth, range)$mean
  c(range, growth / model$b_after - 1, mean)
}

# With z = b range ln(10), the spread is exp(z) / z^2, which is least at z = 2.
solve_size_roughly <- function(spread, model) {
  z <- rising_root(function(z) exp(z) / z^2, spread, c(2, 200))
  c(z / (model$b * log(10)), 0, z)
}

# Where the positive, rising `f` equals `value` within `limits`, or NA.
rising_root <- function(f, value, limits) {
  if (!isTRUE(f(limits[1]) <= value && value <= f(limits[2]))) {
    return(NA_real_)
  }
  miss <- function(x) log1p(f(x)) - log1p(value)
  stats::uniroot(miss, limits, tol = 1e-12)$root
}
