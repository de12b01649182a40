test_that("the rate bins hold every event, and none is empty", {
  fit <- miyagi_omori()
  time <- counted_times(fit$events)
  edges <- rate_bin_edges(time, 0.01, 1000)
  expect_equal(range(edges), c(0.01, 1000))
  expect_true(all(table(cut(time, edges)) > 0))

  series <- drawn_series(plot(fit))
  expect_equal(series[[2]]$y, predict(fit, series[[2]]$x))
  edges <- rate_bin_edges(time, 0.01, 18.68)
  expect_equal(sum(series[[3]]$y * diff(edges)), 536)
})

test_that("counts are drawn in ordinary and transformed time", {
  fit <- miyagi_etas()
  ordinary <- drawn_series(plot(fit, "cumulative"))[[3]]
  expect_equal(ordinary$x, c(0.01, counted_times(fit$events), 18.68))
  expect_equal(ordinary$y, c(0:536, 536))
  transformed <- drawn_series(plot(fit, "transformed"))[[3]]
  expect_equal(transformed$x[2:537], transformed_time(fit))
})

test_that("the frequency plot has both counts and marks Mc", {
  gr <- despite_gaps(fit_gr(miyagi2003, mc = 1.6))
  for (x in list(gr, estimate_mc(miyagi2003))) {
    y <- lapply(drawn_series(plot(x)), `[[`, "y")
    counts <- as.double(table(miyagi2003$magnitude))
    expect_true(list(counts) %in% y)
    expect_true(list(rev(cumsum(rev(counts)))) %in% y)
    expect_equal(drawn(plot(x))$C_abline[[4]], 1.6)
  }
})

test_that("plots take graphical arguments and restore par()", {
  withr::local_pdf(NULL)
  settings <- c("mfrow", "mar", "cex", "las")
  par(cex = 0.7)
  before <- par(settings)
  plot(miyagi_etas(), c("rate", "cumulative", "transformed"))
  expect_equal(par(settings), before)

  bare <- fit_omori(counted_times(miyagi_omori()$events), start = 0.01)
  results <- list(bare, fit_gr(miyagi2003, 2.5), residual_tests(bare))
  for (result in results) {
    calls <- drawn(plot(result, main = "Mine", col = "red"))
    expect_equal(calls$C_title[[1]], "Mine")
  }
  expect_refusal(plot(bare, "map"), "argument", "which")
})

test_that("the intensity panel runs from the background to the peaks", {
  fit <- fit_etas(japan_jma, mc = 6.5)
  theta <- as.list(coef(fit))
  line <- drawn_series(plot(fit, "intensity"))[[2]]
  peak <- theta$K * exp(theta$alpha * (8.2 - 6.5)) * theta$c^-theta$p
  expect_relative(range(line$y), c(theta$mu, peak), 0.02)
  expect_equal(line$y, predict(fit, line$x))
})
