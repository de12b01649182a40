test_that("bootstrap errors agree with the information", {
  skip_on_cran()
  counts <- fit_omori_counts(log_bins(miyagi2003, 2.5, 0.1))
  for (fit in list(miyagi_omori(fixed = c(c = 0.06)), counts)) {
    for (type in c("parametric", "events")) {
      table <- tidy(bootstrap(fit, 600, type, seed = 1))
      expect_relative(table$std.error[-2], tidy(fit)$std.error[-2], 0.1)
      expect_equal(table$std.error[2], 0)
    }
  }
})

test_that("limits are percentiles of the refits", {
  replicates <- bootstrap(fit_etas(japan_jma, 6.2), 39, seed = 1)
  expect_equal(replicates$n_failed, 0)
  expect_equal(c(confint(replicates, "p")), range(replicates$estimates[, "p"]))
  expect_equal(
    drawn(plot(replicates, "p"))$C_abline[[4]][-1], confint(replicates)["p", ],
    ignore_attr = TRUE
  )
  expect_refusal(bootstrap(replicates$fit, type = "events"), "argument")
  expect_refusal(bootstrap(lm(dist ~ speed, cars)), "argument")
})

test_that("failed refits are counted and reported", {
  skip_on_cran()
  fit <- fit_omori(c(0.1, 0.2, 1), end = 5, fixed = c(c = 0.1, p = 1))
  expect_doubt(replicates <- bootstrap(fit, 400, seed = 1), "refits")
  expect_within(replicates$n_failed / 400, ppois(1, 3), 0.05)
  expect_equal(nrow(replicates$estimates), 400 - replicates$n_failed)
  expect_output(print(replicates), paste(replicates$n_failed, "failed"))
})

test_that("tidy() takes its level under either name", {
  replicates <- bootstrap(miyagi_omori(), 39, seed = 1)
  limits <- unname(confint(replicates, level = 0.5)[, 1])
  expect_equal(tidy(replicates, conf.level = 0.5)$conf.low, limits)
  expect_equal(tidy(replicates, level = 0.5)$conf.low, limits)
})
