test_that("the zeta function has its known values and derivatives", {
  zeta <- exp(hurwitz_zeta(c(1.5, 2, 3, 4), 1)$log)
  known <- c(2.612375348685488, pi^2 / 6, 1.202056903159594, pi^4 / 90)
  expect_relative(zeta, known, 1e-14)
  from <- c(1, 7, 1e3, 1e12)
  expect_relative(exp(hurwitz_zeta(2, from)$log), trigamma(from), 1e-13)
  expect_relative(
    exp(hurwitz_zeta(20, from[1:3])$log),
    psigamma(from[1:3], 19) / factorial(19), 1e-12
  )
  # Euler's constant is what remains beside the pole.
  near <- 2^-20
  expect_within(
    exp(hurwitz_zeta(1 + near, 1)$log) - 1 / near, -digamma(1), 1e-6
  )
  at_two <- hurwitz_zeta(2, 1, moments = TRUE)
  expect_relative(at_two$mean * pi^2 / 6, 0.9375482543158438, 1e-13)
  second <- (at_two$variance + at_two$mean^2) * pi^2 / 6
  expect_relative(second, 1.989280234298901, 1e-13)
})

test_that("d, p and q agree", {
  expect_equal(dzeta(1:3, 2), 6 / pi^2 / (1:3)^2)
  expect_equal(dzeta(c(-1, 0, 1.5, Inf, NA), 2), c(0, 0, 0, 0, NA))
  expect_equal(pzeta(c(-Inf, 0.5, Inf, NA), 2), c(0, 0, 1, NA))
  expect_equal(qzeta(c(0, 1, NA), 2), c(1, Inf, NA))
  size <- c(1:40, 1000)
  for (exponent in c(1.05, 2, 3.5)) {
    lower <- pzeta(size, exponent)
    expect_relative(lower, cumsum(dzeta(1:1000, exponent))[size], 1e-13)
    expect_equal(qzeta(lower, exponent), size)
    expect_equal(qzeta(lower + 1e-11, exponent), size + 1)
    upper <- pzeta(c(size, 1e9), exponent, FALSE, TRUE)
    expect_equal(qzeta(upper, exponent, FALSE, TRUE), c(size, 1e9))
  }
  expect_equal(qzeta(1 - 1e-9, 1.001), Inf)
  expect_equal(dzeta(2, c(2, 4)), c(6 / pi^2 / 4, 90 / pi^4 / 16))
  expect_equal(pzeta(1, 2000, FALSE, TRUE), -2000 * log(2))
  expect_length(qzeta(numeric(), 2), 0)
})

test_that("draws follow the law", {
  withr::local_seed(1)
  for (exponent in c(1.2, 3.5)) {
    size <- rzeta(1e5, exponent)
    for (q in c(1, 2, 10)) expect_mean(size <= q, pzeta(q, exponent))
  }
  expect_mean(draw_zeta(rep(2, 1e5), 3) == 3, 1 / 9 / trigamma(3))
  expect_equal(rzeta(3, 5000), c(1, 1, 1))
  expect_length(rzeta(0, 2), 0)
})

test_that("bad arguments are refused", {
  expect_refusal(dzeta(1, 1), "argument", "above 1")
  expect_refusal(pzeta("a", 2), "argument")
  expect_refusal(qzeta(2, 2), "argument")
  expect_refusal(qzeta(0.5, 2, log.p = TRUE), "argument")
  expect_refusal(rzeta(2, numeric()), "argument")
})
