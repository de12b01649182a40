test_that("with known parameters it is eqs. 16 to 18", {
  theta <- c(K = 90, c = 0.05, p = 1.1, mu = 0.5)
  fit <- miyagi_omori(background = TRUE, fixed = theta)
  found <- forecast(fit, c(20, 30), c(25, 90), c(2, 4.45), level = 0.9, b = 0.9)
  expect_equal(found$magnitude, c(2, 4.45, 2, 4.45))
  mean <- with(
    found, 90 * kernel_area(from, to, 0.05, 1.1) + 0.5 * (to - from)
  ) *
    10^(-0.9 * (c(2, 4.5) - 2.5))
  expect_equal(found$expected, mean)
  expect_equal(found$probability, 1 - exp(-mean))
  expect_equal(found$lower, qpois(0.05, mean))
  expect_equal(found$upper, qpois(0.95, mean))
})

test_that("an uncertain K gives the negative binomial law", {
  fit <- fit_omori(miyagi2003, 4, 0.01, 5, fixed = c(c = 0.05, p = 1.1))
  found <- forecast(fit, to = 100, magnitude = 4, b = 1)
  ratio <- kernel_area(5, 100, 0.05, 1.1) / kernel_area(0.01, 5, 0.05, 1.1)
  n <- nobs(fit)
  expect_relative(found$expected, n * ratio, 1e-6)
  expect_equal(
    c(found$lower, found$upper), qnbinom(c(0.025, 0.975), n, mu = n * ratio)
  )
  test <- number_test(found, 14)
  expect_relative(
    test$scores$p_at_least, 1 - pnbinom(13, n, mu = n * ratio), 1e-5
  )
})

test_that("the uncertainty of b is carried", {
  fit <- fit_omori(miyagi2003, 3.5, 0.01, fixed = c(K = 10, c = 0.05, p = 1.1))
  found <- forecast(fit, to = 50, magnitude = c(3.5, 6), nsim = 2e4, seed = 1)
  excess <- fit$events$excess[counted_rows(fit$events)]
  density <- Vectorize(function(b) {
    chances <- dgeom(round(10 * excess), 1 - 10^(-0.1 * b))
    dnorm(b, 1, 0.5) * prod(10 * chances)
  })
  share <- quadrature(function(b) 10^(-2.5 * b) * density(b), 0.3, 3) /
    quadrature(density, 0.3, 3)
  expect_relative(found$expected[2] / found$expected[1], share, 1e-4)
})

test_that("the draws follow the likelihood", {
  fit <- fit_omori(miyagi2003, 3.5, 0.01, 2, fixed = c(c = 0.05))
  time <- counted_times(fit$events)
  # K integrates out, which leaves a density in p.
  area <- Vectorize(function(p, from, to) kernel_area(from, to, 0.05, p))
  density <- function(p) {
    dlnorm(p, log(1.1), 0.5) * exp(-(p - 1) * sum(log(time + 0.05))) *
      (area(1, 0.01, 2) / area(p, 0.01, 2))^length(time)
  }
  mean <- function(p) length(time) * area(p, 2, 30) / area(p, 0.01, 2)
  exact <- quadrature(function(p) mean(p) * density(p), 0, 3) /
    quadrature(density, 0, 3)
  found <- forecast(fit, to = 30, magnitude = 3.5, nsim = 4000, seed = 1)
  expect_relative(found$expected, exact, 0.02)
})

test_that("90% ranges hold the outcome", {
  skip_on_cran()
  x <- simulate(omori_model(15, 0.05, 1.1, mc = 3), 150, seed = 1, end = 30)
  withr::local_seed(1)
  held <- vapply(split(x, x$sim), function(x) {
    fit <- without_doubts(fit_omori(x, 3, end = 3))
    found <- forecast(fit, to = 30, magnitude = 3, level = 0.9, nsim = 200)
    sum(x$time > 3) >= found$lower && sum(x$time > 3) <= found$upper
  }, NA)
  expect_within(mean(held), 0.9, 0.07)
})

test_that("an ETAS forecast counts whole cascades", {
  model <- etas_model(0, 0.02, 0.1, 0.8, 2, mc = 3, bin = 0.1)
  x <- data.frame(
    time = c(0, 1:30 / 100), magnitude = c(9, rep(3 + 0:9 / 10, 3))
  )
  fit <- fit_etas(x, 3, fixed = coef(model))
  found <- forecast(
    fit,
    to = c(1, 1e7), magnitude = c(2, 3, 8), b = 1, seed = 1
  )
  direct <- diff(transformed_time(fit, c(0.3, 1e7)))
  all <- direct / (1 - model$branching_ratio)
  expect_relative(found$expected[4:6], all * 10^c(1, 0, -5), 0.05)
  expect_relative(found$probability[6], all * 1e-5, 0.05)
  expect_true(all(found$lower[4:5] < found$expected[4:5]))
  expect_true(all(found$upper[4:5] > found$expected[4:5]))
  expect_gt(found$expected[2], diff(transformed_time(fit, c(0.3, 1))))
  expect_refusal(forecast(fit, 0.1, 2), "window", "at or after")
  expect_refusal(forecast(model), "argument", "events so far")
})

test_that("runaway cascades are reported, and spare the short windows", {
  fit <- miyagi_etas(fixed = c(mu = 1, K = 0.3, c = 0.05, alpha = 0.5, p = 1))
  expect_doubt(
    found <- forecast(
      fit,
      to = c(18.7, 100), magnitude = 3, nsim = 100, seed = 1
    ),
    "runaway"
  )
  expect_equal(is.finite(found$upper), c(TRUE, FALSE))
  expect_output(print(found), "ran away")
})

test_that("under Mc(t) the forecast is of all events", {
  fit <- fit_omori(
    incomplete_sequence(1), 2,
    end = 1, completeness = "california"
  )
  found <- forecast(fit, to = 2, magnitude = 2, seed = 1)
  truth <- 600 * kernel_area(1, 2, 0.01, 1.1)
  expect_true(found$lower < truth && truth < found$upper)
  expect_gt(found$expected, 1.5 * diff(transformed_time(fit, 1:2)))
})

test_that("the number test counts what happened", {
  x <- miyagi_with_dates()
  fit <- fit_omori(x, 2.5, 0.01, 3)
  outlook <- forecast(fit, magnitude = 3:4, seed = 1)
  test <- number_test(outlook, x)
  later <- subset(miyagi2003, time > 3 & time <= 10)
  expect_s3_class(test, "htest")
  expect_equal(test$scores$to, c(4, 4, 10, 10))
  expect_equal(test$scores$observed[3], sum(later$magnitude >= 3, na.rm = TRUE))
  expect_equal(number_test(outlook[3, ], x)$p.value, test$scores$p.value[3])
  large <- number_test(subset(outlook, magnitude == 4), x)
  expect_equal(large$scores$p.value, test$scores$p.value[c(2, 4)])
  expect_doubt(longer <- number_test(outlook, x, end = 40), "coverage")
  expect_equal(nrow(longer$scores), 6)
  expect_refusal(number_test(outlook[8, ], x), "window", "closed")
  expect_refusal(number_test(outlook, 1:2), "argument", "8 whole")
  expect_refusal(number_test(cars, x), "argument", "forecast")
})

test_that("forecasts print, plot and check their arguments", {
  outlook <- forecast(rj_model(6.2), magnitude = c(3, 5, 7))
  expect_snapshot({
    outlook
    number_test(outlook, miyagi2003)
  })
  series <- drawn_series(plot(outlook, "probability"))
  expect_equal(series[[2]]$y, 100 * outlook$probability[1:3])
  expect_equal(
    drawn_series(plot(outlook, "number"))[[5]]$y, outlook$expected[10:12]
  )

  fit <- miyagi_omori()
  expect_identical(forecast(fit, seed = 1), forecast(fit, seed = 1))
  expect_refusal(forecast(fit, to = 7), "window", "from day 0")
  expect_refusal(forecast(fit, 20:21, 30:32), "argument", "length")
  expect_refusal(forecast(fit, magnitude = NA), "argument", "magnitude")
  expect_refusal(forecast(fit, horizon = 7), "argument", "horizon")
  bare <- fit_omori(counted_times(fit$events), start = 0.01)
  expect_output(print(forecast(bare, seed = 1)), "All")
  expect_refusal(forecast(bare, magnitude = 5), "magnitude")
})

test_that("bound forecasts are each scored by their own law", {
  low <- forecast(omori_model(5, 0.05, 1.1, mc = 3), to = 1, magnitude = 3)
  high <- forecast(omori_model(50, 0.05, 1.1, mc = 3), to = 1, magnitude = 3)
  both <- rbind(low, high)
  alone <- c(number_test(low, 150)$p.value, number_test(high, 150)$p.value)
  expect_equal(number_test(both, c(150, 150))$scores$p.value, alone)
  expect_equal(number_test(both[2:1, ], c(150, 150))$scores$p.value, rev(alone))
  expect_length(grep("Aftershock forecast", capture.output(both)), 2)
  # A binding that loses the second's law is refused.
  expect_refusal(number_test(rbind.data.frame(low, high), c(1, 1)), "argument")
})
