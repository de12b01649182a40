test_that("the estimate solves Kijko and Sellevoll's equation", {
  withr::local_seed(1)
  m <- rgr(400, 1, 4, 0, 5.8)
  for (b in list(1, NULL)) {
    found <- estimate_m_max(m, 4, b = b, magnitude_sd = 0.2)
    share <- function(x, limit, b) {
      (1 - 10^(-b * (x - 4))) / (1 - 10^(-b * (limit - 4)))
    }
    slope <- function(limit) b %||% b_of(m, 4, m_max = limit)
    expect_equal(found$b, slope(found$m_max))
    delta <- integral(
      function(x) share(x, found$m_max, found$b)^400, 4, found$m_max
    )
    expect_equal(found$m_max, max(m) + delta)
    expect_equal(found$std_error, sqrt(0.04 + delta^2))
    expect_equal(share(max(m), found$upper, slope(found$upper))^400, 0.05)
    expect_true(found$bounded)
  }
  expect_relative(expected_largest(1e9, 1, 60), digamma(1e9 + 1) / log(10) -
    digamma(1) / log(10), 1e-10)
})

test_that("it says when the data cannot bound the magnitude", {
  m <- qgr(ppoints(200), 1, 4)
  expect_doubt(none <- estimate_m_max(m, 4), "unbounded", "as large as")
  expect_equal(c(none$m_max, none$upper), c(Inf, Inf))
  expect_output(print(none), "none found")
  expect_doubt(weak <- estimate_m_max(japan_jma, 6), "unbounded", "guess")
  expect_true(is.finite(weak$m_max) && !weak$bounded)
  expect_refusal(estimate_m_max(m, 4, b = -1), "argument", "above 0")
})
