test_that("secondary sequences are recovered", {
  later <- data.frame(time = c(20, 3), K = c(80, 150), c = c(0.01, 0.1))
  model <- omori_model(300, 0.03, 1.15, mu = 1, secondary = later)
  expect_equal(coef(model)[c("K2", "c3")], c(K2 = 150, c3 = 0.01))
  x <- simulate(model, seed = 1, end = 100)
  fit <- fit_omori(x, NULL, 0, 100, TRUE, c(3, 20), shared = "p")
  expect_recovery(fit, coef(model))
  expect_gt(min(p_values(residual_tests(fit))), 0.01)
  expect_relative(diag(vcov(fit, "expected")), diag(vcov(fit)), 0.25)
})

test_that("a secondary shock can be named as people write it", {
  fit <- tokachi_fit(secondary = "1968-06-12")
  x <- fit$arguments$x
  row <- x[x$magnitude == 7.2 & format(x$time, "%Y") == "1968", ]
  for (way in list(27.5367, row, row$time)) {
    expect_identical(coef(update(fit, secondary = way)), coef(fit))
  }
  expect_output(print(fit), "from day 27.5367 \\(M7.2\\)")
  expect_refusal(update(fit, secondary = 300), "window", "secondary")
  expect_refusal(update(fit, secondary = c(3, 3)), "argument", "different")
  expect_refusal(update(fit, shared = "K"), "argument", "shared")
  expect_refusal(update(fit, fixed = c(c = 0), start = 1), "likelihood")
})

test_that("the search finds the secondary sequences of Tokachi-oki", {
  fit <- tokachi_fit()
  search <- find_secondary(fit, candidates = 5)
  expect_equal(search$secondary$magnitude, c(7.2, 7.5))
  expect_equal(sum(search$secondary$delta_AIC), AIC(search$fit) - AIC(fit))
  expect_equal(coef(update(fit, secondary = search)), coef(search$fit))
  expect_snapshot(search)
})

test_that("the search proposes nothing for a single sequence", {
  x <- simulate(omori_model(80, 0.05, 1.1, mc = 3), seed = 1, end = 100)
  search <- find_secondary(fit_omori(x, mc = 3), candidates = 5)
  expect_equal(nrow(search$secondary), 0)
  expect_named(coef(search$fit), c("K", "c", "p"))
  expect_refusal(find_secondary(fit_omori(x$time)), "argument", "magnitudes")
})

test_that("Ridgecrest's M7.1 is a secondary main shock of its M6.4", {
  x <- utils::read.csv(sample_path("catalogs/large/ridgecrest_2019.csv.gz"))
  for (completeness in list(NULL, "california")) {
    fit <- without_doubts(
      fit_omori(x, 3, mainshock = "2019-07-04", completeness = completeness)
    )
    expect_equal(fit$events$clock$magnitude, 6.4)
    expect_equal(find_secondary(fit, 10, 1)$secondary$magnitude, 7.1)
  }
})

test_that("foreshocks are aftershocks in reversed time", {
  x <- miyagi_with_dates()
  x$time <- x$time[1] - (x$time - x$time[1])
  fit <- update(miyagi_omori(), x = x, foreshocks = TRUE)
  expect_relative(coef(fit), coef(miyagi_omori()), 1e-6)
  expect_equal(
    simulate(fit, seed = 1)$time, -rev(simulate(miyagi_omori(), seed = 1)$time),
    tolerance = 1e-6
  )
  expect_output(print(fit), "backwards")
  expect_refusal(forecast(fit), "argument", "foreshocks")
})
