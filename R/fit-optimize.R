# Maximises a log-likelihood by Newton's method, within bounds on the
# parameters, using its analytic derivatives.
#
# A `problem` is a list of `loglik`, a function of the full named parameter
# vector that returns `value`, `gradient` and `hessian`, and `box`, which
# contains the named vectors `lower`, `upper` and `shift`. The search runs on a
# working scale, log(theta + shift), or theta itself where `shift` is NA. A
# positive shift keeps the logarithm's good conditioning, yet lets theta
# reach 0.

to_working <- function(theta, shift) {
  logged <- !is.na(shift)
  theta[logged] <- log(theta[logged] + shift[logged])
  theta
}

from_working <- function(u, shift) {
  logged <- !is.na(shift)
  u[logged] <- exp(u[logged]) - shift[logged]
  u
}

# The derivative of theta with respect to its value u on the working scale.
working_slope <- function(theta, shift) {
  slope <- theta + shift
  slope[is.na(shift)] <- 1
  slope
}

# A point of the search, with derivatives on the working scale in the
# parameters at positions `rows`. Its value is -Inf where any is not finite.
evaluate_point <- function(problem, theta, rows) {
  loglik <- problem$loglik(theta)
  shift <- problem$box$shift[rows]
  slope <- working_slope(theta[rows], shift)
  gradient <- loglik$gradient[rows] * slope
  hessian <- loglik$hessian[rows, rows, drop = FALSE] * tcrossprod(slope)
  diagonal <- seq.int(1, by = length(rows) + 1, length.out = length(rows))
  hessian[diagonal] <- hessian[diagonal] + gradient * !is.na(shift)
  usable <- is.finite(loglik$value + sum(gradient) + sum(hessian))
  list(
    theta = theta, value = if (usable) loglik$value else -Inf,
    gradient = gradient, hessian = hessian, loglik = loglik
  )
}

# The local maximum that a search from `theta` reaches, over the parameters
# named in `free`.
climb <- function(problem, theta, free) {
  rows <- match(free, names(theta))
  shift <- problem$box$shift[rows]
  lower <- problem$box$lower[rows]
  upper <- problem$box$upper[rows]
  theta[rows] <- pmin.int(pmax.int(theta[rows], lower), upper)
  best <- point <- evaluate_point(problem, theta, rows)
  if (length(rows) == 0 || point$value == -Inf) {
    return(point)
  }

  low <- to_working(lower, shift)
  high <- to_working(upper, shift)
  last <- to_working(theta[rows], shift)
  # nlminb() asks for the value, gradient and Hessian in separate calls.
  visit <- function(u) {
    if (!isTRUE(all(u == last))) {
      moved <- from_working(u, shift)
      moved[which(u <= low)] <- lower[which(u <= low)]
      moved[which(u >= high)] <- upper[which(u >= high)]
      theta[rows] <- moved
      point <<- evaluate_point(problem, theta, rows)
      last <<- u + 0
      if (point$value >= best$value) best <<- point
    }
    point
  }
  stats::nlminb(
    last, function(u) -visit(u)$value,
    function(u) -visit(u)$gradient, function(u) -visit(u)$hessian,
    lower = low, upper = high, control = list(iter.max = 300, eval.max = 400)
  )
  best
}
