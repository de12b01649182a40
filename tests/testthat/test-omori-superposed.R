test_that("one sequence gives the ordinary fit", {
  fit <- fit_omori_superposed(list(miyagi2003), 2.5, 0.01, 18.68)
  plain <- miyagi_omori()
  expect_relative(c(fit$sequences$K, coef(fit)), coef(plain), 1e-6)
  expect_equal(AIC(fit), AIC(plain))
  expect_relative(vcov(fit), vcov(plain)[-1, -1], 1e-5)
})

test_that("windows that grow with productivity do not bias p", {
  small <- simulate(omori_model(0.5, 0.02, 1.1), 800, seed = 1, end = 3)
  large <- simulate(omori_model(20, 0.02, 1.1), 20, seed = 2, end = 500)
  x <- rbind(
    data.frame(sequence = small$sim, time = small$time, end = 3),
    data.frame(sequence = -large$sim, time = large$time, end = 500)
  )
  fit <- fit_omori_superposed(x)
  expect_recovery(fit, c(c = 0.02, p = 1.1))
  expect_equal(transformed_time(fit, 500), nrow(x))
  expect_gt(min(p_values(residual_tests(fit))), 0.01)
  law <- build_law(fit$law)
  expect_derivatives(function(x) law$loglik(x, fit$events), c(c = 0.03, p = 1))

  again <- simulate(fit, seed = 1)
  expect_true(all(again$time <= fit$sequences$end[again$sequence]))
  expect_within(nrow(again), nrow(x), 4 * sqrt(nrow(x)))
  expect_output(print(fit), paste(length(unique(x$sequence)), "sequences"))
})

test_that("without an end, the last event closes the window", {
  x <- simulate(omori_model(1, 0.02, 1.1), 1000, seed = 3, end = 50)
  fit <- fit_omori_superposed(split(x$time, x$sim))
  expect_equal(nobs(fit), nrow(x) - length(unique(x$sim)))
  expect_recovery(fit, c(c = 0.02, p = 1.1))
})

test_that("bad sequences name their cause", {
  x <- data.frame(sequence = 1, time = 1:9, end = 10:18)
  expect_refusal(fit_omori_superposed(x), "window", "one known")
  expect_refusal(fit_omori_superposed(x[1:2], end = 1:2), "argument", "end")
  expect_refusal(fit_omori_superposed(x[1:2], start = 5, end = 2), "window")
  expect_refusal(fit_omori_superposed(cars), "column", "sequence")
  expect_refusal(fit_omori_superposed(list()), "no_events")
  expect_refusal(fit_omori_superposed(1:9), "argument")
})
