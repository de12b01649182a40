foreshocks <- function() {
  x <- simulate(
    omori_model(300, 0, 0.7, mc = 3, m_max = 4),
    seed = 1, end = 100
  )
  x$time <- 100 - x$time
  x
}

test_that("the time of failure and the exponent are recovered", {
  x <- foreshocks()
  for (weighted in c(TRUE, FALSE)) {
    fit <- fit_accelerating_release(x, 3, 0, 99, weighted = weighted)
    expect_recovery(fit, c(tf = 100, n = 0.7))
    law <- build_law(fit$law)
    expect_derivatives(function(x) law$loglik(x, fit$events), coef(fit) * 1.01)
  }
  mirror <- fit_omori(x, 3, 0, 99, mainshock = 99, foreshocks = TRUE)
  expect_equal(fit$loglik, mirror$loglik)
  expect_equal(
    transformed_time(fit), nobs(fit) - rev(transformed_time(mirror)),
    tolerance = 1e-6
  )
  expect_recovery(update(fit, x = simulate(fit, seed = 2)), coef(fit)[-1])
  expect_identical(predict(fit, 200), NA_real_)
})

test_that("release that grows by magnitude alone is seen", {
  time <- ppoints(2000) * 95
  release <- 1e9 * (100 - time)^-0.6 * 95 / 2000
  x <- data.frame(time, magnitude = (2 * log10(release) - 9.1) / 1.5)
  fit <- fit_accelerating_release(x, mc = 0, start = 0, end = 95)
  expect_relative(coef(fit), c(1e9, 100, 0.6), 1e-3)
  series <- drawn_series(plot(fit))
  expect_equal(max(series[[2]]$y), max(series[[3]]$y), tolerance = 1e-6)
  expect_refusal(compare_models(fit), "comparison", "no likelihood")
  expect_refusal(fit_accelerating_release(time), "magnitude")
})
