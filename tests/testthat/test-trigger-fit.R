trigger_events <- function(end, ...) {
  simulate(trigger_model(0.5, 2, 10, c = 0.05, ...), seed = 1, end = end)
}

test_that("the spectral likelihood recovers the model", {
  fit <- fit_trigger(trigger_events(2e4, p = 1.5), fixed = c(a = 2))
  truth <- c(mu = 0.5, v = 10, c = 0.05, p = 1.5)
  expect_relative(coef(fit)[names(truth)], truth, 0.25)
  limits <- confint(fit, names(truth), level = 0.99)
  expect_true(all(limits[, 1] < truth & truth < limits[, 2]))
  expect_within(weighted.mean(residuals(fit), fit$bands$n), 1, 1e-3)
  rival <- update(fit, law = "exponential")
  expect_gt(fit$spectral_loglik, rival$spectral_loglik + 10)
  expect_identical(AIC(fit), NA_real_)
})

test_that("the sandwich errors match the scatter of replicates", {
  x <- trigger_events(1500, law = "exponential")
  fit <- fit_trigger(x, law = "exponential", fixed = c(a = 2))
  replicates <- draw_replicates(fit, "parametric", 40)
  # One catalogue's errors, from 16 blocks, are themselves rough.
  errors <- vapply(1:8, function(seed) {
    standard_errors(update(fit, x = simulate(fit, seed = seed)))
  }, coef(fit))
  ratio <- (apply(replicates, 2, sd) / rowMeans(errors))[c("mu", "v", "c")]
  expect_within(log(ratio), numeric(3), log(1.6))
  expect_refusal(resampler(fit, "events"), "argument", "parametric")
  expect_fit_verbs(fit)
  expect_equal(predict(fit, type = "variance"), variance_time(fit)$model)
  expect_equal(predict(fit), event_spectrum(fit)$model)
  expect_output(print(fit), "Spectral log-likelihood")
  expect_equal(c(vcov(update(fit, fixed = coef(fit)))), numeric(16))
})

test_that("what a spectrum can't tell is said", {
  x <- trigger_events(1000, p = 1.25)
  expect_refusal(fit_trigger(x, law = "exponential"), "argument", "Fix one")
  expect_true("unidentified" %in% names(without_doubts(fit_trigger(x))$notes))
  poisson <- withr::with_seed(1, runif(500, 0, 100))
  fit <- without_doubts(fit_trigger(poisson, fixed = c(p = 1.25)))
  expect_true("unidentified" %in% names(fit$notes))
  expect_refusal(fit_trigger(x, fixed = c(p = 1)), "argument", "p")
  expect_refusal(fit_trigger(1:10), "too_few_events")
})

test_that("two exponentials are recovered", {
  x <- trigger_events(2e4, law = "two_exponentials", c2 = 4, share = 0.6)
  fit <- fit_trigger(x, law = "two_exponentials", fixed = c(a = 2))
  truth <- c(mu = 0.5, v = 10, c = 0.05, c2 = 4, share = 0.6)
  single <- update(fit, law = "exponential")
  expect_gt(fit$spectral_loglik, single$spectral_loglik + 100)
  limits <- confint(fit, names(truth), level = 0.99)
  expect_true(all(limits[, 1] < truth & truth < limits[, 2]))
  expect_refusal(trigger_events(10, p = 2, c2 = 1), "argument", "no `c2`")
})
