test_that("the tests are their formulas", {
  withr::local_seed(1)
  x <- rgr(60, 1.2)
  y <- rgr(90, 0.9)
  b <- c(b_of(x, 0), b_of(y, 0))
  f <- compare_b(x, y, mc = 0)
  expect_s3_class(f, "htest")
  greater <- pf(b[1] / b[2], 180, 120, lower.tail = FALSE)
  expect_equal(f$p.value, 2 * min(greater, 1 - greater))
  expect_equal(compare_b(y, x, mc = 0)$p.value, f$p.value)
  expect_equal(compare_b(x, y, "f", "greater", mc = 0)$p.value, greater)
  expect_equal(compare_b(y, x, "f", "less", mc = 0)$p.value, greater)
  z <- compare_b(x, y, "difference", mc = 0)$statistic[["z"]]
  expect_equal(z, -diff(b) / sqrt(sum(b^2 / c(60, 90))))
  for (method in c("f", "difference")) {
    for (side in c("two.sided", "greater")) {
      test <- function(...) compare_b(x, y, method, side, mc = 0, ...)
      edge <- test(level = 1 - test()$p.value)
      expect_within(edge$conf.int[1], edge$null.value, 1e-9)
    }
  }
  aic <- compare_b(x, y, "aic", mc = 0)
  gain <- AIC(fit_gr(c(x, y), 0)) - AIC(fit_gr(x, 0)) - AIC(fit_gr(y, 0))
  expect_equal(aic$statistic[["dAIC"]], gain)
  expect_equal(aic$probability, exp(-gain / 2 - 2))
  published <- data.frame(b = b, n = c(60, 90))
  expect_equal(compare_b(published)$p.value, f$p.value)
  expect_equal(compare_b(published, method = "aic")$statistic, aic$statistic)
})

test_that("many groups are compared as a regression would", {
  x <- subset(japan_jma, magnitude >= 5)
  x$belt <- cut(x$latitude, seq(27, 45, by = 6))
  fits <- lapply(split(x, x$belt), fit_gr, mc = 5)
  gain <- 2 * (sum(vapply(fits, logLik, 0)) - fit_gr(x, 5)$loglik)
  test <- compare_b(x, by = "belt", mc = 5)
  expect_equal(test$statistic[[1]], gain)
  expect_equal(test$p.value, pchisq(gain, 2, lower.tail = FALSE))
  expect_equal(compare_b(fits), test)

  pairs <- compare_b_pairs(fits)
  expect_equal(pairs$p_value[2], compare_b(fits[[1]], fits[[3]])$p.value)
  expect_equal(
    compare_b_pairs(fits, adjust = "holm")$p_value, p.adjust(pairs$p_value)
  )
  pairs$p_value <- c(0.5, 0.1, 0.01)
  expect_equal(b_pairs_data(pairs, c(0.1, 0.02))$grade, 1:3)
  marks <- drawn_series(plot(pairs))[[2]]
  expect_equal(marks, list(x = c(1, 1, 2), y = c(2, 3, 3)))
})

test_that("the F test keeps its level for wide classes and dependent values", {
  withr::local_seed(1)
  p <- replicate(300, compare_b(
    fit_gr(rgr(300, 1, 0, 0.1), 0, method = "more_positive"),
    fit_gr(rgr(200, 1, 0, 0.5, 1), 0, 0.5, m_max = 1)
  )$p.value)
  expect_gt(ks.test(p, "punif")$p.value, 0.01)
})

test_that("the sample size has the power that it claims", {
  withr::local_seed(1)
  size <- b_sample_size(0.8, 1.2, ratio = 2)
  ratio <- (1.2 / rgamma(1e5, size$n2, size$n2)) /
    (0.8 / rgamma(1e5, size$n1, size$n1))
  p <- pf(ratio, 2 * size$n1, 2 * size$n2)
  expect_within(mean(p < 0.025 | p > 0.975), size$power, 0.005)
  expect_gte(size$power, 0.8)
  expect_lt(b_sample_size(0.8, 1.2, ratio = 2, n = size$n1 - 1)$power, 0.8)
  expect_equal(b_sample_size(1, 1, n = 30)$power, 0.05)
  one_sided <- b_sample_size(1, 1, alternative = "one.sided", n = 9)
  expect_equal(one_sided$power, 0.05)
  expect_gt(b_sample_size(1, 1.1, bin = 0.5)$n1, 1.1 * b_sample_size(1, 1.1)$n1)
  expect_refusal(b_sample_size(1, 1), "argument", "too close")
})

test_that("comparisons that make no sense are refused", {
  fit <- fit_gr(miyagi2003, 2.5)
  expect_refusal(compare_b(fit), "argument", "two groups")
  expect_refusal(compare_b(list(fit, fit, fit), method = "f"), "argument", "3")
  expect_refusal(compare_b(fit, fit, "aic", "less"), "argument", "two.sided")
  expect_refusal(compare_b(fit, fit, mc = 3), "argument", "mc")
  expect_refusal(compare_b(fit, update(fit, fixed = c(b = 1))), "argument")
  expect_refusal(compare_b(miyagi2003, by = 1:3), "argument", "by")
  unknown <- data.frame(b = c(1, NA), n = 9)
  expect_refusal(compare_b(unknown), "argument", "x\\$b")
})
