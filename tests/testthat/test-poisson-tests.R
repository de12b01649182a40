test_that("the statistics equal those of R's own functions", {
  time <- withr::with_seed(1, sort(runif(400, 0, 100.5)))
  tests <- poisson_tests(time, start = 0, end = 100.5, interval = 1)
  count <- c(table(cut(time, 0:100)))
  classes <- tests$counts$classes
  expect_gte(min(classes$expected), 5)
  observed <- table(cut(count, c(-1, classes$to)))
  chance <- diff(ppois(c(-1, classes$to), mean(count)))
  pearson <- chisq.test(observed, p = chance)$statistic
  expect_equal(tests$counts$statistic, pearson)
  expect_equal(
    tests$counts$p.value,
    pchisq(pearson[[1]], nrow(classes) - 2, lower.tail = FALSE)
  )
  expect_equal(tests$dispersion$statistic[[1]], var(count) / mean(count))
  expect_equal(
    tests$serial_correlation$statistic[[1]], acf(count, plot = FALSE)$acf[2]
  )
  hours <- as.difftime(24, units = "hours")
  expect_equal(poisson_tests(time, NULL, 0, 100.5, hours), tests)
})

test_that("each test rejects 3 to 7% of Poisson samples", {
  skip_on_cran()
  withr::local_seed(1)
  p <- replicate(1500, {
    series <- list(time = sort(runif(rpois(1, 856))), span = 1)
    p_values(test_poisson(series, interval_counts(series, 1 / 119)))
  })
  expect_within(rowMeans(p < 0.05), rep(0.05, 4), 0.02)
})

test_that("each test finds the departure that it is for", {
  model <- trigger_model(12.5, c = 0.001, law = "exponential", E = 3)
  p <- p_values(poisson_tests(simulate(model, seed = 1, end = 200)))
  expect_lt(max(p[1:3]), 1e-4)
  expect_gt(p[["serial_correlation"]], 0.01)
  trend <- withr::with_seed(1, sqrt(runif(1000)))
  expect_lt(poisson_tests(trend)$serial_correlation$p.value, 1e-6)
  regular <- poisson_tests(0:100, interval = 5)
  expect_lt(regular$dispersion$p.value, 1e-6)
  expect_identical(regular$serial_correlation$p.value, NA_real_)
})

test_that("transformed time removes the decay", {
  skip_on_cran()
  x <- simulate(omori_model(K = 80, c = 0.05, p = 1.1), seed = 1, end = 100)
  fit <- fit_omori(x, end = 100)
  expect_lt(max(p_values(poisson_tests(x))[1:3]), 1e-4)
  tests <- poisson_tests(fit)
  expect_gt(min(p_values(tests)), 0.01)
  direct <- poisson_tests(
    transformed_time(fit),
    start = 0, end = transformed_time(fit, 100)
  )
  expect_equal(tidy(tests), tidy(direct))
  simulated <- poisson_tests(fit, nsim = 399, seed = 1)
  expect_within(p_values(simulated), p_values(tests), 0.1)
  expect_equal(p_values(simulated) * 400, round(p_values(simulated) * 400))
})

test_that("simulated p-values agree with the usual ones", {
  time <- withr::with_seed(3, runif(500))
  expect_within(
    p_values(poisson_tests(time, nsim = 399, seed = 1)),
    p_values(poisson_tests(time)), 0.1
  )
})

test_that("the print and the plots show the data", {
  tests <- poisson_tests(japan_jma, mc = 6.5, interval = 365.25)
  expect_snapshot(tests)
  data <- poisson_plot_data(tests, width = 10)
  expect_equal(sum(data$counts$observed), 81)
  expect_equal(sum(data$counts$expected), 81)
  gaps <- diff(as.double(japan_jma$time[japan_jma$magnitude >= 6.5])) / 86400
  expect_equal(data$gaps$observed[1], sum(gaps < 10))
  expect_equal(data$gaps$expected[1], 206 * pexp(10, 1 / mean(gaps)))
  lines <- drawn_series(plot(tests, "gaps", width = 10, col = "blue"))
  expect_equal(lines[[2]]$y, data$gaps$expected)
  expect_output(print(poisson_tests(sqrt(1:12))), "too few bins")
})

test_that("bad input is refused", {
  expect_refusal(poisson_tests(1:5), "too_few_events")
  expect_refusal(poisson_tests(1:50, interval = 20), "argument", "2 intervals")
  expect_refusal(poisson_tests(1:50, interval = 1e-9), "argument")
  expect_refusal(poisson_tests(1:50, interval = 0), "argument", "interval")
  expect_refusal(
    poisson_tests(despite_gaps(fit_gr(tangshan1976, 4))), "argument"
  )
  fit <- despite_gaps(fit_etas(tangshan1976, mc = 4))
  expect_refusal(poisson_tests(fit, mc = 5), "argument", "Leave")
})
