test_that("maxc is the fullest class plus 0.2, the lowest on a tie", {
  m <- c(-0.3, -0.2, -0.1, 0, 0.1)
  expect_identical(estimate_mc(m, weights = c(2, 9, 9, 4, 1))$mc, 0)
  expect_equal(estimate_mc(miyagi2003)$mc, 1.6)
  expect_equal(estimate_mc(miyagi2003, correction = 0)$mc, 1.4)
  expect_equal(estimate_mc(miyagi2003, bin = 0.5)$mc, 2)
})

test_that("fine magnitudes are counted in classes of 0.1", {
  m <- c(rep(0.73, 3), 0.95, 0.98, 1.01, 1.04, 1.5, 1.62, 2.11)
  expect_equal(estimate_mc(m)$mc, 1.2)
  expect_equal(estimate_mc(m, bin = 0.01)$mc, 0.93)
})

test_that("fit_gr() uses it for a missing mc", {
  expect_message(fit <- fit_gr(miyagi2003), class = "aftershock_message")
  expect_equal(fit$mc, 1.6)
})
