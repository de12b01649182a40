test_that("the bins hold all the energy", {
  release <- energy_release(miyagi2003, mc = 2.5, start = 0.01)
  used <- subset(miyagi2003, magnitude >= 2.5 & time > 0.01)
  expect_equal(sum(release$count), nrow(used))
  expect_equal(max(release$cumulative), sum(10^(11.8 + 1.5 * used$magnitude)))
  line <- lm(log(rate) ~ log(time), release)
  expect_equal(coef(release)[["q"]], -coef(line)[[2]])
  expect_equal(drawn_series(plot(release))[[3]]$y, release$rate)
  expect_equal(
    drawn_series(plot(release, "cumulative"))[[3]]$y, release$cumulative
  )
})

test_that("with equal magnitudes, energy decays as the events do", {
  model <- omori_model(K = 3000, c = 0, p = 1.2)
  x <- simulate(model, seed = 1, start = 1, end = 1000)
  x$magnitude <- 3
  release <- energy_release(x, mc = 3, start = 1, end = 1000)
  expect_relative(coef(release), c(3000 * ergs_of(3), 1.2), 0.05)
  expect_refusal(energy_release(x$time), "magnitude")
  expect_refusal(energy_release(x[1, ], mc = 3), "too_few_events")
})
