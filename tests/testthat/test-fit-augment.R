test_that("a time fit gives its rate and transformed time at each event", {
  fit <- fit_omori(miyagi2003, mc = 2.5, start = 0.01)
  table <- augment(fit)
  events <- subset(miyagi2003, magnitude >= 2.5 & time > 0.01)
  expect_equal(table$time, events$time)
  expect_equal(table$magnitude, events$magnitude)
  with(as.list(coef(fit)), {
    area <- K * ((events$time + c)^(1 - p) - (0.01 + c)^(1 - p)) / (1 - p)
    expect_equal(table$.fitted, K / (events$time + c)^p)
    expect_equal(table$.transformed, area)
    expect_equal(table$.resid, seq_along(area) - area)
  })
})

test_that("counts and magnitudes give Pearson residuals", {
  daily <- c(310, 97, 64, 41, 30, 29)
  table <- augment(fit_omori_counts(daily))
  expect_equal(table$count, daily)
  expect_equal(table$.resid, (daily - table$.fitted) / sqrt(table$.fitted))

  fit <- fit_gr(miyagi2003, mc = 2.5)
  table <- augment(fit)
  ratio <- 10^(-0.1 * coef(fit)[["b"]])
  expect_equal(table$.fitted[1:5], nobs(fit) * (1 - ratio) * ratio^(0:4))
  expect_equal(sum(table$count), nobs(fit))
})
