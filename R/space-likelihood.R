# The gradient and Hessian of the space-time likelihood, from the sums of C.
#
# The derivatives are first taken in mu and in these inner parameters, and then
# changed to the user's.
inner_terms <- c("log_K", "c", "alpha", "p", "log_D", "gamma", "q", "decay")

# All that costs time, at one `theta`.
space_sums <- function(theta, events, data) {
  base <- theta[["mu"]] * events$space$density / pair_amplitude(theta)
  pairs <- cached_pairs(data, events, theta)
  moments <- .Call(C_space_moments, pairs, base, data$engine)
  products <- matrix(0, 8, 8)
  products[lower.tri(products, TRUE)] <- moments$products
  list(
    features = moments$sums * pair_amplitude(theta),
    products = products + t(products) - diag(diag(products)),
    integral = integral_derivatives(theta, events, data)
  )
}

# The derivatives of a term's logarithm, as combinations of the features of
# src/space-vector.h: a row for each feature, and a column for each inner term.
feature_slopes <- function(theta) {
  q <- theta[["q"]]
  slopes <- matrix(0, 8, 8, dimnames = list(NULL, inner_terms))
  slopes[1, "log_K"] <- 1
  slopes[2, "c"] <- -theta[["p"]]
  slopes[3, "alpha"] <- 1
  slopes[4, "p"] <- -1
  slopes[c(1, 5), "log_D"] <- slopes[c(3, 6), "gamma"] <- c(-1, q)
  slopes[c(1, 7), "q"] <- c(1 / (q - 1), -1)
  slopes[8, "decay"] <- -1
  slopes
}

# The second derivatives of the terms' logarithms, weighted as the `products`.
feature_bends <- function(theta, products) {
  q <- theta[["q"]]
  bends <- matrix(0, 8, 8, dimnames = list(inner_terms, inner_terms))
  bends["c", "c"] <- theta[["p"]] * products[2, 2]
  bends["c", "p"] <- -products[1, 2]
  bends["log_D", "log_D"] <- -q * (products[1, 5] - products[5, 5])
  bends["log_D", "gamma"] <- -q * (products[1, 6] - products[5, 6])
  bends["gamma", "gamma"] <- -q * (products[3, 6] - products[6, 6])
  bends[c("log_D", "gamma"), "q"] <- products[1, 5:6]
  bends["q", "q"] <- -products[1, 1] / (q - 1)^2
  bends + t(bends) - diag(diag(bends))
}

# The expected number of triggered events is a sum of productivity times an area
# in time times a mass in space. Each inner term acts on one of the three, and
# may bring down the magnitude as a factor.
integral_derivatives <- function(theta, events, data) {
  m <- data$sources$excess
  area <- source_productivity(theta, data) * source_areas(theta, events, data)
  mass <- source_masses(theta, data, TRUE)
  sums <- array(crossprod(area, cbind(mass, m * mass, m^2 * mass)), c(10, 6, 3))
  # The position of a jet's derivative in its variables i and j; 0 is none.
  position <- function(i, j, n) {
    low <- pmin(i, j)
    high <- pmax(i, j)
    1 + ifelse(low == 0, high, n + high * (high - 1) / 2 + low)
  }
  in_time <- c(0, 1, 0, 2, 0, 0, 0, 3)
  in_space <- c(0, 0, 0, 0, 1, 1, 2, 0)
  power <- c(0, 0, 1, 0, 0, 1, 0, 0)
  hessian <- matrix(sums[cbind(
    c(outer(in_time, in_time, position, 3)),
    c(outer(in_space, in_space, position, 2)), 1 + c(outer(power, power, `+`))
  )], 8)
  # A derivative in log K changes nothing.
  list(value = hessian[1, 1], gradient = hessian[1, ], hessian = hessian)
}

# If the background has changed since `sums` were made, the value and gradient
# are still exact.
space_loglik <- function(sums, theta, events) {
  density <- events$space$density
  rate <- theta[["mu"]] * density + sums$features[, 1]
  slopes <- feature_slopes(theta)
  scores <- cbind(density, sums$features %*% slopes) / rate
  days <- window_exposure(events)$days
  counted <- exposure_at(events[["exposure"]], counted_times(events))
  hessian <- -crossprod(scores)
  hessian[-1, -1] <- hessian[-1, -1] - sums$integral$hessian +
    crossprod(slopes, sums$products %*% slopes) +
    feature_bends(theta, sums$products)
  inner <- list(
    value = sum(log(rate * counted)) - theta[["mu"]] * days -
      sums$integral$value,
    gradient = unname(colSums(scores)) - c(days, sums$integral$gradient),
    hessian = unname(hessian)
  )
  tau <- c(theta, tau = Inf)[["tau"]]
  logged <- c(2, 6)
  slope <- replace(rep(1, 9), c(logged, 9), c(1 / theta[logged], -1 / tau^2))
  bend <- replace(numeric(9), c(logged, 9), c(-1 / theta[logged]^2, 2 / tau^3))
  loglik <- change_parameters(inner, diag(slope), diag(bend * inner$gradient))
  reorder_loglik(loglik, seq_along(theta))
}
