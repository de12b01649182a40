# The first step of a forecast: a matrix of `draws` of the parameters, with b
# among them if there are magnitudes, and any `notes`.

fit_draws <- function(fit, b, nsim, prior) {
  check_forecast_b(fit, b)
  target <- fit_target(fit, prior, b)
  if (length(target$free) == 0) {
    return(list(draws = t(target$theta)))
  }
  normal <- find_mode(target)
  points <- if (fit$nobs > 2000) normal_points(target, normal, nsim)
  if (!is.null(points)) {
    return(list(draws = target$natural(points)))
  }
  draw_posterior(target, max(nsim, 1000), 2, normal)
}

check_forecast_b <- function(fit, b) {
  if (is.null(b)) {
    if (isTRUE(fit_magnitudes(fit)$b > 100)) stop_equal_magnitudes("b")
  } else if ("b" %in% names(coef(fit))) {
    stop_aftershock("argument", "Hold b in {.fn {fit$fitter}}, with {.arg fixed}.")
  } else {
    check_number(b, 0, open = TRUE)
  }
}

# A generic model has normal laws in some parameters, and in the logarithm of c.
# Their quantiles are evenly spaced, in random order, which leaves little noise.
model_draws <- function(model, nsim) {
  theta <- coef(model)
  spread <- model[["sd"]]
  free <- names(which(spread > 0))
  if (length(free) == 0) {
    return(t(theta))
  }
  nsim <- 20 * nsim
  draws <- matrix(theta, nsim, length(theta), TRUE, list(NULL, names(theta)))
  for (name in free) {
    order <- if (name == free[1]) seq_len(nsim) else sample.int(nsim)
    change <- spread[[name]] * stats::qnorm((order - 0.5) / nsim)
    draws[, name] <- if (name == "c") theta[[name]] * exp(change) else theta[[name]] + change
  }
  limits <- build_law(model$law)$limits
  draws[colSums(t(draws) < limits$lower | t(draws) > limits$upper) == 0, , drop = FALSE]
}
