savage_fit <- function(...) {
  fit_gr(read_fixture("savage_table2_2.csv"), mc = 0, weights = "count", ...)
}

test_that("Savage's b is 0.95 +/- 0.19", {
  # He needs no correction for classes this narrow, so his estimate is Aki's.
  fit <- savage_fit(method = "aki")
  expect_equal(round(coef(fit)[["b"]], 2), 0.95)
  expect_equal(round(diff(c(confint(fit, method = "aki"))) / 2, 2), 0.19)
})

test_that("the estimates are their formulas", {
  m <- miyagi2003$magnitude[which(miyagi2003$magnitude >= 2.5)]
  aki <- coef(fit_gr(miyagi2003, 2.5, method = "aki"))[["b"]]
  mle <- coef(fit_gr(miyagi2003, 2.5))
  expect_equal(aki, log10(exp(1)) / (mean(m) - 2.45))
  expect_equal(mle[["b"]], aki * utsu_eta(0.1 * mle[["b"]]))
  expect_equal(10^(mle[["a"]] - 2.5 * mle[["b"]]), length(m))
  expect_equal(coef(fit_gr(m, 2.45, bin = 0))[["b"]], aki)

  okada <- fit_gr(m, 2.5, method = "aki", m_max = 4)
  x <- (mean(m[m <= 4]) - 2.45) / 1.6
  expect_equal(coef(okada)[["b"]], okada_solve(x) / 1.6)
})

test_that("classes with truncation solve Savage's eq. 2-18", {
  for (count in list(c(120, 41, 12, 4), c(3, 5, 9, 20), c(1e6, 1, 0, 0))) {
    m <- c(4, 4.5, 5, 5.5)
    fit <- without_doubts(fit_gr(m, 4, m_max = 5.5, weights = count))
    beta <- coef(fit)[["b"]] * log(10)
    edges <- c(3.75, 5.75)
    expect_equal(
      0.25 / tanh(0.25 * beta) + diff(edges * exp(-beta * edges)) /
        diff(exp(-beta * edges)),
      weighted.mean(m, count),
      tolerance = 1e-12
    )
    share <- exp(-beta * m) / sum(exp(-beta * m))
    expect_equal(fit$loglik, sum(count * log(share)))
    expect_equal(predict(fit, m, "incremental"), sum(count) * share)
    variance <- sum(share * m^2) - sum(share * m)^2
    expect_relative(
      vcov(fit)["b", "b"], 1 / (sum(count) * variance * log(10)^2), 1e-6
    )
  }
})

test_that("a flat or rising distribution warns", {
  expect_doubt(
    fit <- fit_gr(1:4, 1, m_max = 4, weights = rep(5, 4)), "slope"
  )
  expect_equal(coef(fit)[["b"]], 0)
  expect_equal(sum(confint(fit, "b")), 0, tolerance = 1e-6)
  expect_equal(predict(fit), c(20, 15, 10, 5))
})

test_that("continuous magnitudes have the exponential likelihood", {
  withr::local_seed(1)
  m <- -1 + rexp(200, 2)
  fit <- fit_gr(m, mc = -1)
  beta <- 1 / mean(m + 1)
  expect_equal(fit$bin, 0)
  expect_equal(fit$loglik, sum(dexp(m + 1, beta, log = TRUE)))
  expect_equal(sqrt(vcov(fit)["b", "b"]), beta / log(10) / sqrt(200))
})

test_that("a table, weights and single events agree", {
  table <- read_fixture("savage_table2_2.csv")
  m <- rep(table$magnitude, table$count)
  for (fit in list(fit_gr(rev(m), 0), fit_gr(table(m), 0))) {
    expect_equal(tidy(fit, TRUE), tidy(savage_fit(), TRUE))
    expect_equal(nobs(fit), 100)
  }
})

test_that("either parameter can be fixed", {
  best <- coef(savage_fit())
  expect_equal(coef(savage_fit(fixed = c(b = 1))), c(a = 2, b = 1))
  expect_equal(attr(logLik(savage_fit(fixed = c(b = 1))), "df"), 0)
  fit <- fit_gr(miyagi2003, 2.5)
  expect_equal(coef(update(fit, fixed = coef(fit)["a"])), coef(fit))
  expect_gt(coef(update(fit, fixed = c(a = 5)))[["b"]], coef(fit)[["b"]])
  expect_equal(coef(savage_fit(fixed = best)), best)
})

test_that("doubtful fits warn", {
  expect_doubt(fit_gr(japan_jma, 5, bin = 0.5, method = "aki"), "bias")
  expect_match(without_doubts(fit_gr(japan_jma, 4))$notes, "M4.5", all = FALSE)
})

test_that("bad input names its cause", {
  expect_refusal(fit_gr(rep(3, 20), 3), "equal_magnitudes")
  expect_refusal(fit_gr(rep(3, 20), 2), "equal_magnitudes")
  expect_refusal(fit_gr(rep(3, 20)), "equal_magnitudes")
  expect_refusal(fit_gr(miyagi2003, 7), "no_events", "above every event")
  expect_refusal(fit_gr(miyagi2003, 6), "too_few_events")
  expect_refusal(fit_gr(miyagi2003, 5.5, m_max = 6), "no_events")
  expect_refusal(fit_gr(miyagi2003, 3, m_max = 2), "argument", "m_max")
  expect_refusal(fit_gr(numeric(), 1), "no_events")
  expect_refusal(fit_gr(c(NA_real_, NA), 1), "no_events")
  expect_refusal(fit_gr(c(1, 2, Inf), 1), "magnitude", "Inf")
  expect_refusal(fit_gr(letters, 1), "argument", "numeric")
  expect_refusal(fit_gr(cars, 1), "column", "magnitude")
  expect_refusal(fit_gr(), "argument", "absent")
  expect_refusal(fit_gr(1:3, 1, weights = 1:2), "argument", "weights")
  expect_refusal(fit_gr(1:3, 1, weights = c(1, -1, 1)), "argument", "row 2")
  expect_refusal(fit_gr(1:3, 1, bin = -1), "argument", "bin")
  expect_refusal(fit_gr(1:3, 1, method = "ls2"), "argument", "method")
  expect_refusal(fit_gr(1:3, 1, fixed = c(beta = 2)), "argument", "unknown")
})
