# The uncertainty of parameters as weighted draws, for forecasts. They follow
# the likelihood of a problem (see fit-optimize.R), as a density on the working
# scale within the box.

# A list of `theta`, a matrix with a draw in each row, and their `weight`.
# `quadratic` says that the likelihood is normal enough to need no weights.
parameter_draws <- function(problem, theta, free, n, quadratic = FALSE) {
  if (length(free) == 0) {
    return(list(theta = t(theta), weight = 1))
  }
  point <- evaluate_point(problem, theta, match(free, names(theta)))
  centre <- to_working(theta[free], problem$box$shift[free])
  covariance <- starting_covariance(point, problem, free)
  if (length(free) == 1) {
    u <- cbind(centre + sqrt(c(covariance)) * seq(-10, 10, length.out = 501))
    return(weigh_draws(problem, theta, free, u, 0))
  }
  if (quadratic) {
    u <- draw_student(n, centre, covariance, Inf)$u
    return(
      list(
        theta = natural_draws(problem, theta, free, u), weight = rep(1 / n, n)
      )
    )
  }
  # Importance sampling, whose proposal learns the shape from pilot rounds.
  # Rounds past the third run only while few draws carry the weight.
  for (round in 1:6) {
    size <- if (round < 3) 300 else n
    proposal <- draw_student(size, centre, covariance, 4)
    draws <- weigh_draws(problem, theta, free, proposal$u, proposal$log_density)
    if (round >= 3 && 1 / sum(draws$weight^2) > n / 5) {
      break
    }
    moments <- stats::cov.wt(draws$u, draws$weight, method = "ML")
    trust <- 1 / (1 + 10 * sum(draws$weight^2))
    centre <- trust * moments$center + (1 - trust) * centre
    covariance <- trust * moments$cov + (1 - trust) * covariance
  }
  draws
}

# The curvature at the maximum. A little is added, so that a flat direction or
# a parameter on a bound has a wide but finite spread.
starting_covariance <- function(point, problem, free) {
  parts <- eigen(-point$hessian + diag(point$gradient^2, length(free)), TRUE)
  parts$vectors %*% (t(parts$vectors) / (pmax(parts$values, 0) + 1 / 16))
}

draw_student <- function(n, centre, covariance, df) {
  half <- ceiling(n / 2)
  z <- matrix(stats::rnorm(half * length(centre)), half)
  if (is.finite(df)) {
    z <- z / sqrt(stats::rchisq(half, df) / df)
  }
  # Mirrored pairs cancel much of the sampling noise.
  z <- rbind(z, -z)[seq_len(n), , drop = FALSE]
  list(
    u = z %*% chol(covariance) + rep(centre, each = n),
    log_density = -(df + length(centre)) / 2 * log1p(rowSums(z^2) / df)
  )
}

natural_draws <- function(problem, theta, free, u) {
  draws <- matrix(theta, nrow(u), length(theta), TRUE, list(NULL, names(theta)))
  draws[, free] <- t(from_working(t(u), rep(problem$box$shift[free], nrow(u))))
  draws
}

weigh_draws <- function(problem, theta, free, u, log_density) {
  draws <- natural_draws(problem, theta, free, u)
  box <- problem$box
  inside <- colSums(t(draws[, free, drop = FALSE]) < box$lower[free] |
    t(draws[, free, drop = FALSE]) > box$upper[free]) == 0
  loglik <- rep(-Inf, nrow(u))
  for (i in which(inside)) {
    loglik[i] <- problem$loglik(draws[i, ])$value
  }
  log_weight <- replace(loglik, !is.finite(loglik), -Inf) - log_density
  weight <- exp(log_weight - max(log_weight))
  kept <- which(weight > 1e-14)
  if (length(kept) == 0) {
    stop_aftershock("likelihood", "The fit is too ill-determined to forecast.")
  }
  list(
    theta = draws[kept, , drop = FALSE], u = u[kept, , drop = FALSE],
    weight = weight[kept] / sum(weight[kept])
  )
}
