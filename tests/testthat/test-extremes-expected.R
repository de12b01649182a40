test_that("expected energies follow eqs. 2.9, 2.10 and 2.16", {
  beta <- expected_extremes(205, b = 0.75, m_max = 8.3)
  r <- 205:1
  expect_relative(beta$energy, ergs_of(8.3) * r * (r + 1) / (206 * 207), 1e-12)
  expect_relative(beta$total_energy[1], 205 * ergs_of(8.3) / 3, 1e-12)
  expect_equal(beta$magnitude[1], 8.3 - 1 / (205 * 0.75 * log(10)))
  # Eq. 2.8 is the mean of the smallest.
  smallest <- 8.3 - (log(205) - digamma(1)) / (0.75 * log(10))
  expect_within(beta$magnitude[205], smallest, 0.002)

  pareto <- expected_extremes(30, b = 2, mc = 3)
  ratio <- gamma(31) * gamma(1:30 - 0.75) / (gamma(30.25) * gamma(1:30))
  expect_relative(pareto$energy, ergs_of(3) * ratio, 1e-12)
  expect_relative(pareto$total_energy[1], 30 * ergs_of(3) * 4, 1e-12)
  expect_equal(
    is.finite(expected_extremes(3, 0.75, 3)$energy), c(FALSE, FALSE, TRUE)
  )
  expect_refusal(expected_extremes(3), "argument", "one of")
})

test_that("expected order statistics match simulation", {
  withr::local_seed(1)
  distance <- apply(matrix(rexp(10 * 5000, log(10)), 10), 2, sort)
  pareto <- expected_extremes(10, mc = 3)
  beta <- expected_extremes(10, m_max = 7)
  for (k in c(1, 5, 10)) {
    expect_mean(3 + distance[11 - k, ], pareto$magnitude[k])
    expect_mean(7 - distance[k, ], beta$magnitude[k])
    expect_mean(ergs_of(7 - distance[k, ]), beta$energy[k])
  }
  expect_mean(ergs_of(3 + distance[4, ]), pareto$energy[7])
})

test_that("return periods give Table I, recomputed and as printed", {
  table <- read_fixture("aleutian-return-periods.csv")
  x <- aleutian_counts()
  gr <- function(b, mc) {
    fit <- fit_gr(x, mc, 0, weights = "count", fixed = c(b = b))
    return_period(fit, table$magnitude)
  }
  beta <- function(b, m_max) {
    fit <- fit_beta_law(x, 5.9, 0, "ls", m_max, "count", c(b = b))
    return_period(fit, table$magnitude)
  }
  expect_relative(despite_gaps(gr(1.434, 5.85)), table$gr, 1e-12)
  expect_relative(beta(0.768, 8.3), table$beta_main, 1e-12)
  expect_relative(beta(0.768, 7.3), table$beta_largest, 1e-12)
  at_least <- sum_from_top(x$count)[match(table$magnitude, x$magnitude)]
  expect_equal(at_least, table$n_at_least)
  expect_within(without_doubts(gr(1.404, 5.9)), table$printed_gr, 0.005)
  expect_within(beta(0.126 / log(10), 7.3), table$printed_largest, 0.01)
})

test_that("a return period is the mean wait in simulated events", {
  x <- withr::with_seed(1, round(7.05 - rexp(4000, 2), 1))
  fits <- list(fit_gr(japan_jma, 5), fit_beta_law(x, 5.5, m_max = 7))
  for (fit in fits) {
    reached <- which(simulate(fit, 10, seed = 1)$magnitude >= 6.5)
    expect_mean(diff(reached), return_period(fit, 6.5))
    expect_equal(return_period(fit, fit$mc), 1)
    periods <- return_period(fit, 6.5, rate = 2, level = 0.9)
    expect_equal(periods$period, return_period(fit, 6.5) / 2)
    expect_true(
      periods$lower < periods$period && periods$period < periods$upper
    )
    expect_refusal(return_period(fit, 4), "argument", "magnitude")
  }
  expect_equal(return_period(fits[[2]], 7.1), Inf)
  expect_refusal(return_period(japan_jma, 7), "argument", "fit_gr")
})

test_that("the analogy obeys its own thermodynamics", {
  state <- function(time) sequence_entropy(time, 44, 205, 0.768, 8.3, 50)
  time <- c(2, 10, 100)
  now <- state(time)
  step <- 1e-6 * time
  change <- (state(time + step) - state(time - step)) / (2 * step)
  rho <- 0.512
  main <- ergs_of(8.3)
  expect_relative(now$entropy, 205 / rho * (now$energy / main)^rho, 1e-12)
  expect_relative(now$entropy_production, change$entropy, 1e-7)
  expect_relative(now$energy_rate, change$energy, 1e-7)
  expect_relative(now$temperature, change$energy / change$entropy, 1e-7)
  expect_relative(
    now$energy,
    (205 * now$temperature)^(1 / (1 - rho)) / main^(rho / (1 - rho)), 1e-11
  )
  expect_relative(
    now$pressure, now$temperature * change$entropy / change$volume, 1e-7
  )
  expect_refusal(sequence_entropy(2, 44, 205, 1.5, 8.3), "argument", "b")
  expect_refusal(state(0.5), "argument", "time")
})
