test_that("the class width is detected", {
  withr::local_seed(1)
  m <- rexp(300, 2) - 1
  width <- function(x) detect_bin(magnitude_sample(x))
  for (bin in c(0.001, 0.01, 0.1, 0.2, 0.25, 0.5)) {
    expect_equal(width(bin * round(m / bin)), bin)
  }
  expect_equal(width(0.25 + 0.5 * round(m / 0.5)), 0.5)
  expect_equal(width(round(m, 1) + runif(300, -4e-7, 4e-7)), 0.1)
  expect_equal(width(m), 0)
  expect_equal(width(c(2, 2.3, 2.9)), 0.1)
})

test_that("classes round half up, whatever the floating point", {
  m <- c(2.44, 2.45, 2.4499999, 2.4999999, 2.55, 2.65, NA)
  classes <- class_table(magnitude_sample(m), 0.1, 0)
  expect_equal(classes$magnitude, c(2.4, 2.5, 2.6, 2.7))
  expect_equal(classes$count, c(1, 3, 1, 1))
})

test_that("an mc between classes selects the upper one", {
  expect_equal(coef(fit_gr(miyagi2003, 2.45)), coef(fit_gr(miyagi2003, 2.5)))
  expect_equal(fit_gr(miyagi2003, 2.5 + 1e-7)$mc, 2.5)
})

test_that("classes that split the grid unevenly are refused", {
  expect_refusal(fit_gr(miyagi2003, 2.5, bin = 0.25), "bin", "grid of 0.1")
  expect_refusal(fit_gr(miyagi2003, 2.5, bin = 0.01), "bin", "grid of 0.1")
})
