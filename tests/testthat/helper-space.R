# Small space-time models, and their likelihood as a plain sum.

space_truth <- c(
  mu = 0.5, K = 0.02, c = 0.02, alpha = 1.1, p = 1.2, D = 4, gamma = 0.8,
  q = 1.9
)

square <- cbind(c(0, 200, 200, 0), c(0, 0, 150, 150))

# A fit that holds `theta`, on a plane with a uniform background.
plane_model <- function(theta = space_truth, ...) {
  x <- data.frame(
    time = -(1:3), magnitude = c(3, 3.1, 3.7), x = 1:3 * 50, y = c(20, 90, 60)
  )
  without_doubts(fit_space_etas(
    x, 3, -4, 0, square, "uniform", "tau" %in% names(theta),
    coordinates = c("x", "y"), fixed = theta, ...
  ))
}

plane_events <- function(end = 600, theta = space_truth, seed = 1) {
  model <- plane_model(theta)
  model$magnitudes <- list(mc = 3, b = 1, bin = 0.1, m_max = 6.5)
  x <- simulate(model, 1, seed, 0, end, 6.5, outside = TRUE)
  x[c("time", "magnitude", "x", "y")]
}

plane_fit <- function(x, start = 0, end = 600, background = "uniform", ...) {
  fit_space_etas(
    x, 3, start, end, square, background, ...,
    coordinates = c("x", "y")
  )
}

small_japan_fit <- function(...) {
  fit_space_etas(japan_jma[japan_jma$magnitude >= 6.3, ], 6.3, ...)
}

# The terms of each earlier event of `x` in the rate at one time and place.
direct_terms <- function(theta, x, time, east, north) {
  theta <- as.list(c(theta, tau = Inf))
  lag <- time - x$time
  s <- theta$D * exp(theta$gamma * (x$magnitude - 3))
  square <- (east - x$x)^2 + (north - x$y)^2
  terms <- theta$K * exp(theta$alpha * (x$magnitude - 3)) *
    (lag + theta$c)^-theta$p * exp(-lag / theta$tau) *
    (theta$q - 1) / (pi * s) * (1 + square / s)^-theta$q
  replace(terms, lag <= 0, 0)
}

# The kernel's mass in the rectangle. Across y it is Student's t.
direct_mass <- function(east, north, s, q) {
  strip <- function(x) {
    width <- sqrt((s + (x - east)^2) / (2 * q - 1))
    across <- pt((150 - north) / width, 2 * q - 1) -
      pt(-north / width, 2 * q - 1)
    scale <- sqrt(s / (2 * q - 2))
    across * dt((x - east) / scale, 2 * q - 2) / scale
  }
  cut <- min(max(east, 0), 200)
  sum(vapply(list(c(0, cut), c(cut, 200)), function(ends) {
    integrate(strip, ends[1], ends[2], rel.tol = 1e-9)$value
  }, 0))
}

inside_square <- function(x) {
  x$x >= 0 & x$x <= 200 & x$y >= 0 & x$y <= 150
}

# The expected number in (start, end] under a uniform background.
direct_integral <- function(theta, x, start, end) {
  all <- as.list(c(theta, tau = Inf))
  x <- x[x$time < end, ]
  all$mu * (end - start) + sum(vapply(seq_len(nrow(x)), function(j) {
    m <- x$magnitude[j] - 3
    area <- log_quadrature(
      function(t) t^-all$p * exp(-(t - all$c) / all$tau),
      max(start - x$time[j], 0) + all$c, end - x$time[j] + all$c
    )
    all$K * exp(all$alpha * m) * area *
      direct_mass(x$x[j], x$y[j], all$D * exp(all$gamma * m), all$q)
  }, 0))
}

direct_rates <- function(theta, x, at) {
  theta[["mu"]] / 3e4 + vapply(seq_len(nrow(at)), function(i) {
    sum(direct_terms(theta, x, at$time[i], at$x[i], at$y[i]))
  }, 0)
}
