# Combines the likelihood and the prior of a model into the posterior density
# that the sampler draws from, which is called its "target".

# The log-likelihood of the recorded times, and of the magnitudes, as a function
# of `theta`. `magnitudes` is their law where the likelihood lacks them; `theta`
# then ends with b.
joint_value <- function(law, events, magnitudes = NULL) {
  value <- law$value
  if (is.null(magnitudes)) {
    return(function(theta) value(theta, events))
  }
  rows <- counted_rows(events)
  excess <- events$magnitude[rows] - magnitudes$mc -
    completeness_lift(events, events$time[rows])
  total <- sum(pmax(excess, 0))
  bin <- magnitudes$bin
  own <- names(law$limits$lower)
  function(theta) {
    beta <- theta[["b"]] * log(10)
    value(theta[own], with_b(events, theta[["b"]])) - beta * total +
      events$n * log(if (bin > 0) -expm1(-beta * bin) else beta)
  }
}

# The sampler's target for the parameters `free` of `theta`, with `natural()` to
# convert its points back to parameters. A parameter that the optimiser handles
# in logarithms becomes the logarithm of its distance from its `pole`, a value
# at or below its lower bound, which no draw can then cross.
posterior_target <- function(value, prior, theta, free, box, std_error = NULL) {
  rows <- match(free, names(theta))
  lower <- unname(box$lower[free])
  upper <- unname(box$upper[free])
  logged <- which(!is.na(box$shift[free]))
  pole <- pmax(-unname(box$shift[free])[logged], pmin(lower[logged], 0))
  log_prior <- prior_density(prior)
  log_density <- function(u) {
    jacobian <- sum(u[logged])
    u[logged] <- exp(u[logged]) + pole
    if (!isTRUE(all(u >= lower & u <= upper))) {
      return(-Inf)
    }
    theta[rows] <- u
    density <- log_prior(theta)
    if (isTRUE(density > -Inf)) density + jacobian + value(theta) else -Inf
  }
  natural <- function(points) {
    points[logged, ] <- exp(points[logged, ]) + pole
    draws <- matrix(
      theta, ncol(points), length(theta), TRUE, list(NULL, names(theta))
    )
    draws[, rows] <- t(points)
    draws
  }
  working <- function(theta) {
    u <- unname(theta[rows])
    replace(u, logged, log(pmax(u[logged] - pole, 1e-300)))
  }
  scale <- unname(c(std_error, numeric())[free])
  scale[logged] <- scale[logged] / (theta[rows][logged] - pole)
  scale[!is.finite(scale) | scale <= 0] <- 0.3
  scale <- pmin(scale, ifelse(seq_along(scale) %in% logged, 1, 0.3))
  # With few data the estimates can be absurd, so the centre of the prior is
  # also tried as a starting point.
  starts <- list(theta, prior_centre(prior, theta))
  starts <- lapply(lapply(starts, working), best_start, log_density, logged)
  best <- which.max(c(vapply(starts, log_density, 0), -Inf))
  list(
    log_density = log_density, natural = natural,
    start = starts[[min(best, 2)]],
    scale = if (best == 1) scale else pmax(scale, 0.05)
  )
}

# Estimates on a bound, or outside the prior, are poor starting points. Each
# coordinate in turn moves to a usual value if that is better.
best_start <- function(start, log_density, logged) {
  best <- log_density(start)
  for (pass in 1:2) {
    for (j in seq_along(start)) {
      tried <- if (j %in% logged) {
        c(log(c(1e-3, 0.03, 1)), start[j] + c(-8, -3, -1, 1, 3))
      } else {
        c(0.5, 1, 1.5, 2, start[j] + c(-1, -0.3, 0.3, 1))
      }
      values <- vapply(tried, function(u) log_density(replace(start, j, u)), 0)
      values[is.na(values)] <- -Inf
      if (max(values) > max(best, -Inf, na.rm = TRUE)) {
        start[j] <- tried[which.max(values)]
        best <- max(values)
      }
    }
    if (isTRUE(best > -Inf)) {
      return(start)
    }
    # Moving one coordinate at a time does not help if the prior rules out
    # several, so all are moved at once.
    start <- ifelse(seq_along(start) %in% logged, pmin(start, -3) - 3, 1.1)
  }
  start
}

# The target of a fit, with its `prior`. b joins the parameters if the events
# have magnitudes, and is fixed at `b` if that is given.
fit_target <- function(fit, prior, b = NULL) {
  events <- fit$events
  law <- combine_parts(fit$law, events)
  theta <- coef(fit)
  box <- law$box(events)
  free <- free_parameters(fit)
  std_error <- standard_errors(fit)
  magnitudes <- if (!"b" %in% names(theta)) fit_magnitudes(fit)
  if (isTRUE(magnitudes$b > 100) && is.null(b)) {
    magnitudes <- NULL
  }
  if (!is.null(magnitudes)) {
    theta[["b"]] <- magnitudes$b
    std_error[["b"]] <- magnitudes$b / sqrt(events$n)
    box <- Map(
      c, box[c("lower", "upper", "shift")],
      list(c(b = 0.05), c(b = 20), c(b = NA))
    )
    free <- c(free, "b")
  }
  if (!is.null(b)) {
    theta[["b"]] <- b
    free <- setdiff(free, "b")
  }
  prior <- choose_prior(prior, fit, free, box$shift)
  value <- joint_value(law, events, magnitudes)
  target <- if (length(free) > 0) {
    posterior_target(value, prior, theta, free, box, std_error)
  }
  c(target, list(prior = prior, free = free, theta = theta))
}

# A matrix of `draws`, chain after chain, with the `diagnostics` of each free
# parameter, and `notes` if those are poor.
draw_posterior <- function(target, nsim, chains, normal = find_mode(target)) {
  run <- run_chains(target, ceiling(nsim / chains), chains, normal)
  diagnostics <- run$diagnostics
  rownames(diagnostics) <- target$free
  good <- diagnostics[, "rhat"] < 1.05 & diagnostics[, "ess_bulk"] >= 100
  poor <- is.na(good) | !good
  list(
    draws = target$natural(matrix(run$points, length(target$free))),
    diagnostics = data.frame(diagnostics),
    notes = if (any(poor)) {
      note(
        "sampling", "The chains have not mixed well in ",
        toString(target$free[poor]), ": R-hat is 1.05 or more, or the ",
        "effective size is under 100. Raise `nsim`, give a firmer `prior`, or ",
        "fix a parameter."
      )
    }
  )
}
