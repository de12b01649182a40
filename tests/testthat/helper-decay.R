# Each decay law in plain R, with parameters to test it at.
plain_decay_laws <- list(
  exponential = list(
    theta = c(K = 900, alpha = 0.3),
    rate = function(t, x) x[1] * exp(-x[2] * t)
  ),
  otsuka = list(
    theta = c(K = 400, c = 0.03, p = 0.9, alpha = 0.08),
    rate = function(t, x) x[1] * exp(-x[4] * t) * (t + x[2])^-x[3]
  ),
  weibull = list(
    theta = c(K = 3000, alpha = 0.6, beta = 0.4),
    rate = function(t, x) x[1] * dweibull(t, x[3], x[2]^(-1 / x[3]))
  ),
  stretched_exponential = list(
    theta = c(K = 3000, t0 = 5, q = 0.3),
    rate = function(t, x) x[1] * dweibull(t, x[3], x[2])
  ),
  gamma = list(
    theta = c(K = 3000, shape = 0.3, rate = 0.05),
    rate = function(t, x) x[1] * dgamma(t, x[2], x[3])
  ),
  lognormal = list(
    theta = c(K = 3000, meanlog = 0.5, sdlog = 2.5),
    rate = function(t, x) x[1] * dlnorm(t, x[2], x[3])
  ),
  omori_series = list(
    theta = c(K = 300, c = 0.1, k = 1),
    rate = function(t, x) x[1] / (t + x[2]) + x[1] * x[3] / (t + x[2])^2
  ),
  omori_polynomial = list(
    theta = c(K = 600, c = 0.03, k = 0.2),
    rate = function(t, x) x[1] / (t + x[2] + x[3] * (t + x[2])^2)
  ),
  two_exponentials = list(
    theta = c(K = 3000, t1 = 0.2, t2 = 8, share = 0.4),
    rate = function(t, x) {
      x[1] * (x[4] * dexp(t, 1 / x[2]) + (1 - x[4]) * dexp(t, 1 / x[3]))
    }
  )
)

# In log time, where the integrand is smooth.
log_quadrature <- function(f, from, to) {
  quadrature(function(s) f(exp(s)) * exp(s), log(from), log(to))
}

expect_recovery <- function(fit, truth) {
  limits <- confint(fit, names(truth), level = 0.999)
  expect_true(fit$converged)
  expect_true(all(is.finite(limits)))
  expect_true(all(limits[, 1] <= truth & truth <= limits[, 2]))
}

tokachi_fit <- function(...) {
  x <- aftershock::japan_jma
  x <- x[abs(x$latitude - 40.5) < 1.5 & x$longitude > 141.5, ]
  fit_omori(x, mc = 4.5, end = 200, mainshock = "1968-05-16", ...)
}

# A complete sequence of an M7 main shock, thinned by the Californian Mc(t).
incomplete_sequence <- function(seed) {
  model <- omori_model(600, 0.01, 1.1, mc = 2, bin = 0.1)
  x <- simulate(model, seed = seed, end = 30)
  x <- x[x$magnitude >= 7 - 4.5 - 0.75 * log10(x$time), 1:2]
  rbind(x, data.frame(time = 0, magnitude = 7))
}
