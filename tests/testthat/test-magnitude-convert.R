test_that("magnitude, energy and moment convert both ways", {
  expect_equal(convert_magnitude(6, to = "energy", units = "cgs"), 10^20.8)
  expect_equal(convert_magnitude(c(x = 10^18.1), "moment"), c(x = 6))
  expect_equal(convert_magnitude(1e20, "moment", "energy"), 10^15.7)
  expect_equal(convert_magnitude(10^18.05, "moment", moment = c(9.05, 1.5)), 6)
  expect_refusal(convert_magnitude(-1, "energy"), "argument", "at least 0")
  expect_refusal(convert_magnitude(1, energy = 5), "argument", "`energy`")
})

test_that("b converts to the exponents of amplitude and energy", {
  expect_equal(convert_b(c(1.9, NA), "m", "gamma"), c(0.6, NA))
  expect_equal(convert_b(log(10), "beta", "m"), 2)
  energy <- convert_magnitude(qgr(ppoints(1e4), 0.9), to = "energy")
  gamma <- b_of(energy, 10^4.8, amplitude = TRUE)
  expect_within(convert_b(gamma, "gamma"), 0.9, 1e-4)
  expect_refusal(convert_b(1, "q"), "argument", "from")
})

test_that("the total energy is eqs. 221-223, and the integral", {
  theta <- c(c = 8.6, a = 7, b = 0.9)
  gamma <- 0.6
  k <- (1 - gamma) * log(10)
  scale <- 10^(7 + 11.8 * gamma) / (1.5 * log(10)) / (1.5 * (1 - gamma))
  top <- 10^(11.8 + 1.5 * 8.6)
  from <- 10^(11.8 + 1.5 * 7)
  expect_relative(total_energy(theta, c(7, -Inf), "cgs"), c(
    scale * (top^0.4 / k - (log10(top / from) + 1 / k) * from^0.4),
    10^(7 + 11.8 * gamma) / (1.5 * k)^2 * top^0.4
  ), 1e-12)
  expect_equal(total_energy(c(a = 7, b = 1.6, c = 8), c(-Inf, 9)), c(Inf, 0))

  fit <- fit_gr(japan_jma, 5, m_max = 8.5)
  density <- function(m) {
    nobs(fit) * dgr(m, coef(fit)[["b"]], 4.95, 0, 8.55) * 10^(4.8 + 1.5 * m)
  }
  expect_relative(total_energy(fit, 6), integral(density, 6, 8.55), 1e-9)
  expect_relative(total_energy(fit), total_energy(fit, -30), 1e-12)
  expect_refusal(total_energy(fit_gr(japan_jma, 5)), "argument", "maximum")
  expect_refusal(total_energy(c(a = 1, b = 1)), "argument", "three")
})
