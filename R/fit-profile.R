# Profile-likelihood confidence intervals, for the problems of fit-optimize.R.

# The two values of parameter `name` at which the log-likelihood, maximised over
# the rest of `free`, lies half a chi-square quantile below that at `theta`.
profile_limits <- function(problem, theta, free, name, std_error, level) {
  box <- lapply(problem$box, `[[`, name)
  target <- stats::qnorm((1 + level) / 2)
  step <- target * std_error / working_slope(theta[[name]], box$shift)
  step <- if (isTRUE(step > 0)) min(step, 1) else 0.5
  limit_towards <- function(edge, open_end) {
    path <- profile_path(problem, theta, free, name)
    found <- find_crossing(
      path, to_working(theta[[name]], box$shift), to_working(edge, box$shift),
      step, target
    )
    if (is.na(found)) open_end else from_working(found, box$shift)
  }
  c(
    limit_towards(box$lower, if (box$lower >= 0) 0 else -Inf),
    limit_towards(box$upper, Inf)
  )
}

# A function of the working value that returns the square root of the deviance,
# which is nearly linear, and its slope. Each maximisation starts from the
# nearest point visited so far, so that the path follows one ridge.
profile_path <- function(problem, theta, free, name) {
  box <- lapply(problem$box, `[[`, name)
  row <- match(name, names(theta))
  top <- problem$loglik(theta)$value
  visited <- to_working(theta[[name]], box$shift)
  ridge <- list(theta)
  function(u) {
    start <- ridge[[which.min(abs(visited - u))]]
    start[[name]] <- max(from_working(u, box$shift), box$lower)
    point <- climb(problem, start, setdiff(free, name))
    if (point$value > -Inf) {
      visited <<- c(visited, u)
      ridge <<- c(ridge, list(point$theta))
    }
    root <- sqrt(2 * max(top - point$value, 0))
    score <- point$loglik$gradient[row] * working_slope(start[[row]], box$shift)
    list(root = root, slope = -score / root)
  }
}

# Newton's method for path(u)$root = target between `from` and `edge`, with
# bisection as its guard. NA if the path stays below the target.
find_crossing <- function(path, from, edge, step, target) {
  if (from == edge) {
    return(NA_real_)
  }
  direction <- sign(edge - from)
  reach <- abs(edge - from)
  inside <- 0
  outside <- Inf
  distance <- min(step, reach)
  for (iteration in 1:100) {
    at <- path(from + direction * distance)
    miss <- target - at$root
    if (miss > 0) inside <- distance else outside <- distance
    if (inside == reach) {
      return(NA_real_)
    }
    if (abs(miss) < 1e-6 || outside - inside < 1e-9 * distance) {
      break
    }
    newton <- distance + miss / (direction * at$slope)
    distance <- min(guard_step(newton, inside, outside, step), reach)
  }
  from + direction * distance
}

# Keeps a step within the interval that is known to contain the root. Until
# there is such an interval, a step may at most about double the distance.
guard_step <- function(distance, inside, outside, step) {
  furthest <- min(outside, 2 * inside + step)
  if (isTRUE(distance > inside && distance < furthest)) {
    return(distance)
  }
  if (outside < Inf) (inside + outside) / 2 else furthest
}

# A problem in which a derived quantity, with the search range `box`, stands in
# the place of parameter `name`. `old_value` gives that parameter from the new
# vector; it is cheap, so its derivatives come from differences.
substitute_parameter <- function(problem, name, old_value, box) {
  for (part in names(box)) {
    problem$box[[part]][[name]] <- box[[part]]
  }
  old_loglik <- problem$loglik
  problem$loglik <- function(theta) {
    slope <- function(x) {
      drop(parameter_jacobian(old_value, x, names(x), problem$box))
    }
    row <- match(name, names(theta))
    old <- old_loglik(replace(theta, row, old_value(theta)))
    jacobian <- diag(length(theta))
    jacobian[row, ] <- slope(theta)
    curvature <- parameter_jacobian(slope, theta, names(theta), problem$box)
    change_parameters(old, jacobian, old$gradient[row] * curvature)
  }
  problem
}
