test_that("ranks and gaps follow their laws in simulated groups", {
  withr::local_seed(1)
  for (m_max in c(2.2, Inf)) {
    m1 <- qgr(1 / 50, 0.8, 0, 0, m_max, lower.tail = FALSE)
    top <- replicate(1000, sort(rgr(rpois(1, 50), 0.8, 0, 0, m_max), TRUE)[1:5])
    for (i in c(1, 5)) {
      expect_gt(ks.test(top[i, ], pgr_rank, i, 0.8, m1, m_max)$p.value, 0.005)
    }
    expected <- pgr(gr_rank_magnitude(1:3, 0.8, m1, m_max), 0.8, 0, 0, m_max)
    expect_equal(50 * (1 - expected), 1:3)
  }
  expect_gt(ks.test(top[2, ] - top[5, ], pgr_gap, 2, 5, 0.8)$p.value, 0.005)
})

test_that("they are Utsu's eqs. 152, 154, 155 and 160", {
  expect_equal(pgr_rank(c(7, 7.5), 1, 0.9, 7), exp(-10^(-0.9 * c(0, 0.5))))
  beta <- 0.9 * log(10)
  z <- 10^(-0.9 * 0.4)
  expect_equal(dgr_gap(0.4, 2, 5, 0.9), beta * 24 / 2 * z^2 * (1 - z)^2)
  # With i = 2 and j = 5, at Mi = 6.8 and Mj = 6.4.
  star <- 7 - log10(2) / 0.9
  joint <- beta^2 * 2^5 / 2 * 10^(-5 * 0.9 * (6.8 - star)) * z^-3 * (1 - z)^2 *
    exp(-2 * 10^(-0.9 * (6.4 - star)))
  expect_equal(dgr_rank(6.4, 5, 0.9, 7) * dgr_gap(0.4, 2, 5, 0.9), joint)
  expect_equal(
    dgr_estimate(1.1, 7, 0.9),
    7^7 / gamma(7) * (0.9 / 1.1)^8 * exp(-7 * 0.9 / 1.1) / 0.9
  )
  expect_equal(integral(function(x) x * dgr_estimate(x, 7), 0, Inf), 7 / 6)
})

test_that("each density, distribution and quantile function agree", {
  laws <- list(
    rank = list(3, 0.8, 1, 1.6), gap = list(2, 4, 1.2), estimate = list(9, 0.7)
  )
  for (name in names(laws)) {
    law <- function(prefix, x, ...) {
      do.call(paste0(prefix, "gr_", name), c(list(x), laws[[name]], ...))
    }
    at <- law("q", c(0.05, 0.9))
    expect_equal(law("p", at), c(0.05, 0.9))
    expect_equal(integral(function(x) law("d", x), at[1], at[2]), 0.85)
    upper <- law("p", at, lower.tail = FALSE, log.p = TRUE)
    expect_equal(law("q", upper, lower.tail = FALSE, log.p = TRUE), at)
    expect_equal(law("p", c(-Inf, Inf, NA)), c(0, 1, NA))
    expect_equal(law("d", c(-Inf, Inf, NA)), c(0, 0, NA))
  }
  expect_refusal(dgr_rank(1, 0.5), "argument", "whole")
  expect_refusal(pgr_rank(1, 1, 1, 5, 4), "argument", "above `m1`")
  expect_refusal(pgr_gap(1, 3, 2), "argument", "above `rank`")
  expect_refusal(dgr_estimate(1), "argument", "absent")
})
