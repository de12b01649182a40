test_that("the search finds the paper's threshold, and pays for it", {
  test <- branch_test(
    aleutian_counts(), 5.9,
    method = "ls", weights = "count", seed = 1
  )
  expect_equal(test$estimate, c(threshold = 6.6))
  expect_equal(round(test$statistic[[1]], 3), 0.970)
  expect_gt(test$p.value, 3 * test$p_unadjusted)
})

test_that("the ratio is that of plain likelihoods", {
  count <- c(50, 30, 20, 9, 4, 5, 5, 8, 9, 12)
  best <- function(count, sign) {
    optimize(function(slope) {
      sum(count * log(prop.table(exp(sign * slope * seq_along(count)))))
    }, c(0, 5), maximum = TRUE, tol = 1e-9)$objective
  }
  expected <- best(count[1:4], -1) + best(count[5:10], 1) - best(count, -1) +
    109 * log(109 / 152) + 43 * log(43 / 152)
  scan <- scan_branches(count, "mle", 10)
  expect_equal(scan[5], 2 * expected)
  expect_equal(which(!is.na(scan)), 3:6)
})

test_that("a true second branch is found", {
  withr::local_seed(1)
  low <- 4.95 + rexp(1500, 2.3)
  high <- 7.05 - rexp(500, 2.3)
  x <- c(low[low < 5.95], high[high >= 5.95])
  test <- branch_test(x, 5, nsim = 99)
  expect_within(test$estimate, 6, 0.1 + 1e-9)
  expect_equal(test$p.value, 0.01)
})

test_that("p-values are uniform under one law, and unadjusted ones are not", {
  withr::local_seed(1)
  p <- replicate(80, {
    x <- 5 + rgeom(300, 0.22) / 10
    test <- branch_test(x, 5, method = "ls", nsim = 19)
    c(test$p.value, test$p_unadjusted)
  })
  expect_mean(p[1, ], 0.525)
  expect_lt(mean(p[2, ]), 0.35)
})

test_that("too few events are refused", {
  expect_refusal(branch_test(1:12 / 10, 0.1), "too_few_events", "min_events")
  expect_refusal(branch_test(japan_jma, 5, bin = 0), "argument", "bin")
})
