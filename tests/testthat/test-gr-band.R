test_that("Ranalli's Tables VII, IX, X and XI are reproduced", {
  recomputed <- read_fixture("ranalli_recomputed.csv")
  expect_equal(nrow(recomputed), 15)
  for (row in split(recomputed, recomputed$sequence)) {
    table <- subset(ranalli_magnitude_counts, sequence == row$sequence)
    m <- rep(table$magnitude, table$count)
    stability <- magnitude_stability(m, min(m))
    expect_equal(stability$mean, row$stability_mean)
    expect_equal(nrow(stability$groups), row$stability_groups)

    fit <- despite_gaps(fit_gr(m, min(m), method = "aki"))
    expect_equal(fit$mc - fit$bin / 2, row$m_star)
    expect_equal(coef(fit)[["b"]], row$b_unrounded_mean)

    # He rounds the mean first, and takes 1.96 for the normal quantile.
    rounded <- despite_gaps(
      fit_gr(m + round(mean(m), 2) - mean(m), row$m_star, bin = 0)
    )
    b <- coef(rounded)[["b"]]
    expect_equal(c(b, convert_b(b, to = "beta")), c(row$b, row$b_prime))
    expect_equal(
      c(confint(rounded, level = 2 * pnorm(1.96) - 1, method = "aki")),
      c(row$b_lower, row$b_upper)
    )
    band <- gr_band(despite_gaps(update(fit, fixed = c(b = b))))
    expect_equal(nrow(band), row$magnitude_points)
    expect_equal(sum(band$outside), row$magnitude_outside)
    expect_equal(100 * mean(band$outside), row$magnitude_outside_pct)
  }
})

test_that("the band follows its arguments", {
  fit <- fit_gr(miyagi2003, 2.5, m_max = 4)
  band <- gr_band(fit, width = 1, min_expected = 30)
  m <- miyagi2003$magnitude
  count <- function(from) sum(m >= from & m <= 4, na.rm = TRUE)
  expect_equal(band$observed, vapply(band$magnitude, count, 0))
  expect_equal(band$upper - band$expected, sqrt(predict(fit, band$magnitude)))
  expect_equal(nrow(band), sum(predict(fit) >= 30))
  expect_equal(nrow(gr_band(fit, min_expected = 1000)), 0)
  expect_refusal(gr_band(miyagi2003), "argument", "fit_gr")
})
