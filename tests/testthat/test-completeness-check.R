# Every run is tested against its quantile, the longest runs first.
plain_missed_share <- function(excess) {
  n <- length(excess) %/% 10
  means <- colMeans(matrix(excess[seq_len(10 * n)], 10))
  usual <- max(median(means), 0.05)
  raised <- numeric(n)
  for (size in 2^(floor(log2(n / 2)):0)) {
    limit <- qgamma(1 - 1e-3 / n, 10 * size, 10 * size / usual)
    for (last in seq(size, n, by = size)) {
      rows <- last + 1 - seq_len(size)
      if (mean(means[rows]) > max(limit, 1.4 * usual)) {
        raised[rows] <- mean(means[rows]) - usual
      }
    }
  }
  1 - n / sum(exp(raised / usual))
}

test_that("the share missed in spells agrees with plain R", {
  withr::local_seed(1)
  for (n in c(50, 165, 640, 1279, 3000)) {
    lift <- 3 * exp(-seq_len(n) / (n / 10))
    excess <- round(rexp(n, 2.3) + lift, 1)
    expected <- plain_missed_share(excess + 0.05)
    expect_gt(expected, 0)
    expect_equal(.Call(C_missed_in_spells, excess, 0.1), expected)
  }
})

test_that("the lowest classes are counted despite rounding error", {
  excess <- c(2.5, 2.7, 2.8, 2.8, 3, 3.1, 4) - 2.5
  expect_equal(
    .Call(C_count_lowest, excess, 0.3, magnitude_tolerance),
    list(first = 2, second = 3, rest = 2, mean_above = 0.34)
  )
})
