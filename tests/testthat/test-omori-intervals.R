test_that("intervals follow q = 2 - 1/p and the expected density", {
  x <- simulate(omori_model(1500, 0.001, 1.4), seed = 1, end = 1e4)
  fit <- fit_omori(x, end = 1e4)
  intervals <- event_intervals(fit)
  q <- intervals$q
  expect_equal(q["from_p", "estimate"], 2 - 1 / coef(fit)[["p"]])
  expect_within(q$estimate, rep(2 - 1 / 1.4, 2), 0.02)
  bins <- intervals$bins
  expect_lt(max(abs(bins$count - bins$expected) / sqrt(bins$expected)), 4)
  expect_equal(expected_longer(0, fit), nobs(fit) - 1, tolerance = 1e-6)
  expect_equal(
    drawn_series(plot(intervals))[[3]]$y, bins$count / (bins$to - bins$from)
  )
  # The mean logarithm of an exponential interval is Euler's constant too low.
  # The line holds once the time is well past c.
  late <- event_intervals(update(fit, start = 0.1, fixed = c(c = 0.001)))
  expect_within(late$line, c(1.4, digamma(1) / log(10) - log10(1500)), 0.02)
  points <- drawn_series(plot(intervals, "time"))[[2]]
  expect_equal(range(points$x), range(intervals$time))
  expect_refusal(plot(intervals, "gu"), "argument", "time")
  expect_snapshot(event_intervals(miyagi_omori()))
})
