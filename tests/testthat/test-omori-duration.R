tangshan_omori <- function(...) {
  fit_omori(aftershock::tangshan1976, 4.5, mainshock = "largest", ...)
}

# The likelihood with the duration held, maximised by a general optimiser.
held_deviance <- function(fit, start, parameters) {
  law <- build_law(fit$law)
  cost <- function(u) -law$loglik(parameters(exp(u)), fit$events)$value
  2 * (
    fit$loglik + optim(log(start), cost, control = list(reltol = 1e-14))$value
  )
}

test_that("the duration and its limits are their definitions", {
  fit <- despite_gaps(tangshan_omori(background = TRUE))
  x <- as.list(coef(fit))
  found <- activity_duration(fit)
  expect_equal(found$duration, (x$K / x$mu)^(1 / x$p) - x$c)
  for (day in c(found$lower, found$upper)) {
    deviance <- held_deviance(fit, coef(fit)[1:3], function(y) {
      c(y, mu = y[[1]] * (day + y[[2]])^-y[[3]])
    })
    expect_within(deviance, qchisq(0.95, 1), 1e-3)
  }
})

test_that("a given rate works without a background", {
  fit <- despite_gaps(tangshan_omori())
  found <- activity_duration(fit, rate = 0.1, level = 0.8)
  expect_equal(predict(fit, found$duration), 0.1)
  for (day in c(found$lower, found$upper)) {
    deviance <- held_deviance(fit, coef(fit)[2:3], function(y) {
      c(K = 0.1 * (day + y[[1]])^y[[2]], y)
    })
    expect_within(deviance, qchisq(0.8, 1), 1e-3)
  }
  expect_refusal(activity_duration(fit), "argument", "background")
})

test_that("without a clear background only the lower limit is finite", {
  fit <- without_doubts(update(miyagi_omori(background = TRUE), mc = 2))
  expect_doubt(found <- activity_duration(fit), "background")
  expect_equal(c(found$duration, found$upper), c(Inf, Inf))
  expect_gt(found$lower, 18.68)
})
