test_that("chains follow a curved target of known moments", {
  # x is standard normal, and y is x^2 plus a normal of sd 0.5.
  target <- list(
    log_density = function(u) -u[1]^2 / 2 - 2 * (u[2] - u[1]^2)^2,
    start = c(2, 0), scale = c(1, 1)
  )
  withr::local_seed(1)
  points <- matrix(run_chains(target, 5000, 4)$points, 2)
  expect_within(rowMeans(points), c(0, 1), 0.08)
  expect_within(sd(points[1, ]), 1, 0.05)
  expect_within(sd(points[2, ] - points[1, ]^2), 0.5, 0.02)
})

test_that("R-hat and effective sizes are those of the posterior package", {
  skip_if_not_installed("posterior")
  withr::local_seed(1)
  for (shift in c(0, 1)) {
    draws <- sapply(1:4, function(k) {
      exp(arima.sim(list(ar = 0.6), 1000) + shift * (k == 1))
    })
    ours <- chain_diagnostics(draws)
    expect_equal(ours[["rhat"]], posterior::rhat(draws))
    expect_relative(
      ours[-1], c(posterior::ess_bulk(draws), posterior::ess_tail(draws)), 0.03
    )
  }
})

test_that("chains that do not mix are reported", {
  # A needle and a distant hill: whichever a chain finds, it stays there.
  target <- list(
    log_density = function(u) max(-1e8 * (u - 1)^2, -u^2 / 2 - 12),
    start = 1, scale = 1, free = "x", natural = t
  )
  normal <- list(centre = 1, covariance = matrix(4), value = -20)
  withr::local_seed(1)
  expect_match(draw_posterior(target, 40, 4, normal)$notes, "not mixed.* x")
})
