nevada_sizes <- function(n = 746) withr::with_seed(1, rzeta(n, 3.5))

test_that("the fit is the maximum of the plain likelihood", {
  sizes <- nevada_sizes()
  loglik <- function(e) -e * sum(log(sizes)) - 746 * log(sum((1:1e5)^-e))
  best <- optimize(loglik, c(2, 6), maximum = TRUE, tol = 1e-9)
  fit <- fit_zeta(sizes)
  expect_within(coef(fit), best$maximum, 1e-6)
  expect_within(logLik(fit), best$objective, 1e-8)
  drop <- best$objective - vapply(confint(fit), loglik, 0)
  expect_within(drop, rep(qchisq(0.95, 1) / 2, 2), 1e-5)
  expect_derivatives(zeta_problem(tally(sizes + 2), 3)$loglik, c(E = 2.2))
  expect_fit_verbs(fit)
  expect_snapshot(fit)
})

test_that("E = 3.5 is recovered, from all sizes or the larger ones", {
  sizes <- nevada_sizes(2e5)
  fit <- fit_zeta(sizes)
  expect_within(coef(fit), 3.5, 0.025)
  expect_gt(fit$goodness_of_fit$p.value, 0.01)
  tail <- fit_zeta(sizes, min_size = 3)
  expect_within(coef(tail), 3.5, 0.1)
  expect_equal(nobs(tail), sum(sizes >= 3))
  expect_gte(min(simulate(tail, seed = 1)$size), 3)
  geometric <- withr::with_seed(1, 1 + rgeom(2000, 0.4))
  expect_lt(fit_zeta(geometric)$goodness_of_fit$p.value, 1e-6)
})

test_that("tables and weights give the same fit", {
  sizes <- nevada_sizes()
  table <- setNames(tally(sizes), c("size", "n"))
  expected <- coef(fit_zeta(sizes))
  expect_equal(coef(fit_zeta(table(sizes))), expected)
  expect_equal(coef(fit_zeta(table, weights = "n")), expected)
  expect_equal(coef(fit_zeta(table$size, weights = table$n)), expected)
  held <- fit_zeta(sizes, fixed = c(E = 3.5))
  expect_equal(predict(held, 1:3), 746 * dzeta(1:3, 3.5))
})

test_that("replicates scatter as the standard error says", {
  skip_on_cran()
  fit <- fit_zeta(nevada_sizes(3000))
  for (type in c("parametric", "events")) {
    expect_relative(sd(draw_replicates(fit, type, 600)), sqrt(vcov(fit)), 0.1)
  }
  expect_refusal(resampler(fit, "blocks"), "argument")
})

test_that("degenerate and bad sizes are named", {
  expect_doubt(fit <- fit_zeta(rep(1, 50)), "bound")
  expect_equal(confint(fit)[2], Inf)
  expect_refusal(fit_zeta(c(1, 2.5)), "argument", "row 2")
  expect_refusal(fit_zeta(c(0, 1)), "argument", "row 1")
  expect_refusal(fit_zeta(1:3, weights = 1:2), "argument", "weights")
  expect_refusal(fit_zeta(1:3, min_size = 4), "no_events")
  expect_refusal(fit_zeta(numeric()), "no_events")
  expect_refusal(fit_zeta(japan_jma), "column", "decluster")
})
