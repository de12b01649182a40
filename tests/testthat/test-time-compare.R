test_that("models are ranked by AIC", {
  fits <- list(omori = miyagi_omori(), etas = miyagi_etas())
  ranking <- compare_models(fits, rivals = "exponential")
  exponential <- fit_decay(miyagi2003, "exponential", 2.5, 0.01, 18.68)
  aic <- c(AIC(fits$etas), AIC(fits$omori), AIC(exponential))
  expect_equal(ranking$model, c("etas", "omori", "Exponential decay"))
  expect_equal(ranking$AIC, aic)
  expect_equal(ranking$weight[1] / ranking$weight[2], exp(diff(aic[1:2]) / 2))
  best <- drawn_series(plot(ranking))[[3]]
  expect_equal(best$y, predict(fits$omori, best$x))
  expect_snapshot(compare_models(miyagi_omori(), rivals = TRUE))
})

test_that("the true law wins", {
  spec <- law_spec("decay", kernel = "lognormal")
  model <- new_time_model("x", spec, plain_decay_laws$lognormal$theta, NULL)
  fit <- without_doubts(fit_omori(simulate(model, seed = 2, end = 500)))
  expect_equal(compare_models(fit, rivals = TRUE)$model[1], "Log-normal law")
})

test_that("fits of different data are refused", {
  fit <- miyagi_omori()
  moved <- miyagi2003
  moved$time[700:800] <- moved$time[700:800] + 1e-5
  others <- list(
    update(fit, mc = 3), update(fit, end = 19), update(fit, x = moved),
    fit_omori_counts(log_bins(miyagi2003, 2.5))
  )
  for (other in others) {
    expect_refusal(compare_models(fit, other), "comparison", "different")
  }
  expect_refusal(compare_models(fit, fit_gr(miyagi2003, 2.5)), "argument")
  expect_refusal(compare_models(), "argument")
})

test_that("fits that count days from different events still compare", {
  omori <- tokachi_fit()
  dates <- time_on(omori$events$clock, c(0, 200))
  etas <- fit_etas(omori$arguments$x, 4.5, dates[1], dates[2])
  expect_equal(compare_models(omori, etas)$model[1], "ETAS model")
})
