# The first step of a forecast, which draws values of the parameters. The result
# is a list with the matrix `draws`, which includes b if there are magnitudes.
# It may also have a `weight` for each row, the `prior`, and `notes`.

fit_draws <- function(fit, b, nsim, prior) {
  check_forecast_b(fit, b)
  target <- fit_target(fit, prior, b)
  if (length(target$free) == 0) {
    return(list(draws = t(target$theta)))
  }
  normal <- find_mode(target)
  found <- if (length(target$free) == 1) {
    grid_points(target, normal)
  } else if (fit$nobs > 2000) {
    normal_points(target, normal, nsim)
  }
  drawn <- if (is.null(found)) {
    draw_posterior(target, max(nsim, 2000), 2, normal)
  } else {
    list(draws = target$natural(found$points), weight = found[["weight"]])
  }
  c(drawn, list(prior = target$prior))
}

check_forecast_b <- function(fit, b) {
  if (is.null(b)) {
    if (isTRUE(fit_magnitudes(fit)$b > 100)) stop_equal_magnitudes("b")
  } else if ("b" %in% names(coef(fit))) {
    stop_aftershock(
      "argument", "Fix b in {.fn {fit$fitter}}, with {.arg fixed}."
    )
  } else {
    check_number(b, 0, open = TRUE)
  }
}

# A generic model has normal distributions for some parameters, and for the
# logarithm of c. A single uncertain parameter is integrated on a grid. If there
# are several, each takes evenly spaced quantiles in random order, which leaves
# little noise.
model_draws <- function(model, nsim) {
  theta <- coef(model)
  spread <- model[["sd"]]
  free <- names(which(spread > 0))
  if (length(free) == 0) {
    return(list(draws = t(theta)))
  }
  if (length(free) == 1) {
    z <- as.matrix(seq(-10, 10, by = 0.02))
    weight <- stats::dnorm(c(z))
  } else {
    even <- stats::qnorm((seq_len(5 * nsim) - 0.5) / (5 * nsim))
    z <- replicate(length(free), sample(even))
    weight <- rep(1, nrow(z))
  }
  draws <- matrix(theta, nrow(z), length(theta), TRUE, list(NULL, names(theta)))
  for (j in seq_along(free)) {
    change <- spread[[free[j]]] * z[, j]
    at <- theta[[free[j]]]
    draws[, free[j]] <- if (free[j] == "c") at * exp(change) else at + change
  }
  limits <- build_law(model$law)$limits
  valid <- colSums(t(draws) < limits$lower | t(draws) > limits$upper) == 0
  list(
    draws = draws[valid, , drop = FALSE],
    weight = weight[valid] / sum(weight[valid])
  )
}

# Chooses `n` rows of `drawn` that represent its distribution with equal
# weights.
even_draws <- function(drawn, n) {
  size <- nrow(drawn$draws)
  reached <- cumsum(drawn[["weight"]] %||% rep(1 / size, size))
  rows <- findInterval((seq_len(n) - 0.5) / n, reached) + 1
  drawn$draws[pmin(rows, size), , drop = FALSE]
}
