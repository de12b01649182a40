test_that("SAPP's exact ETAS fit is ours, with K at its reference magnitude", {
  skip_if_not_installed("SAPP")
  x <- subset(miyagi2003, magnitude >= 3)
  fit <- fit_etas(x, 3, 0.01, 18.68)
  peer <- SAPP::etasap(
    x$time, x$magnitude, 3, 6.2, c(1, 30, 0.04, 3, 1.1), 0, 0.01, 18.68,
    approx = 0, plot = FALSE
  )
  theta <- coef(fit)
  theta[["K"]] <- theta[["K"]] * exp(theta[["alpha"]] * (6.2 - 3))
  expect_relative(unlist(peer$param), theta, 1e-3)
  expect_within(-peer$ngmle, fit$loglik, 1e-5)

  peer <- SAPP::etarpp(
    x$time, x$magnitude, 3, 6.2, theta, 0, 0.01, 18.68,
    plot = FALSE
  )
  expect_within(tail(peer$trans.time, nobs(fit)), transformed_time(fit), 1e-6)
})

test_that("PtProcess has our rate and likelihood, with A = K / c^p", {
  skip_if_not_installed("PtProcess")
  fit <- despite_gaps(fit_etas(tangshan1976, 4, 0, 4018))
  x <- data.frame(
    time = tangshan1976$time, magnitude = tangshan1976$magnitude - 4
  )
  theta <- with(as.list(coef(fit)), c(mu, K / c^p, alpha, c, p))
  rate <- PtProcess::etas_gif(x, x$time, theta)
  expect_relative(predict(fit), rate, 1e-9)
  area <- PtProcess::etas_gif(x, NULL, theta, TT = c(0, 4018))
  expect_within(fit$loglik, sum(log(rate)) - area, 1e-7)
})
