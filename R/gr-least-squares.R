# The least-squares estimators of b, which fit straight lines to the logarithms
# of counts.

fit_least_squares <- function(data, method) {
  check_enough_magnitudes(data, TRUE)
  table <- frequency_table(data)
  table <- table[table$fitted, ]
  if (sum(table$count > 0) < 3) {
    stop_aftershock(
      "too_few_events",
      "Least squares needs events in at least 3 magnitude bins."
    )
  }
  count <- table$count
  if (method == "ls_cumulative") {
    count <- sum_from_top(count)
  }
  line <- log_line(
    table$magnitude[count > 0] - data$mc, count[count > 0], method == "deming"
  )
  b <- -line$coefficients[[2]]
  if (b < 1e-8 && is.infinite(data$m_max)) {
    stop_aftershock("slope", c(
      "The least-squares line does not fall, so it is no law of magnitudes.",
      i = "Use wider magnitude bins, or {.code method = \"mle\"}."
    ))
  }
  # The term that converts the height of the line at mc to the a-value.
  lift <- function(b) {
    if (method == "ls_cumulative") {
      return(b * data$mc)
    }
    range <- data$m_max - data$mc + data$bin
    masses <- log_mass(b * log(10), c(display_bin(data$bin), range))
    b * data$mc + diff(masses) / log(10)
  }
  step <- 1e-5 * max(abs(b), 1e-4)
  slope <- (lift(b + step) - lift(b - step)) / (2 * step)
  jacobian <- rbind(a = c(1, -slope), b = c(0, -1))
  new_gr_fit(
    data, method,
    coefficients = c(a = line$coefficients[[1]] + lift(b), b = b),
    vcov = jacobian %*% line$vcov %*% t(jacobian), loglik = NA_real_,
    nobs = data$n, interval_method = "wald", df = 1,
    notes = note(
      "least_squares", "Least squares gives a biased b, and its confidence ",
      "intervals do not have their stated level. Use `method = \"mle\"`."
    )
  )
}

# The log of a Poisson count has a variance of about one over the count.
log_line <- function(x, count, weighted) {
  weight <- if (weighted) count else rep(1, length(x))
  line <- stats::lm.wfit(cbind(1, x), log10(count), weight)
  variance <- if (weighted) {
    1 / log(10)^2
  } else {
    sum(line$residuals^2) / line$df.residual
  }
  list(
    coefficients = line$coefficients, vcov = variance * chol2inv(qr.R(line$qr))
  )
}
