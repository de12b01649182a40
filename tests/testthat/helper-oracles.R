# Plain R versions of the models, which share nothing with the C code.

fast_engines <- c(
  "portable", if (.Call(C_has_avx2)) "avx2", if (.Call(C_has_avx512)) "avx512"
)

quadrature <- function(f, from, to) {
  stats::integrate(f, from, to, rel.tol = 1e-12, subdivisions = 1000)$value
}

kernel_area <- function(from, to, c, p) {
  if (p == 1) {
    return(log((to + c) / (from + c)))
  }
  ((to + c)^(1 - p) - (from + c)^(1 - p)) / (1 - p)
}

plain_etas <- function(theta, events, at) {
  theta <- as.list(theta)
  size <- theta$K * exp(theta$alpha * events$excess)
  values <- vapply(at, function(t) {
    earlier <- events$time < t
    lag <- t - events$time[earlier]
    from <- pmax(events$start - events$time[earlier], 0)
    c(
      theta$mu + sum(size[earlier] * (lag + theta$c)^-theta$p),
      theta$mu * (t - events$start) +
        sum(size[earlier] * kernel_area(from, lag, theta$c, theta$p))
    )
  }, c(0, 0))
  list(rate = values[1, ], cumulative = values[2, ])
}

# Central differences of `f`, one column a parameter.
differences <- function(f, theta, step = 1e-5) {
  sapply(seq_along(theta), function(j) {
    change <- step * theta * (seq_along(theta) == j)
    (f(theta + change) - f(theta - change)) / (2 * change[[j]])
  })
}

expect_derivatives <- function(loglik, theta, tolerance = 1e-6) {
  at <- loglik(theta)
  size <- sqrt(abs(diag(at$hessian)))
  gradient <- differences(function(x) loglik(x)$value, theta)
  hessian <- differences(function(x) loglik(x)$gradient, theta)
  scale <- pmax(abs(gradient), size)
  expect_within(at$gradient / scale, gradient / scale, tolerance)
  scale <- pmax(abs(hessian), outer(size, size))
  expect_within(at$hessian / scale, hessian / scale, tolerance)
}

# Gaps from 1e-8 to 100 days, equal times, and history.
awkward_events <- function(n = 60) {
  withr::local_seed(1)
  time <- sort(c(
    0, 0, 1, 2, 2, rep(30, 3), runif(n, 0, 1000), 500 + 10^runif(n, -8, 2)
  ))
  list(
    time = time, excess = rexp(length(time), 2), start = 2, end = 1001,
    n = sum(time > 2)
  )
}

miyagi_omori <- function(...) {
  fit_omori(miyagi2003, mc = 2.5, start = 0.01, end = 18.68, ...)
}

miyagi_etas <- function(...) {
  fit_etas(miyagi2003, mc = 2.5, start = 0.01, end = 18.68, ...)
}

miyagi_with_dates <- function() {
  x <- miyagi2003
  x$time <- as.POSIXct("2003-07-25 15:13:08.3", tz = "UTC") + x$time * 86400
  x
}
