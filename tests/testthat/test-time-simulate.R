test_that("Omori times follow the law", {
  for (p in c(0.6, 1, 1.5)) {
    model <- omori_model(500, 0.02, p, mu = 10)
    time <- simulate(model, seed = 1, start = 0.1, end = 50)$time
    area <- function(t) 500 * kernel_area(0.1, t, 0.02, p) + 10 * (t - 0.1)
    expect_lt(abs(length(time) - area(50)), 3 * sqrt(area(50)))
    expect_gt(ks.test(area(time) / area(50), "punif")$p.value, 0.01)
  }
  singular <- simulate(omori_model(300, 0, 0.5), seed = 1, end = 4)
  expect_gt(ks.test(sqrt(singular$time / 4), "punif")$p.value, 0.01)
})

test_that("ETAS times are a unit Poisson process in transformed time", {
  model <- etas_model(0.2, 0.015, 0.01, 1.5, 1.15, mc = 3, m_max = 7)
  history <- data.frame(time = c(-3, 0), magnitude = c(6, 7))
  x <- simulate(model, seed = 1, start = 0.5, end = 1500, history = history)
  events <- list(
    time = c(history$time, x$time),
    excess = c(history$magnitude, x$magnitude) - 3, start = 0.5
  )
  gaps <- diff(c(0, plain_etas(coef(model), events, x$time)$cumulative))
  expect_gt(length(gaps), 500)
  expect_gt(ks.test(gaps, "pexp")$p.value, 0.01)
  expect_gt(ks.test(x$magnitude - 3, "pexp", log(10))$p.value, 0.01)
})

test_that("the mean size of a cascade follows from the branching ratio", {
  model <- etas_model(0, 0.02, 0.1, 0.8, 2, bin = 0.5, m_max = 2)
  seed_event <- data.frame(time = 0, magnitude = 2)
  x <- simulate(model, 20000, seed = 1, end = 1e9, history = seed_event)
  direct <- 0.02 / 0.1 * exp(0.8 * 2)
  expect_relative(nrow(x) / 20000, direct / (1 - model$branching_ratio), 0.02)
  expect_setequal(x$magnitude, c(0, 0.5, 1, 1.5, 2))
})

test_that("a fit gives one sorted catalogue with a sim column", {
  x <- simulate(miyagi_etas(), nsim = 3, seed = 1, start = 1, end = 5)
  expect_s3_class(x, "quake_catalog")
  expect_named(x, c("time", "magnitude", "sim"))
  expect_false(is.unsorted(x$time))
  expect_true(all(x$time > 1 & x$time <= 5))
  expect_true(all(x$magnitude %in% (25:62 / 10)))
  expect_setequal(x$sim, 1:3)
})

test_that("set.seed() rules, and a seed leaves the generator alone", {
  fit <- miyagi_omori()
  withr::local_seed(7)
  first <- simulate(fit)
  before <- .Random.seed
  expect_identical(simulate(fit, seed = 7), first, ignore_attr = "seed")
  expect_identical(.Random.seed, before)
  expect_false(identical(simulate(fit)$time, first$time))
})

test_that("a runaway cascade stops with a clear error", {
  model <- etas_model(1, 0.5, 0.01, 2, 1.1)
  expect_refusal(
    simulate(model, seed = 1, end = 100, max_events = 1e4), "runaway", "10,000"
  )
  expect_refusal(simulate(omori_model(1e300, 1, 1), end = 10), "runaway")
})

test_that("models and simulations check their arguments", {
  model <- etas_model(1, 0.01, 0.01, 1, 1.2)
  expect_refusal(etas_model(1, 0.01, 0, 1, 1.2), "argument", "`c`")
  expect_refusal(etas_model(1, 0.01, 0.01, 1, 1.2, b = 0), "argument", "`b`")
  expect_refusal(omori_model(1, 0.01), "argument", "`p` is absent")
  expect_refusal(simulate(model), "argument", "`end` is absent")
  expect_refusal(simulate(model, nsim = 1.5, end = 1), "argument", "nsim")
  expect_refusal(simulate(model, start = 2, end = 1), "window")
  expect_refusal(simulate(model, end = 1, history = miyagi2003), "argument")
  expect_refusal(simulate(omori_model(1, 0, 1), end = 1), "likelihood")
  expect_equal(nrow(simulate(omori_model(0, 1, 1), end = 1)), 0)
})
