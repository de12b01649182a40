test_that("groups of ten are set beside the mean of all", {
  m <- c(rep(2, 10), rep(c(2.2, 2.6), 5), rep(3, 10), 2.2, 1)
  result <- magnitude_stability(m, 2)
  expect_equal(result$mean, mean(m[1:31]))
  expect_equal(result$groups$mean, c(2, 2.4, 3))
  expect_equal(result$groups$to, c(10, 20, 30))
  expect_equal(result$within, 1 / 3)
  expect_output(print(result), "1 of 3 groups of 10")
  expect_equal(drawn_series(plot(result))[[4]]$y, c(2, 2.4, 3))
  expect_refusal(magnitude_stability(m, 2, size = 20), "too_few_events")
})

test_that("the trend test holds its level, and finds the early misses", {
  withr::local_seed(1)
  p <- replicate(300, magnitude_stability(rgr(60, 1, 0, 0.5), 0)$p.value)
  expect_gt(suppressWarnings(ks.test(p, "punif"))$p.value, 0.01)
  x <- subset(miyagi2003, magnitude >= 2)
  falling <- magnitude_stability(x[sample(nrow(x)), ], 2, alternative = "less")
  expect_equal(
    falling$estimate[["rho"]], cor(rank(x$time), rank(x$magnitude))
  )
  expect_lt(falling$p.value, 1e-10)
})
