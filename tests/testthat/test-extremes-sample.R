test_that("mean excess and hazard equal their definitions", {
  x <- aleutian_counts()
  m <- rep(x$magnitude, x$count)
  for (scale in c("magnitude", "energy")) {
    value <- on_scale(m, scale)
    excess <- lapply(unique(value)[-15], function(at) value[value > at] - at)
    found <- mean_excess(x, 5.9, weights = "count", scale = scale)
    expect_relative(found$mean_excess, vapply(excess, mean, 0), 1e-12)
    std_error <- vapply(excess, function(e) sd(e) / sqrt(length(e)), 0)
    expect_equal(found$std_error, std_error)
    expect_equal(mean_excess(m, 5.9, scale = scale), found)
    expect_equal(rev(drawn_series(plot(found)))[[2]]$y, found$mean_excess)
  }
  part <- subset(found, n > 5)
  expect_equal(drawn_series(plot(part))[[2]]$x, part$energy)
  hazard <- sample_hazard(m, 5.9)
  expect_equal(hazard$hazard[1:2], -10 * log(c(167 / 205, 118 / 167)))
  in_ergs <- sample_hazard(m, 5.9, scale = "energy")
  expect_equal(
    in_ergs$hazard[1] * diff(ergs_of(c(5.85, 5.95))), hazard$hazard[1] / 10
  )
  expect_equal(drawn_series(plot(in_ergs, log = ""))[[3]]$y, in_ergs$hazard)
})

test_that("a Gutenberg-Richter sample follows the reference curves", {
  m <- withr::with_seed(1, 2.95 + rexp(2e5, 4 * log(10)))
  for (scale in c("magnitude", "energy")) {
    for (x in list(round(m, 1), m[m >= 3][1:2e4])) {
      excess <- mean_excess(x, 3, scale = scale)[1:3, ]
      expect_relative(excess$mean_excess, excess$gr, 0.03)
    }
    hazard <- sample_hazard(m, 3, scale = scale)[1:3, ]
    expect_relative(hazard$hazard, hazard$gr, 0.02)
  }
  expect_equal(mean_excess(japan_jma, 5, scale = "energy")$gr[1], Inf)
})

test_that("each law is recovered from its own sample", {
  withr::local_seed(1)
  for (law in extreme_laws) {
    limit <- if (law %in% extreme_laws[1:3]) list(mc = 5) else list(m_max = 8)
    x <- do.call(rextremes, c(list(5000, law, b = 1.2), limit))
    if (!law %in% c("gumbel", "gompertz")) x <- magnitude_of_ergs(x)
    found <- sample_quantiles(x, min(x), law = law)
    laws <- attr(found, "laws")
    expect_within(c(laws$b, laws[[names(limit)]]), c(1.2, limit[[1]]), 0.06)
    expect_within(found[[law]][1000:4000], found$quantile[1000:4000], 0.04)
  }
  found <- sample_quantiles(x, min(x), scale = "energy", law = extreme_laws)
  expect_equal(found$frechet, found$gumbel)
  expect_equal(found$quantile, ergs_of(sort(x)))
  expect_gte(length(drawn_series(plot(found))), 8)
  expect_refusal(sample_quantiles(x, 5, scale = "moment"), "argument")
})
