# The parameter draws (see fit-draws.R) behind a fit's forecast, each with a
# `b`.

fit_draws <- function(fit, magnitudes, b, nsim) {
  estimated <- is.null(b) && !is.null(magnitudes)
  check_forecast_b(fit, magnitudes, b)
  problem <- time_problem(fit_law(fit), fit$events)
  theta <- coef(fit)
  if (estimated && !is.null(fit$events[["completeness"]]$lift) && !"b" %in% names(theta)) {
    problem <- with_free_b(problem, fit, magnitudes)
    theta[["b"]] <- magnitudes$b
  }
  if (is.null(fit_prior(fit))) {
    problem$loglik <- with_usual_shapes(problem)
  }
  quadratic <- fit$nobs > 5000 && length(fit$notes) == 0 &&
    !"b" %in% names(theta)
  draws <- parameter_draws(
    problem, theta, setdiff(names(theta), fit$fixed), nsim, quadratic
  )
  if ("b" %in% names(theta)) {
    draws$b <- draws$theta[, "b"]
    draws$theta <- draws$theta[, names(coef(fit)), drop = FALSE]
    return(draws)
  }
  if (!estimated) {
    return(c(draws, list(b = b %||% 1)))
  }
  # Too few draws of the other parameters would leave b's spread out.
  rows <- seq_along(draws$weight)
  rows <- rep(rows, ceiling(nsim / 2 / length(rows)))
  list(
    theta = draws$theta[rows, , drop = FALSE],
    weight = draws$weight[rows] / sum(draws$weight[rows]),
    b = magnitudes$b * stats::rgamma(length(rows), fit$nobs, fit$nobs)
  )
}

check_forecast_b <- function(fit, magnitudes, b) {
  if (is.null(b)) {
    if (isTRUE(magnitudes$b > 100)) stop_equal_magnitudes("b")
  } else if (inherits(fit, "rj_fit")) {
    stop_aftershock("argument", "Hold b in {.fn fit_rj}, with {.arg fixed}.")
  } else {
    check_number(b, 0, open = TRUE)
  }
}

# Under Mc(t), b sets how many events were missed, so it is drawn with the rest.
# The derivatives only start the sampler off, and leave that link out.
with_free_b <- function(problem, fit, magnitudes) {
  events <- fit$events
  observed <- fit_law(fit)
  law <- magnitude_law_for_c(magnitudes)
  mean <- .Call(C_gr_moments, law, 0)$mean
  list(
    box = Map(c, problem$box, list(c(b = 0.05), c(b = 5), c(b = NA))),
    loglik = function(theta) {
      events$completeness$b <- theta[["b"]]
      last <- length(theta)
      loglik <- change_parameters(
        observed$loglik(theta[-last], events), diag(last)[-last, ]
      )
      sizes <- .Call(C_gr_moments, c(theta[["b"]] * log(10), law[-1]), mean)
      loglik$value <- loglik$value + events$n * sizes$loglik
      loglik$hessian[last, last] <- -events$n * sizes$variance * log(10)^2
      loglik
    }
  )
}

# Few events leave a ridge towards exponential decay, and a plain towards c = 0.
# Weighted by likelihood alone, they would make the ranges miss half as often
# again as they should.
with_usual_shapes <- function(problem) {
  shift <- problem$box$shift
  powers <- grep("^p[0-9]*$", names(shift))
  delays <- grep("^c[0-9]*$", names(shift))
  function(theta) {
    result <- problem$loglik(theta)
    result$value <- result$value +
      sum(stats::dlnorm(pmax(theta[powers], 0.01), log(1.1), 0.5, log = TRUE)) +
      sum(
        stats::dnorm(
          log(pmax(theta + shift, 1e-15)[delays]), log(0.03), 2.5, TRUE
        )
      )
    result
  }
}
