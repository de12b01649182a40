test_that("the rate and M1* come with the fit", {
  fit <- fit_gr(japan_jma, 5, start = "1950-01-01", end = "2000-01-01")
  year <- as.POSIXlt(japan_jma$time)$year + 1900
  m <- japan_jma$magnitude[year %in% 1950:1999 & japan_jma$magnitude >= 5]
  expect_equal(coef(fit), coef(fit_gr(m, 5)))
  expect_equal(fit$years, 18262 / 365.25)
  expect_equal(fit$rate, length(m) / fit$years)
  expect_equal(fit$rate_se, sqrt(length(m)) / fit$years)
  expect_equal(fit$m1, log10(length(m)) / coef(fit)[["b"]] + 4.95)
  expect_equal(predict(fit, 5, years = 10), 10 * fit$rate)
  expect_equal(glance(fit)$rate, fit$rate)
  expect_output(print(fit), "per year.*M1\\*")
  table <- fit_gr(table(m), 5, start = "1950-01-01", end = "2000-01-01")
  expect_equal(table$rate, fit$rate)

  truncated <- update(fit, m_max = 8.2)
  expect_equal(predict(truncated, truncated$m1 + 0.05), 1)
  expect_identical(fit_gr(m, 5)$rate, NA_real_)
  expect_refusal(predict(fit_gr(m, 5), 6, years = 1), "argument", "duration")
})

test_that("unreadable times cost only the rate", {
  x <- data.frame(time = "noon", magnitude = c(2, 2.1, 2.5, 3))
  expect_identical(fit_gr(x, 2)$years, NA_real_)
  expect_refusal(fit_gr(x, 2, method = "positive"), "time", "noon")
})

test_that("amplitudes solve eqs. 36 and 180", {
  withr::local_seed(1)
  a <- 2 * runif(500)^(-1 / 0.8)
  fit <- fit_gr(a, 2, amplitude = TRUE)
  expect_equal(fit$m, 1 + 1 / mean(log(a / 2)))
  expect_equal(predict(fit, 20), 500 * 10^(1 - fit$m))
  expect_gte(min(simulate(fit, seed = 1)$amplitude), 2)

  m <- fit_gr(data.frame(amplitude = a), 2, m_max = 30, amplitude = TRUE)$m
  ends <- c(2, 30)
  expect_equal(
    1 / (m - 1) + diff(ends^(1 - m) * log(ends)) / diff(ends^(1 - m)),
    mean(log(a[a <= 30]))
  )
  expect_refusal(fit_gr(c(a, 0), 2, amplitude = TRUE), "argument", "positive")
})

test_that("an option that a method would ignore is refused", {
  refuse <- function(pattern, ...) {
    expect_refusal(fit_gr(miyagi2003, ...), "argument", pattern)
  }
  varying <- rep(2.5, nrow(miyagi2003))
  refuse("dmc", 2.5, dmc = 0.2)
  refuse("m_max", 2.5, method = "positive", m_max = 4)
  refuse("needs `m_max`", 2.5, method = "censored")
  refuse("needs `completeness`", 2.5, method = "weichert")
  refuse("unbiased", 2.5, method = "ls", unbiased = TRUE)
  refuse("fixed", 2.5, unbiased = TRUE, fixed = c(b = 1))
  refuse("each event", varying, m_max = 4)
  refuse("one per event", c(2, 3))
  refuse("row 1", replace(varying, 1, NA))
  expect_refusal(fit_gr(miyagi2003, "floor"), "column", "floor")
  expect_refusal(fit_gr(miyagi2003, varying + Inf), "no_events")
  expect_refusal(fit_gr(miyagi2003, 2.5, start = 5, end = 1), "no_events")
  expect_refusal(fit_gr(miyagi2003, 2.5, start = 50, end = 60), "no_events")
  expect_refusal(fit_gr(1:5, 1, start = 0), "argument", "no times")
})

test_that("every estimator answers the verbs, and survives saving", {
  skip_on_cran()
  withr::local_seed(1)
  for (bin in c(0, 0.1)) {
    x <- century_catalog(600, bin)
    for (fit in every_gr_fit(x, bin)) {
      fit <- unserialize(serialize(fit, NULL))
      types <- rapply(unclass(fit), typeof, how = "unlist")
      expect_false(any(types %in% c("closure", "environment")))
      expect_identical(without_doubts(update(fit)), fit)
      table <- tidy(fit, conf.int = TRUE)
      expect_true(all(table$conf.low <= table$estimate))
      expect_true(all(table$conf.high >= table$estimate))
      expect_equal(nrow(glance(fit)), 1)
      expect_lte(max(nchar(capture.output(summary(fit)))), 80)
      expect_true(all(is.finite(c(predict(fit), residuals(fit), fit$rate))))
      expect_gte(min(simulate(fit, seed = 1)$magnitude), 2)
      expect_gt(length(drawn_series(plot(fit))), 3)
      expect_gt(length(drawn_series(plot(fit, band = "ranalli"))), 3)
    }
  }
})
