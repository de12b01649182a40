#' Estimate the maximum possible magnitude
#'
#' Gives Kijko and Sellevoll's estimate of the upper bound of a truncated
#' Gutenberg-Richter law. This is the bound for which the expected largest
#' magnitude of the \eqn{n} events equals the observed one.
#'
#' With \eqn{F} the distribution function of the truncated law, it solves
#' \deqn{M_l = M_{obs} + \Delta, \quad \Delta = \int_{M_s}^{M_l} F(M)^n dM}{ Ml
#'  = Mobs + Delta, where Delta is the integral of F(M)^n from Ms to Ml} (Kijko
#' 2004, eq. 6). The standard error is Kijko's approximation,
#' \eqn{\sqrt{\sigma_M^2 + \Delta^2}}{sqrt(magnitude_sd^2 + Delta^2)}. Unless
#' `b` is given, it is the maximum-likelihood estimate for the bound being
#' tried.
#'
#' There is no solution when the largest event is at least as large as an
#' untruncated law would expect, which happens 43% of the time if there is no
#' upper bound. The estimate is then `Inf`. Solving the equation by iteration
#' would instead stop at an arbitrary value.
#'
#' The upper end of the one-sided confidence interval is the \eqn{M_l}{Ml} under
#' which the largest event would be as small as the observed one with
#' probability `1 - level`. It is often infinite: the data then fit an
#' untruncated law, and cannot bound the magnitude whatever the estimate says.
#' There is a warning in both cases.
#'
#' @inheritParams fit_gr
#' @param mc A number: the centre of the lowest bin used. By default it is
#'   estimated, with a message.
#' @param b A number above 0: a fixed b-value.
#' @param magnitude_sd A number: the standard error of the largest magnitude.
#' @param level A number between 0 and 1: the level of the one-sided confidence
#'   interval.
#' @returns A list of class `m_max_estimate`: the estimate `m_max`, an unrounded
#'   magnitude; its `std_error` and the `upper` end of its confidence interval;
#'   the logical `bounded`, which is whether that end is finite; the `observed`
#'   maximum; and `b`, `n`, `mc` and `bin`.
#' @source Kijko (2004), *Pure and Applied Geophysics*, eq. 6.
#' @concept Mmax
#' @concept maximum magnitude
#' @examples
#' estimate_m_max(rgr(2000, b = 1, mc = 4, m_max = 6), mc = 4)
#'
#' # Japan's catalogue to 2007 could not rule out the M9 of 2011
#' suppressWarnings(estimate_m_max(japan_jma, mc = 6))
#' @export
estimate_m_max <- function(x, mc = NULL, bin = NULL, b = NULL, weights = NULL,
                           magnitude_sd = 0, level = 0.95) {
  mc <- plain_mc(mc)
  sample <- magnitude_sample(x, weights)
  data <- select_magnitudes(sample, mc, bin, x = x)
  check_enough_magnitudes(data, TRUE)
  held <- if (!is.null(b)) check_number(b, 0, open = TRUE)
  magnitude_sd <- check_number(magnitude_sd, 0)
  level <- check_level(level)
  # All magnitudes here are measured from the lower edge of the lowest bin.
  largest <- data$max + data$bin / 2
  b_under <- function(range) {
    range <- max(range, data$max + data$bin)
    held %||% (.Call(C_gr_solve, data$mean, data$bin, range) / log(10))
  }
  range <- solve_range(largest, function(range) {
    expected_largest(data$n, b_under(range), range) - largest
  })
  upper <- solve_range(largest, function(range) {
    top <- largest + data$bin / 2
    below <- pgr(top, b_under(range), 0, 0, range, log.p = TRUE)
    log1p(-level) - data$n * below
  })
  edge <- data$mc - data$bin / 2
  estimate <- list(
    m_max = edge + range,
    std_error = sqrt(magnitude_sd^2 + (range - largest)^2),
    upper = edge + upper, bounded = is.finite(upper), level = level,
    observed = data$mc + data$max, b = b_under(range), b_fixed = !is.null(b),
    n = data$n, mc = data$mc, bin = data$bin, bin_detected = data$bin_detected,
    mc_estimated = data$mc_estimated, n_missing = data$n_missing,
    rule = data$rule,
    notes = c(rounding_notes(sample, data), m_max_note(range, upper))
  )
  warn_notes(estimate$notes)
  structure(estimate, class = "m_max_estimate")
}

# The root above `least` of a rising function, or Inf if it stays negative.
solve_range <- function(least, miss) {
  most <- least + 30
  if (miss(most) <= 0) {
    return(Inf)
  }
  stats::uniroot(miss, c(least, most), tol = 1e-10)$root
}

# The largest of n is the quantile of exp(-t / n), with t exponential. On the
# scale of log(t) the integrand is smooth and dies away fast, so the trapezoidal
# rule is exact to rounding.
expected_largest <- function(n, b, range) {
  step <- 0.2
  t <- exp(seq(-36, 4, by = step))
  step * sum(qgr(-t / n, b, 0, 0, range, log.p = TRUE) * t * exp(-t))
}

m_max_note <- function(range, upper) {
  reason <- if (is.infinite(range)) {
    "the largest event is as large as an untruncated law expects."
  } else if (is.infinite(upper)) {
    "an untruncated law fits too, so the estimate is hardly more than a guess."
  }
  if (!is.null(reason)) {
    note("unbounded", "The data cannot bound the magnitude: ", reason)
  }
}

#' @export
print.m_max_estimate <- function(x, ...) {
  cat_lines(c(
    paste(
      "Maximum magnitude (Kijko-Sellevoll):",
      if (is.finite(x$m_max)) {
        sprintf("%.2f, std. error %.2g", x$m_max, x$std_error)
      } else {
        "none found"
      }
    ),
    paste0(
      format_count(x$n, "event"), " of M >= ", format_magnitude(x$mc), ", ",
      describe_bin(x$bin, x$bin_detected)
    ),
    describe_magnitude_selection(x),
    paste0(
      "The largest is M", format_magnitude(x$observed), "; b = ",
      format_number(x$b), if (x$b_fixed) " (fixed)"
    ),
    sprintf("%s upper confidence limit: %.2f", format_percent(x$level), x$upper)
  ))
  cat_notes(x$notes)
  invisible(x)
}
