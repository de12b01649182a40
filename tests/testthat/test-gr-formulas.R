test_that("utsu_eta() gives Table 18 of Utsu (1972)", {
  table <- read_fixture("utsu1972_table18.csv")
  expect_within(utsu_eta(table$b_dm), table$recomputed, 1e-13)
  expect_equal(utsu_eta(c(a = 1e-300, b = NA)), c(a = 1, b = NA))
  expect_refusal(utsu_eta(-1), "argument", "at least 0")
})

test_that("okada_solve() gives Table 19 of Utsu (1972)", {
  table <- read_fixture("utsu1972_table19.csv")
  expect_within(okada_solve(table$x), table$recomputed, 1e-10)
})

test_that("okada_solve() is stable at the ends and the middle", {
  small <- 10^-c(2, 5, 20, 300)
  expect_relative(okada_solve(small) * log(10), 1 / small, 1e-13)
  offset <- 2^-c(25, 35, 50)
  expect_relative(okada_solve(0.5 - offset) * log(10), 12 * offset, 1e-9)
  expect_equal(okada_solve(c(0, 0.5, 1, NA)), c(Inf, 0, -Inf, NA))
  expect_refusal(okada_solve(1.1), "argument", "at most 1")
  expect_refusal(okada_solve("a"), "argument", "numeric")
})

test_that("okada_solve() inverts eq. 177 on both sides of 1/2", {
  z <- c(-60, -5, -0.11, -0.09, 0.02, 0.09, 0.11, 3, 45, 55)
  expect_relative(okada_solve(1 / z - 1 / expm1(z)) * log(10), z, 1e-9)
})
