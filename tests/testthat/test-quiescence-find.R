# A sequence whose rate is halved over `period`.
halved <- function(period, seed) {
  time <- simulate(omori_model(300, 0.05, 1.1), seed = seed, end = 100)$time
  withr::local_seed(seed)
  kept <- time <= period[1] | time > period[2] | runif(length(time)) < 0.5
  fit_omori(time[kept], end = 100)
}

test_that("a planted quiescence is found", {
  found <- find_quiescence(
    halved(c(2, 10), 1),
    recovery = TRUE, nsim = 39, seed = 1
  )
  expect_s3_class(found, "htest")
  expect_equal(found$p.value, 1 / 40)
  expect_relative(c(found$onset, found$recovery), c(2, 10), 0.2)
  expect_within(found$estimate, 0.5, 0.1)
  expect_equal(diff(found$aic$df), 3)
  expect_lt(diff(found$aic$AIC), -20)

  change <- find_quiescence(halved(c(5, 100), 2), nsim = 0)
  expect_relative(change$onset, 5, 0.2)
  expect_identical(c(change$recovery, change$p.value), c(NA_real_, NA_real_))
  expect_output(print(change), "No p-value")
})

test_that("the model with a change is the maximum of its plain likelihood", {
  fit <- halved(c(2, 10), 1)
  time <- counted_times(fit$events)
  inside <- time > 2 & time <= 10
  plain <- function(outer, inner) {
    rate <- function(x, t) x[1] * (t + x[2])^-x[3]
    area <- function(x, from, to) x[1] * kernel_area(from, to, x[2], x[3])
    sum(log(rate(outer, time[!inside]))) + sum(log(rate(inner, time[inside]))) -
      area(outer, 0, 2) - area(inner, 2, 10) - area(outer, 10, 100)
  }
  forms <- list(
    list("rate", function(x) plain(x[1:3], x[1:3] * c(x[4], 1, 1))),
    list(c("K", "p"), function(x) plain(x[1:3], x[c(4, 2, 5)]))
  )
  for (form in forms) {
    found <- find_quiescence(fit, 2, 10, change = form[[1]], nsim = 0)
    theta <- unname(found$coefficients)
    expect_equal(found$aic$logLik[2], form[[2]](theta))
    expect_lt(max(abs(differences(form[[2]], theta) * theta)), 0.01)
  }
})

test_that("the score is close to the root of the likelihood ratio", {
  for (fit in list(miyagi_omori(), miyagi_etas())) {
    found <- find_quiescence(fit, 0.5, 0.8, "two.sided", nsim = 0)
    expect_relative(found$statistic^2, 2 * diff(found$aic$logLik), 0.1)
    expect_equal(found$p.value, 2 * pnorm(-abs(found$statistic[[1]])))
  }
})

test_that("p-values of unchanged sequences are uniform, though AIC misleads", {
  x <- simulate(omori_model(40, 0.05, 1.1), 40, seed = 1, end = 100)
  found <- lapply(split(x$time, x$sim), function(time) {
    fit <- fit_omori(time, end = 100)
    find_quiescence(fit, recovery = TRUE, nsim = 9, seed = length(time))
  })
  expect_within(mean(p_values(found)), 0.55, 0.13)
  expect_gt(mean(vapply(found, function(x) diff(x$aic$AIC) < 0, NA)), 0.3)
})

test_that("the plot extrapolates the first period", {
  fit <- halved(c(5, 100), 2)
  found <- find_quiescence(fit, 5, nsim = 0)
  steps <- drawn_series(plot(found, "transformed"))[[3]]
  x <- as.list(found$coefficients)
  expect_equal(max(steps$x), x$K * kernel_area(0, 100, x$c, x$p))
  expect_equal(
    max(steps$x - steps$y), found$expected - found$observed,
    tolerance = 0.02
  )
  expect_snapshot(find_quiescence(miyagi_omori(), 2, 4, nsim = 0))
})

test_that("periods are checked", {
  fit <- miyagi_omori()
  expect_refusal(find_quiescence(fit, 4, 2), "window", "order")
  expect_refusal(find_quiescence(fit, 20), "window")
  expect_refusal(find_quiescence(fit, 18.6, TRUE), "too_few_events")
  expect_refusal(find_quiescence(fit, change = "mu"), "argument", "change")
  expect_refusal(find_quiescence(fit_gr(miyagi2003, 2.5)), "argument")
})

test_that("under ETAS, z is near the root of the likelihood ratio", {
  usual <- etas_model(0.5, 0.02, 0.01, 1.2, 1.2, mc = 3, m_max = 7)
  halved <- etas_model(0.25, 0.01, 0.01, 1.2, 1.2, mc = 3, m_max = 7)
  for (seed in 1:3) {
    x <- simulate(usual, seed = seed, end = 400)
    later <- simulate(halved, seed = seed, start = 400, end = 600, history = x)
    fit <- without_doubts(fit_etas(rbind(x, later), 3, 0, 600))
    quiet <- find_quiescence(fit, nsim = 0)
    root <- sqrt(2 * diff(quiet$aic$logLik))
    expect_relative(-unname(quiet$statistic), root, 0.15)
    expect_within(quiet$onset, 400, 60)
  }
})
