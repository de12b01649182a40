test_that("the censored estimate is eq. 182", {
  withr::local_seed(1)
  m <- rgr(300, 1, 2)
  known <- m[m <= 3]
  l <- 300 - length(known)
  fit <- fit_gr(m, 2, method = "censored", m_max = 3)
  b <- (300 - l) * log10(exp(1)) / (sum(known) - 300 * 2 + l * 3)
  expect_equal(coef(fit), c(a = log10(300) + 2 * b, b = b))
  expect_equal(
    fit$loglik, sum(dexp(known - 2, b * log(10), log = TRUE)) - l * b * log(10)
  )
  expect_equal(nobs(fit), 300)
  expect_equal(predict(fit, 4), 300 * 10^(-2 * b))
  expect_equal(coef(update(fit, x = pmin(m, 3.01))), coef(fit))
})

test_that("with classes, it maximises the censored likelihood", {
  count <- c(60, 22, 9)
  fit <- fit_gr(
    c(4, 4.5, 5, 7), 4,
    method = "censored", m_max = 5, weights = c(count, 5)
  )
  loglik <- function(b) {
    stay <- 1 - 10^(-0.5 * b)
    sum(count * dgeom(0:2, stay, log = TRUE)) + 5 * pgeom(2, stay, FALSE, TRUE)
  }
  best <- optimize(loglik, c(0.1, 3), maximum = TRUE, tol = 1e-10)
  expect_within(coef(fit)[["b"]], best$maximum, 1e-7)
  drops <- best$objective - vapply(confint(fit, "b"), loglik, 0)
  expect_within(2 * drops, rep(qchisq(0.95, 1), 2), 1e-7)
})

test_that("the small-sample correction removes the bias", {
  withr::local_seed(1)
  m <- rgr(10)
  fit <- fit_gr(m, 0, unbiased = TRUE)
  expect_equal(coef(fit)[["b"]], 0.9 * b_of(m, 0))
  expect_equal(predict(fit, 0), 10)
  expect_equal(confint(fit), confint(fit_gr(m, 0)))

  # The exact expectation, over the negative binomial sum of 20 class numbers.
  total <- 0:400
  family <- list(n = 20, mean = 0.5 * total / 20, width = 0.5, range = Inf)
  chance <- dnbinom(total, 20, 1 - 10^-0.5)
  expect_within(sum(chance * unbiased_b(family, NA)), 1, 1e-4)

  draws <- matrix(rgr(20 * 20000, 1, 0, 0, 1.5), 20)
  raw <- okada_solve(colMeans(draws) / 1.5) / 1.5
  fit <- fit_gr(draws[, 1], 0, m_max = 1.5, unbiased = TRUE)
  expect_lt(coef(fit)[["b"]], raw[1])
  grid <- seq(-0.5, 4, by = 0.05)
  corrected <- vapply(grid, unbiased_b, 0, family = gr_family(fit$data, "mle"))
  expect_gt(mean(raw) - 1, 0.03)
  expect_within(mean(approx(grid, corrected, raw, rule = 2)$y), 1, 0.006)
})

test_that("a threshold by event fits the excesses, and restores the count", {
  withr::local_seed(1)
  x <- data.frame(magnitude = rgr(20000, 1, 0, 0.1), floor = c(0, 0.47))
  fit <- fit_gr(x, "floor")
  excess <- round(x$magnitude - c(0, 0.5), 1)
  expect_equal(coef(fit)[["b"]], b_of(excess, 0))
  expect_equal(confint(fit, "b"), confint(fit_gr(excess, 0), "b"))
  expect_equal(
    confint(fit, method = "shi_bolt"),
    confint(fit_gr(excess, 0), method = "shi_bolt")
  )
  expect_equal(nobs(fit), sum(excess >= 0))
  expect_within(coef(fit)[["a"]], log10(20000), 3 * sqrt(vcov(fit)[1, 1]))
  expect_lt(max(abs(residuals(fit)[1:15])), 3.5)
  expect_equal(coef(fit_gr(x$magnitude, x$floor)), coef(fit))
  same <- fit_gr(x, rep(0.3, 20000))
  expect_equal(tidy(same, TRUE), tidy(fit_gr(x, 0.3), TRUE))
  again <- fit_gr(simulate(fit, seed = 1), "mc")
  expect_within(coef(again), coef(fit), 0.03)
})

test_that("every likelihood has the derivatives and covariance it claims", {
  withr::local_seed(1)
  x <- century_catalog(2000)
  fits <- list(
    fit_gr(x, 2, m_max = 4), fit_gr(x, ifelse(x$time < 9000, 2.6, 2)),
    fit_gr(x, 2, method = "censored", m_max = 3),
    fit_gr(x, 2, method = "more_positive"),
    fit_gr(x, completeness = three_periods, m_max = 5)
  )
  for (fit in fits) {
    loglik <- gr_problem(fit$data, fit$method)$loglik
    expect_within(loglik(coef(fit))$gradient, c(0, 0), 1e-6)
    expect_relative(solve(-loglik(coef(fit))$hessian), vcov(fit), 1e-7)
    theta <- coef(fit) + c(0.1, -0.05)
    slopes <- function(part) {
      f <- function(theta) loglik(theta)[[part]]
      parameter_jacobian(f, theta, c("a", "b"), list(shift = c(NA, NA)))
    }
    expect_relative(loglik(theta)$gradient, c(slopes("value")), 1e-6)
    expect_relative(loglik(theta)$hessian, slopes("gradient"), 1e-6)
  }
})

test_that("Savage's limits solve his eq. 2-23", {
  withr::local_seed(1)
  fit <- fit_gr(rgr(40), 0)
  expect_equal(
    c(confint(fit, method = "savage")),
    coef(fit)[["b"]] * (1 + qt(c(0.025, 0.975), 39) / sqrt(40))
  )
  m <- c(4, 4.5, 5, 5.5)
  count <- c(120, 41, 12, 4)
  fit <- fit_gr(m, 4, m_max = 5.5, weights = count)
  for (b in confint(fit, method = "savage")) {
    law <- cov.wt(cbind(m), 10^(-b * m), method = "ML")
    miss <- abs(law$center[[1]] - weighted.mean(m, count)) / sqrt(law$cov / 177)
    expect_within(c(miss), qt(0.975, 176), 1e-7)
  }
})

test_that("Aki's estimate warns once its bias matters", {
  count <- 1e5 * dgr(0:40 / 10, 1, 0, 0.1)
  expect_doubt(fit_gr(0:40 / 10, 0, method = "aki", weights = count), "bias")
  expect_silent(fit_gr(0:40 / 10, 0, method = "aki", weights = count / 100))
})
