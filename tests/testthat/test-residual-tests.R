test_that("the statistics are those of R's own tests", {
  fit <- miyagi_omori()
  tau <- transformed_time(fit)
  gaps <- diff(c(0, tau))
  tests <- residual_tests(fit)
  for (test in tests) expect_s3_class(test, "htest")
  expect_equal(
    tidy(tests)$p.value[1:2],
    c(ks.test(tau, "punif", 0, 536)$p.value, ks.test(gaps, "pexp")$p.value),
    tolerance = 1e-5
  )
  expect_equal(
    unname(tests$serial_independence$statistic),
    acf(rank(gaps), plot = FALSE)$acf[2]
  )
})

test_that("the statistics allow for ties and for either tail", {
  withr::local_seed(1)
  for (power in c(1, 1.1, 1.3, 2)) {
    u <- c(0, 1, round(runif(300)^power, 2))
    ours <- ks_test(u, "")
    theirs <- suppressWarnings(ks.test(u, "punif"))
    expect_equal(ours$statistic, theirs$statistic)
    expect_within(ours$p.value, theirs$p.value, 4e-5)
    expect_equal(
      serial_test(u)$statistic[["rho"]], acf(rank(u), plot = FALSE)$acf[2]
    )
  }
})

test_that("the moving count equals a direct count", {
  fit <- miyagi_etas()
  tau <- transformed_time(fit)
  counts <- residual_tests(fit, h = 8)$moving_count$counts
  inside <- head(counts$tau, -1) + diff(counts$tau) / 2
  direct <- vapply(inside, function(at) sum(tau > at - 8 & tau <= at), 0)
  expect_equal(head(counts$residual, -1), direct - 8)
  mid_p <- ppois(counts$count, 8) - dpois(counts$count, 8) / 2
  expect_equal(counts$score, qnorm(mid_p))
})

test_that("with known parameters each test holds its level", {
  model <- omori_model(40, 0.05, 1.1)
  catalogs <- simulate(model, 600, seed = 1, end = 100)
  p <- sapply(split(catalogs$time, catalogs$sim), function(time) {
    p_values(residual_tests(fit_omori(time, end = 100, fixed = coef(model))))
  })
  # Two and a half binomial standard errors; counts are discrete, so the last
  # test is a little conservative.
  expect_within(rowMeans(p < 0.05)[1:3], rep(0.05, 3), 0.022)
  expect_within(mean(p[4, ] < 0.05), 0.04, 0.022)
})

test_that("fitting makes p-values too large, and simulation mends that", {
  catalogs <- simulate(omori_model(25, 0.05, 1.1), 60, seed = 1, end = 100)
  p <- sapply(split(catalogs$time, catalogs$sim), function(time) {
    fit <- fit_omori(time, end = 100)
    c(
      residual_tests(fit)$uniformity$p.value,
      residual_tests(fit, nsim = 9, seed = length(time))$uniformity$p.value
    )
  })
  expect_gt(mean(p[1, ]), 0.75)
  expect_within(mean(p[2, ]), 0.55, 0.1)
})

test_that("a wrong model is rejected", {
  tests <- residual_tests(without_doubts(fit_omori(japan_jma, 5, end = 9000)))
  expect_lt(max(p_values(tests)), 1e-4)

  time <- simulate(omori_model(100, 0.05, 1), seed = 1, end = 100)$time
  quiet <- residual_tests(fit_omori(time[time < 5 | time > 7.5]))$moving_count
  expect_equal(quiet$statistic, c(count = 0))
  expect_lt(quiet$p.value, 1e-4)
})

test_that("arguments are checked", {
  expect_refusal(residual_tests(miyagi2003), "argument", "time model")
  expect_refusal(residual_tests(miyagi_omori(), h = 600), "argument", "`h`")
  few <- fit_omori(1:3, fixed = c(K = 1, c = 1, p = 1))
  expect_refusal(residual_tests(few), "too_few_events")
})
