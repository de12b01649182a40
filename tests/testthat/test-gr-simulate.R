test_that("every method can be resampled", {
  withr::local_seed(1)
  for (bin in c(0, 0.1)) {
    for (fit in every_gr_fit(century_catalog(1500, bin), bin)) {
      for (type in c("parametric", "events")) {
        draw <- resampler(fit, type)
        expect_silent(draws <- replicate(3, draw()))
        expect_identical(rownames(draws), names(coef(fit)))
        expect_gt(sd(draws["b", ]), 0)
      }
    }
  }
})

# Aki's formula is biased by classes, and by a known amount.
mean_b_of_replicates <- function(fit, type) {
  b <- coef(fit)[["b"]]
  if (fit$method != "aki" || type == "events" || fit$bin == 0) {
    return(b)
  }
  log10(exp(1)) / (fit$bin / (10^(b * fit$bin) - 1) + fit$bin / 2)
}

test_that("replicates scatter as the standard errors say", {
  skip_on_cran()
  withr::local_seed(1)
  # Resampled events carry the sample's own luck, which is small at this size.
  # The scatter of 600 replicates is then known to 3%, and their mean to 0.04.
  for (bin in c(0, 0.1)) {
    for (fit in every_gr_fit(century_catalog(10000, bin), bin)) {
      if (fit$method %in% c(least_squares_methods, "three_parameter")) next
      error <- standard_errors(fit)
      for (type in c("parametric", "events")) {
        draw <- resampler(fit, type)
        draws <- replicate(600, draw())
        expect_relative(apply(draws, 1, sd), error, 0.1)
        expect_within(
          mean(draws["b", ]), mean_b_of_replicates(fit, type),
          0.2 * error[["b"]]
        )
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
  truth <- sd(replicate(1500, refit()))
  m <- rgr(16000, 1, 0, 0.1)
  fit <- fit_gr(m, 0, method = "more_positive", dmc = 0.3)
  expect_gt(truth, 2 / sqrt(1000))
  # Resampling the few large groups understates their scatter a little.
  tolerance <- c(parametric = 0.1, events = 0.15)
  for (type in names(tolerance)) {
    draw <- resampler(fit, type)
    spread <- 4 * sd(replicate(1000, draw()[["b"]]))
    expect_relative(spread, truth, tolerance[[type]])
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
