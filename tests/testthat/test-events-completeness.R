test_that("the threshold is Mc(t), rounded up to a class", {
  shocks <- list(time = c(0, 2), magnitude = c(7, 6.5))
  steps <- completeness_steps(
    shocks, completeness_presets$california, list(mc = 2, bin = 0.1)
  )
  time <- c(1.1e-5, 0.003, 0.7, 1.99, 2.0007, 2.3, 4, 50)
  after <- function(lag, size) size - 4.5 - 0.75 * log10(pmax(lag, 0))
  exact <- pmax(after(time, 7), ifelse(time > 2, after(time - 2, 6.5), 0), 2)
  expect_equal(
    2 + completeness_lift(list(completeness = steps), time),
    ceiling(10 * exact) / 10
  )
})

test_that("Mc(t) removes the bias of missed early events", {
  x <- incomplete_sequence(1)
  truth <- c(K = 600, c = 0.01, p = 1.1)
  fit <- fit_omori(x, mc = 2, end = 30, completeness = "california")
  expect_recovery(fit, truth)
  expect_within(fit$events$completeness$b, 1, 0.06)
  expect_gt(coef(without_doubts(fit_omori(x, mc = 2, end = 30)))[["c"]], 1)
  expect_equal(transformed_time(fit, 30), nobs(fit), tolerance = 1e-6)
  expect_gt(min(p_values(residual_tests(fit))), 0.01)

  law <- build_law(fit$law)
  expect_derivatives(function(x) law$loglik(x, fit$events), truth)
  expect_equal(
    fit$loglik, sum(log(predict(fit))) - transformed_time(fit, 30)
  )
  again <- simulate(fit, seed = 1)
  expect_true(all(again$magnitude >= 2.5 - 0.75 * log10(again$time) - 1e-9))
})

test_that("Mc(t) checks what it needs", {
  expect_refusal(miyagi_omori(completeness = "mars"), "argument", "world")
  expect_refusal(miyagi_omori(completeness = c(F = 1)), "argument", "three")
  expect_refusal(
    fit_omori(miyagi2003[-1, ], 2.5, completeness = "world"), "magnitude"
  )
})
