test_that("an end far beyond the catalogue is not taken as quiet", {
  right <- fit_omori(miyagi2003, 3, 0.01)
  expect_doubt(
    fit <- fit_omori(miyagi2003, 3, 0.01, 365), "coverage", "abruptly"
  )
  expect_equal(coef(fit), coef(right))
  expect_doubt(fit_omori(miyagi2003, 3, 0.01, 25), "coverage", "as quiet")
  expect_doubt(fit <- fit_gr(japan_jma, 6, end = "2200-01-01"), "coverage")
  expect_equal(fit$rate, fit_gr(japan_jma, 6)$rate)
  expect_doubt(fit_etas(japan_jma, 6.5, start = "1800-01-01"), "coverage")

  # A sequence that dies out is quiet by right.
  for (seed in 1:20) {
    x <- simulate(omori_model(5, 0.1, 2.2), seed = seed, end = 1000)
    expect_false(stops_short(x$time, 1000))
  }
})

test_that("years are not taken as days in silence", {
  expect_doubt(fit_etas(japan_jma, 6.5, start = 1980), "years", "1980-01-01")
  expect_doubt(fit_gr(japan_jma, 6.5, end = 1990), "years")
  expect_silent(fit_gr(japan_jma, 6.5, end = as.difftime(1990, units = "days")))
  periods <- data.frame(start = c(1926, 1965), mc = c(6, 5))
  expect_refusal(fit_gr(japan_jma, completeness = periods), "time", "year")
  expect_refusal(fit_etas(japan_jma, completeness = periods), "time", "year")

  years <- data.frame(time = c(1980.5, 1999.25, 2001:2010), magnitude = 5)
  for (x in list(years, years$time)) {
    expect_message(read <- as_catalog(x), "decimal years")
    expect_equal(format(read$time[1:2], "%Y-%m"), c("1980-07", "1999-04"))
  }
  expect_equal(as_catalog(years, time_format = "days")$time, years$time)
})

test_that("times in whole days are not fitted as exact in silence", {
  x <- miyagi2003[which(miyagi2003$magnitude >= 3), 1:2]
  x$time <- ceiling(x$time)
  for (fitter in list(fit_omori, fit_etas)) {
    notes <- without_doubts(fitter(x, 3))$notes
    expect_match(notes[["coarse_times"]], "whole days")
  }
})
