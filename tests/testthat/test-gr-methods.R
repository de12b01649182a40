test_that("the exact interval inverts eq. 160", {
  withr::local_seed(1)
  fit <- fit_gr(rexp(12, 2), mc = 0)
  b <- coef(fit)[["b"]]
  below <- function(true) {
    quadrature(function(x) {
      12^12 / gamma(12) * (true / x)^13 * exp(-12 * true / x) / true
    }, 0.01, b)
  }
  limits <- confint(fit, method = "exact")
  expect_within(vapply(limits, below, 0), c(0.975, 0.025), 1e-8)
})

test_that("with classes, the exact interval inverts the negative binomial", {
  fit <- fit_gr(c(4, 4.5, 5), mc = 4, weights = c(20, 7, 2))
  stay <- 1 - 10^(-0.5 * confint(fit, method = "exact"))
  expect_equal(pnbinom(11, 29, stay[1]), 0.025)
  expect_equal(pnbinom(10, 29, stay[2], lower.tail = FALSE), 0.025)
})

test_that("profile and Shi-Bolt limits are their definitions", {
  fit <- fit_gr(miyagi2003, mc = 2.5)
  for (limit in confint(fit, "b")) {
    held <- update(fit, fixed = c(b = limit))
    expect_within(2 * (fit$loglik - held$loglik), qchisq(0.95, 1), 1e-5)
  }
  m <- miyagi2003$magnitude[which(miyagi2003$magnitude >= 2.5)]
  b <- coef(fit)[["b"]]
  expect_equal(
    c(confint(fit, method = "shi_bolt")),
    b + c(-1, 1) * qnorm(0.975) * log(10) * b^2 * sd(m) / sqrt(length(m))
  )
})

test_that("an interval is refused where it does not hold", {
  truncated <- fit_gr(miyagi2003, mc = 2.5, m_max = 4)
  for (method in c("exact", "aki", "shi_bolt")) {
    expect_refusal(confint(truncated, method = method), "interval", "truncated")
  }
  wide <- fit_gr(japan_jma, mc = 5, bin = 1)
  expect_refusal(confint(wide, method = "aki"), "interval", "wide")
  expect_refusal(confint(wide, "a", method = "exact"), "interval", "b alone")
})

test_that("predictions and residuals follow the law", {
  fit <- fit_gr(miyagi2003, mc = 2.5)
  law <- function(m) 10^(coef(fit)[["a"]] - coef(fit)[["b"]] * m)
  expect_equal(predict(fit, c(2, 7)), law(c(2, 7)))
  expect_equal(
    predict(fit, 2.5, interval = "confidence")$upper,
    553 * exp(qnorm(0.975) / sqrt(553))
  )
  expected <- law(3) - law(3.1)
  expect_equal(residuals(fit, "response")[["3.0"]], 47 - expected)
  expect_equal(residuals(fit)[["3.0"]], (47 - expected) / sqrt(expected))

  withr::local_seed(1)
  m <- rexp(500, 2)
  smooth <- fit_gr(m, mc = 0.23)
  expect_equal(
    residuals(smooth, "response")[["0.28"]],
    sum(m >= 0.23 & m < 0.33) + diff(predict(smooth, c(0.23, 0.33)))
  )
})

test_that("simulated magnitudes give back b", {
  fit <- fit_gr(miyagi2003, mc = 2.5, m_max = 3.5)
  x <- simulate(fit, nsim = 200, seed = 1)
  expect_equal(nrow(x), 200 * nobs(fit))
  expect_setequal(x$magnitude, 25:35 / 10)
  expect_within(coef(update(fit, x = x))["b"], coef(fit)["b"], 0.015)
})
