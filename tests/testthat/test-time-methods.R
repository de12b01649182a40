test_that("predict() gives the rate and its integral, in the order asked", {
  fit <- miyagi_omori()
  theta <- as.list(coef(fit))
  time <- c(30, 0.01, 2)
  expect_equal(predict(fit, time), theta$K * (time + theta$c)^-theta$p)
  expect_equal(
    predict(fit, data.frame(time = time), "cumulative"),
    theta$K * kernel_area(0.01, time, theta$c, theta$p)
  )
  etas <- miyagi_etas()
  plain <- plain_etas(coef(etas), etas$events, time)
  expect_relative(predict(etas, time), plain$rate, 1e-9)
  expect_relative(predict(etas, time, "cumulative"), plain$cumulative, 1e-9)
  expect_refusal(predict(fit, 0), "window", "newdata")
})

test_that("the band of the total count is that of a Poisson count", {
  for (fit in list(miyagi_omori(), miyagi_etas())) {
    band <- predict(fit, 18.68, "cumulative", interval = "confidence")
    expect_relative(
      unlist(band[-1]), 536 * exp(c(0, -1, 1) * qnorm(0.975) / sqrt(536)), 1e-4
    )
  }
})

test_that("residuals are views of transformed time", {
  fit <- miyagi_etas()
  tau <- plain_etas(coef(fit), fit$events, counted_times(fit$events))$cumulative
  expect_relative(transformed_time(fit), tau, 1e-9)
  expect_equal(residuals(fit), tau)
  expect_equal(cumsum(residuals(fit, "gap")), tau)
  expect_equal(residuals(fit, "count"), 1:536 - tau)
  expect_refusal(transformed_time(fit_gr(miyagi2003, 2.5)), "argument")
})
