test_that("Weichert's fit is a Poisson regression on every class", {
  withr::local_seed(1)
  x <- century_catalog(3000)
  kept <- x$magnitude >= c(3, 2.5, 2)[findInterval(x$time, three_periods$start)]
  for (m_max in c(4, 6.5, Inf)) {
    fit <- fit_gr(x, completeness = three_periods, end = 36525, m_max = m_max)
    class <- 20:(10 * min(m_max, 25)) / 10
    count <- tabulate(round(10 * x$magnitude[kept]) - 19, length(class))
    years <- c(10, 40, 100)[findInterval(class, c(2, 2.5, 3))]
    peer <- suppressWarnings(glm(
      count ~ class + offset(log(years)), poisson,
      control = list(epsilon = 1e-12)
    ))
    expect_within(coef(fit)[["b"]], -coef(peer)[[2]] / log(10), 1e-7)
    expect_relative(vcov(fit)["b", "b"], vcov(peer)[2, 2] / log(10)^2, 1e-5)
    expect_relative(fit$rate, sum(fitted(peer) / years), 1e-7)
    expect_within(residuals(fit)[1:20], residuals(peer, "pearson")[1:20], 1e-6)
    expect_within(fit$loglik, sum(count * log(fitted(peer) / sum(count))), 1e-5)
  }
})

test_that("one period is the plain fit", {
  one <- data.frame(year = 1950, mc = 5)
  fit <- fit_gr(japan_jma, completeness = one, end = "2000-01-01")
  plain <- fit_gr(japan_jma, 5, start = "1950-01-01", end = "2000-01-01")
  expect_equal(tidy(fit, TRUE), tidy(plain, TRUE), tolerance = 1e-6)
  expect_equal(fit[c("rate", "loglik")], plain[c("rate", "loglik")])
})

test_that("its simulations give back its estimates", {
  periods <- data.frame(year = c(1965, 1926), mc = c(5, 5.5))
  fit <- fit_gr(japan_jma, completeness = periods, end = "2008-01-01")
  again <- update(fit, x = simulate(fit, nsim = 10, seed = 1)[1:3])
  expect_within(coef(again)[["b"]], coef(fit)[["b"]], 0.015)
  expect_relative(again$rate, 10 * fit$rate, 0.01)
  expect_equal(update(fit, mc = 5.2)$mc, 5.2)
  expect_equal(update(fit, start = "1958-01-01")$years, 18262 / 365.25)
})

test_that("a bad table of completeness names its fault", {
  refuse <- function(table, kind, pattern, x = japan_jma) {
    expect_refusal(fit_gr(x, completeness = table), kind, pattern)
  }
  refuse(data.frame(year = 1950), "argument", "columns")
  refuse(data.frame(year = 1950, mc = NA), "argument", "completeness\\$mc")
  refuse(data.frame(year = 1950, mc = 5:6), "argument", "same time")
  refuse(data.frame(year = 2050, mc = 5), "no_events", "No period")
  refuse(data.frame(year = 1950, mc = 2), "time", "no dates", miyagi2003)
  refuse(data.frame(year = 1950, mc = 2), "column", "times", 1:5)
})
