test_that("maxc is the fullest class plus 0.2, the lowest on a tie", {
  m <- c(-0.3, -0.2, -0.1, 0, 0.1)
  expect_identical(estimate_mc(m, weights = c(2, 9, 9, 4, 1))$mc, 0)
  expect_equal(estimate_mc(miyagi2003)$mc, 1.6)
  expect_equal(estimate_mc(miyagi2003, correction = 0)$mc, 1.4)
  expect_equal(estimate_mc(miyagi2003, bin = 0.5)$mc, 2)
})

test_that("fine magnitudes are counted in classes of 0.1", {
  m <- c(rep(0.73, 3), 0.95, 0.98, 1.01, 1.04, 1.5, 1.62, 2.11)
  expect_equal(estimate_mc(m)$mc, 1.2)
  expect_equal(estimate_mc(m, bin = 0.01)$mc, 0.93)
})

test_that("the method \"detection\" is the rule of a missing mc", {
  expect_message(fit <- fit_gr(miyagi2003), class = "aftershock_message")
  estimate <- estimate_mc(miyagi2003, "detection")
  expect_equal(fit$mc, estimate$mc)
  expect_output(print(estimate), "log10 t")
  expect_gt(length(drawn(plot(estimate))), 0)
  expect_refusal(confint(estimate), "argument", "no bootstrap")
})

test_that("every method finds a sharp Mc, at 0 or below it too", {
  class <- -10:60 / 10
  count <- round(4000 * 10^-class * pmin(10^(4 * class), 1))
  for (shift in c(0, -1.3)) {
    find <- function(method, ...) {
      estimate_mc(class + shift, method, weights = count, seed = 1, ...)$mc
    }
    expect_equal(c(find("mbs"), find("ks"), find("gft")), rep(shift, 3))
    expect_equal(find("mbs", candidates = shift + c(-0.5, 0.25)), shift + 0.3)
  }
})

test_that("the diagnostics are their definitions", {
  fits <- lapply(25:29 / 10, fit_gr, x = miyagi2003)
  row <- function(method) {
    table <- estimate_mc(miyagi2003, method, ks_nsim = 19, seed = 1)$diagnostics
    table[table$mc == 2.5, ]
  }
  b <- vapply(fits, function(fit) coef(fit)[["b"]], 0)
  expect_equal(row("mbs")$mean_b, mean(b))
  expect_equal(
    2 * qnorm(0.975) * row("mbs")$std_error,
    diff(c(confint(fits[[1]], method = "shi_bolt")))
  )
  m <- miyagi2003$magnitude
  observed <- vapply(25:62 / 10, function(x) sum(m >= x, na.rm = TRUE), 0)
  misfit <- abs(observed - predict(fits[[1]]))
  expect_equal(row("gft")$misfit, sum(misfit) / sum(observed))
  expect_equal(row("ks")$distance, max(misfit) / 553)
})

test_that("the Kolmogorov-Smirnov p-value is uniform under the law", {
  withr::local_seed(1)
  p <- replicate(200, without_doubts(estimate_mc(
    rgr(200, 1, 0, 0.1), "ks",
    candidates = 0, ks_nsim = 99
  ))$diagnostics$p_value)
  expect_within(c(mean(p), mean(p <= 0.1)), c(0.5, 0.1), 0.06)
})

test_that("Ogata and Katsura's fit recovers the detection rate", {
  withr::local_seed(1)
  found <- estimate_mc(detected_magnitudes(2e5, -0.45, 0.2), "ogata_katsura")
  expect_within(found$coefficients, c(1, -0.45, 0.2), 0.02)
  expect_identical(found$mc, 0)
  density <- function(m) 10^(-0.9 * m) * pnorm(m, 1, 0.25)
  in_class <- function(m) integral(density, m - 0.05, m + 0.05)
  mass <- vapply(c(0, 1, 4), in_class, 0)
  expect_relative(
    detection_shares(c(0.9, 1, 0.25), 0:40 / 10, 0.1)[c(1, 11, 41)],
    mass / integral(density, -3, 30), 1e-7
  )
  expect_equal(estimate_mc(rgr(5000, 1, 2, 0.1), "ogata_katsura")$mc, 2)
})

test_that("it says so when no candidate passes", {
  for (method in c("mbs", "gft", "ks", "ogata_katsura")) {
    expect_doubt(
      none <- estimate_mc(1:20 / 10, method, weights = 100 * 1:20),
      "no_completeness"
    )
    expect_identical(none$mc, NA_real_)
    expect_output(print(none), "none found")
    expect_gt(length(drawn_series(plot(none))), 2)
  }
  expect_doubt(estimate_mc(1:9 / 10, "mbs"), "no_completeness", "enough")
})

test_that("the interval is that of resampled events", {
  # The upper class is the fuller in 13.6% of resamples.
  tie <- function(...) {
    estimate_mc(c(1, 1.1), weights = c(55, 45), correction = 0, seed = 1, ...)
  }
  found <- tie(nsim = 1000)
  expect_within(mean(found$replicates > 1), pbinom(49, 100, 0.55), 0.035)
  expect_equal(c(found$lower, found$upper), c(1, 1.1))
  expect_equal(c(confint(found, level = 0.5)), c(1, 1))
  expect_identical(tie(nsim = 20), tie(nsim = 20))
  expect_equal(c(confint(tie(), seed = 1)), c(1, 1.1))
  for (method in c("mbs", "gft", "ks", "ogata_katsura")) {
    found <- estimate_mc(miyagi2003, method, nsim = 20, seed = 1, ks_nsim = 99)
    expect_true(found$lower <= found$mc && found$mc <= found$upper)
    expect_output(print(found), "bootstrap confidence")
    series <- drawn_series(plot(found, "diagnostic"))
    expect_equal(series[[3]]$y, mc_test_data(found)$value)
  }
})

test_that("a round number of events prints in full", {
  estimate <- estimate_mc(0:3 / 10, weights = c(4e4, 3e4, 2e4, 1e4))
  expect_output(print(estimate), "30,000 events of 100,000 at")
})
