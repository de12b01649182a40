test_that("replicates scatter as the standard errors say", {
  withr::local_seed(1)
  for (bin in c(0, 0.1)) {
    fits <- every_gr_fit(century_catalog(1500, bin), bin)
    for (fit in fits) {
      rough <- fit$method %in% c(least_squares_methods, "three_parameter")
      for (type in c("parametric", "events")) {
        draw <- resampler(fit, type)
        expect_silent(draws <- replicate(if (rough) 3 else 80, draw()))
        expect_identical(rownames(draws), names(coef(fit)))
        expect_gt(sd(draws["b", ]), 0)
        if (!rough) {
          error <- tidy(fit)$std.error
          expect_relative(apply(draws, 1, sd), error, 0.3)
          expect_lt(max(abs(rowMeans(draws) - coef(fit)) / error), 0.5)
        }
      }
    }
  }
})

test_that("replicates of b-more-positive have its true scatter", {
  withr::local_seed(1)
  refit <- function() {
    groups <- difference_groups(rgr(1000, 1, 0, 0.1), 0.3, "more_positive")
    log10(1 + 0.1 / group_moments(groups)$mean) / 0.1
  }
  truth <- sd(replicate(500, refit()))
  m <- rgr(16000, 1, 0, 0.1)
  fit <- fit_gr(m, 0, method = "more_positive", dmc = 0.3)
  expect_gt(truth, 2 / sqrt(1000))
  for (type in c("parametric", "events")) {
    draw <- resampler(fit, type)
    expect_relative(4 * sd(replicate(300, draw()[["b"]])), truth, 0.15)
  }
})

test_that("a trillion events in classes can be resampled", {
  m <- 0:150 / 10
  fit <- fit_gr(m, 0, weights = round(1e12 * dgr(m, 1, 0, 0.1)))
  withr::local_seed(1)
  for (type in c("parametric", "events")) {
    expect_within(resampler(fit, type)(), c(12, 1), 1e-5)
  }
})

test_that("fixed values hold, and failures are errors", {
  withr::local_seed(1)
  held <- fit_gr(miyagi2003, 2.5, fixed = c(b = 1))
  expect_equal(resampler(held, "events")()[["b"]], 1)
  expect_refusal(resampler(held, "residuals"), "argument", "type")
  draw <- resampler(fit_gr(c(1, 1.1), 1), "events")
  expect_error(replicate(50, draw()), class = "aftershock_error")
})
