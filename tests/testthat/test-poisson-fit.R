test_that("every law has the right derivatives", {
  table <- tally(c(0, 0, 1, 2, 2, 3, 5, 9, 30))
  thetas <- list(
    c(rate = 2), c(rate1 = 1, rate2 = 7, share = 0.3), c(rate = 1.5, E = 2.7),
    c(c = 1.2, sigma = 0.7, h = 0.8)
  )
  for (i in 1:4) {
    problem <- count_problem(count_laws()[[i]], table, 1.5)
    expect_derivatives(problem$loglik, thetas[[i]])
  }
})

test_that("the generalised law is the sum over numbers of clusters", {
  size <- dzeta(0:25, 2.9)
  power <- c(1, numeric(25))
  expected <- 0
  for (k in 0:25) {
    expected <- expected + dpois(k, 8.8) * power
    power <- vapply(1:26, function(n) sum(size[1:n] * power[n:1]), 0)
  }
  terms <- generalised_terms(c(rate = 4.4, E = 2.9), 0:25, 2)
  expect_relative(exp(terms$log), expected, 1e-12)
  # exp(-2000) underflows, and with E = 50 every cluster is one event.
  terms <- generalised_terms(c(rate = 2000, E = 50), c(1900, 2100), 1)
  expect_within(terms$log, dpois(c(1900, 2100), 2000, log = TRUE), 1e-9)
})

test_that("E = 3.5 and the rate are recovered from simulated clusters", {
  model <- trigger_model(12.54, c = 1e-4, law = "exponential", E = 3.5)
  x <- simulate(model, seed = 1, end = 5000)
  fit <- fit_poisson(x, "generalised", start = 0, end = 5000, interval = 0.5)
  expect_within(coef(fit)[["E"]], 3.5, 0.15)
  expect_relative(coef(fit)[["rate"]], 12.54, 0.02)
  expect_gt(fit$goodness_of_fit$p.value, 0.01)
  expect_lt(AIC(fit), AIC(update(fit, law = "simple")) - 100)
})

test_that("Inouye's two rates are recovered", {
  count <- withr::with_seed(1, rpois(11000, rep(c(6, 15), c(10000, 1000))))
  fit <- fit_poisson(data.frame(count = count), "mixture")
  error <- (coef(fit) - c(6, 15, 1 / 11)) / standard_errors(fit)
  expect_within(error, numeric(3), 3)
  theta <- coef(fit)
  chance <- (1 - theta[3]) * dpois(count, theta[1]) +
    theta[3] * dpois(count, theta[2])
  expect_equal(c(logLik(fit)), sum(log(chance)))
  swapped <- update(fit, init = c(rate1 = 15, rate2 = 6, share = 0.9))
  expect_equal(coef(swapped), theta, tolerance = 1e-6)
})

test_that("the simple law is the mean, per day", {
  counts <- data.frame(
    from = 0:5 * 2, to = 1:6 * 2, count = c(3, 0, 4, 1, 2, 2)
  )
  fit <- fit_poisson(counts)
  expect_equal(coef(fit), c(rate = 1))
  expect_equal(c(vcov(fit)), 1 / 12)
  expect_equal(predict(fit, 0:2), 6 * dpois(0:2, 2))
  expect_refusal(fit_poisson(counts, interval = 1), "argument", "must last")
  expect_refusal(fit_poisson(counts, mc = 1), "argument")
  expect_refusal(fit_poisson(counts[1:3, ]), "too_few_events")
  expect_refusal(
    fit_poisson(data.frame(count = c(1:5, -1))), "argument", "row 6"
  )
  expect_refusal(fit_poisson(counts, "zeta"), "argument")
})

test_that("fits answer the verbs", {
  for (law in c("simple", "mixture", "generalised")) {
    fit <- fit_poisson(japan_jma, law, mc = 6, interval = 60)
    expect_fit_verbs(fit)
    expect_within(sum(residuals(fit, "response")), 0, 1e-9)
    expect_named(draw_replicates(fit, "events", 1)[1, ], names(coef(fit)))
  }
  expect_snapshot(fit)
})

test_that("the simple law's standard error is that of a Poisson count", {
  fit <- fit_poisson(japan_jma, "simple", mc = 6, interval = 60)
  expect_relative(vcov(fit)[1, 1], coef(fit)[["rate"]] / (60 * nobs(fit)), 1e-5)
})

test_that("replicates scatter as the standard errors say", {
  skip_on_cran()
  for (law in c("simple", "mixture", "generalised")) {
    fit <- fit_poisson(japan_jma, law, mc = 6, interval = 60)
    # The errors of a fit to the law's own counts owe nothing to a misfit.
    counts <- simulate(fit, 10, seed = 1)$count
    edges <- 60 * (0:length(counts))
    fit <- fit_poisson(
      data.frame(from = head(edges, -1), to = edges[-1], count = counts), law
    )
    spread <- apply(draw_replicates(fit, "parametric", 600), 2, sd)
    expect_relative(spread, standard_errors(fit), 0.1)
  }
})

test_that("counts that are simply Poisson identify nothing more", {
  counts <- data.frame(count = withr::with_seed(2, rpois(300, 4)))
  for (law in c("mixture", "generalised")) {
    expect_doubt(fit <- fit_poisson(counts, law), "unidentified")
    expect_gte(logLik(fit), logLik(fit_poisson(counts)) - 1e-6)
  }
})

test_that("the log-normal law is that of rounded draws", {
  truth <- c(c = 2, sigma = 0.6, h = 3)
  edges <- c(-Inf, 0:60 + 0.5)
  expect_relative(
    exp(lognormal_terms(truth, 0:60)$log), diff(plnorm(edges + 3, 2, 0.6)), 1e-9
  )
  count <- withr::with_seed(1, pmax(round(rlnorm(5000, 2, 0.6) - 3), 0))
  fit <- fit_poisson(data.frame(count = count), "lognormal")
  expect_within((coef(fit) - truth) / standard_errors(fit), numeric(3), 3)
  expect_gt(fit$goodness_of_fit$p.value, 0.01)
  expect_gt(wilcox.test(simulate(fit, seed = 2)$count, count)$p.value, 0.01)
  expect_fit_verbs(fit)
})
