test_that("each row is the fit at that threshold", {
  fit <- miyagi_omori()
  expect_doubt(table <- vary_mc(fit, c(3, 2, 5.5)), "skipped", "5.5")
  expect_equal(table$n, c(978, 215))
  expect_relative(table$p, c(0.90908331, 1.0216723), 1e-5)
  expect_relative(table$c_se, c(0.06829, 0.02043), 0.01)
  expect_equal(table$K_upper[2], confint(update(fit, mc = 3))["K", 2])
  expect_equal(drawn_series(plot(table, "p"))[[2]], list(x = 2:3, y = table$p))
  expect_snapshot(table)
  expect_equal(default_thresholds(fit$events), seq(2.5, 3.9, by = 0.2))
})

test_that("eq. 13 gives the ten K values of Table 1 of Utsu et al.", {
  table <- read_fixture("utsu1995_table1.csv")
  found <- vapply(seq_len(nrow(table)), function(i) {
    time <- seq(1, 200, length.out = table$n[i])
    held <- c(c = table$c[i], p = table$p[i])
    coef(
      despite_gaps(fit_omori(time, start = 0.03, end = 262, fixed = held))
    )[["K"]]
  }, 0)
  expect_relative(found, table$k_recomputed, 1e-7)
  expect_relative(found, table$k, 0.003)
})
