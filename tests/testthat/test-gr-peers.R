test_that("the estimators of b agree with SeismoStats", {
  columns <- peer_file("simulated_magnitudes.csv")
  methods <- c(
    b_tinti_mulargia = "mle", b_utsu = "aki", b_positive = "positive",
    b_more_positive = "more_positive"
  )
  for (quantity in names(methods)) {
    ours <- Map(function(m, mc, bin, dmc) {
      without_doubts(b_of(
        m, mc, bin, methods[[quantity]],
        dmc = if (grepl("positive", quantity)) dmc
      ))
    }, columns, c(0, 0.5, 2), c(0.1, 0.01, 0.2), c(0.3, 0.01, 0.2))
    expect_within(unlist(ours), peer_rows(quantity)$expected, 1.5e-7)
  }
  ours <- Map(function(m, n, b) {
    shi_bolt_sd(b, fit_gr(m[1:n], min(m[1:n]))$data$variance, n)
  }, columns[1:2], c(100, 200), c(1, 1.5))
  expect_within(unlist(ours), peer_rows("shi_bolt_sd")$expected, 1.5e-7)

  m <- peer_file("magnitudes_100.csv")
  expect_within(
    log(10) * c(b_of(m, 1.1), b_of(m, 1.5, method = "positive")),
    c(
      peer_rows("beta_tinti_mulargia")$expected,
      peer_rows("beta_positive")$expected
    ), 1.5e-7
  )
})

test_that("the estimates of Mc agree with SeismoStats", {
  m <- peer_file("magnitudes_100.csv")
  expect_equal(estimate_mc(m)$mc, peer_rows("mc_maxc")$expected)
  swiss <- peer_file("catalog_sed.csv")
  swiss <- estimate_mc(swiss, "mbs", 0.01, candidates = 12:199 / 100)
  expect_equal(
    c(estimate_mc(m, "mbs")$mc, swiss$mc), peer_rows("mc_mbs")$expected
  )

  ks <- function(...) estimate_mc(m, "ks", ks_nsim = 10000, seed = 1, ...)
  expect_equal(ks(b = 2.24 / log(10))$mc, peer_rows("mc_ks")$expected)
  held <- ks(b = b_of(m, 1.1), candidates = 1.1)$diagnostics
  expect_within(held$distance, peer_rows("ks_distance")$expected, 1e-8)
  expect_within(held$p_value, peer_rows("ks_p_value")$expected, 0.03)
  # By default we refit b in each simulation, which gives a smaller p-value.
  refitted <- ks(candidates = 1.1)$diagnostics
  expect_lt(refitted$p_value, held$p_value - 0.1)
  expect_equal(ks()$mc, 1.1)
})

test_that("Weichert's estimate agrees with OpenQuake's", {
  x <- peer_file("hmtk_synthetic_test_cat1.csv", header = FALSE)
  events <- data.frame(time = 365.25 * x$V3, magnitude = x$V6)
  # Its thresholds are lower edges, and its classes end at the largest event.
  periods <- data.frame(
    start = 365.25 * c(1990, 1975, 1960, 1930, 1910), mc = 3:7 + 0.05
  )
  fit <- fit_gr(
    events,
    bin = 0.1, completeness = periods, end = 365.25 * 2010, m_max = 7.15
  )
  expect_within(coef(fit)[["b"]], peer_rows("weichert_b")$expected, 5e-4)
  expect_within(
    tidy(fit)$std.error[2], peer_rows("weichert_sigma_b")$expected, 5e-4
  )
  expect_within(fit$rate, peer_rows("weichert_rate")$expected, 5e-5)
  # It leaves out the error of b, which ours adds.
  poisson <- peer_rows("weichert_sigma_rate")$expected
  expect_within(fit$rate / sqrt(nobs(fit)), poisson, 5e-5)
  expect_gt(fit$rate_se, poisson)
})

test_that("OpenQuake's upper magnitudes are early steps towards ours", {
  x <- peer_file("hmtk_completeness_test_cat.csv")
  m_max <- peer_rows("kijko_sellevoll_mmax")$expected
  sigma <- peer_rows("kijko_sellevoll_sigma")$expected
  for (i in 1:2) {
    mc <- c(5, 4)[i]
    ours <- without_doubts(estimate_m_max(x, mc, 0, 1, magnitude_sd = 0.1))
    step <- function(limit) limit - mc - expected_largest(ours$n, 1, limit - mc)
    # It stops when a step moves by under 0.001; we solve the equation.
    limit <- 7.4
    repeat {
      last <- limit
      limit <- 7.4 + step(limit)
      if (limit - last <= 0.001) break
    }
    expect_within(limit, m_max[i], 1e-6)
    expect_within(sqrt(0.01 + (limit - 7.4)^2), sigma[i], 1e-6)
    expect_within(7.4 + step(ours$m_max), ours$m_max, 1e-9)
    expect_within(c(ours$m_max, ours$std_error), c(m_max[i], sigma[i]), 0.01)
  }
})
