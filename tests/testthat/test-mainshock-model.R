test_that("the sizes follow eqs. 191-202", {
  model <- mainshock_model(6, 8.5, u = 4.2, v = 0.5, b = 0.85, n = 100)
  q <- model$q
  expect_equal(round(q, 2), 1.67)
  least <- 10^(0.85 * (0.5 * 6 - 4.2))
  alpha <- 10^(0.85 * 1.5 * 2.5)
  expect_equal(c(model$size_min, model$size_max), least * c(1, alpha))
  moment <- function(k) {
    (q - 1) / (k + 1 - q) * (alpha^(k + 1 - q) - 1) / (1 - alpha^(1 - q)) *
      least^k
  }
  expect_equal(model$mean, moment(1))
  expect_equal(model$variance, moment(2) - moment(1)^2)
  density <- function(size) predict(model, size, "density", "size")$sequences
  expect_equal(density(2) / density(4), 2^q)
  expect_equal(
    predict(model, c(0, 3), what = "size")$sequences,
    c(100, integral(density, 3, least * alpha))
  )

  simple <- mainshock_model(6, 8.5, u = 1, b = 0.85)
  alpha <- 10^(0.85 * 2.5)
  expect_equal(simple$mean, log(alpha) / (1 - 1 / alpha) * 10^-0.85)
  expect_equal(simple$variance, alpha * 10^-1.7 - simple$mean^2)
  expect_equal(mainshock_model(6, Inf, 1)$mean, Inf)
  expect_equal(mainshock_model(0, Inf, 0, b = 3, b_after = 1)$variance, 0.75)
})

test_that("all aftershocks together follow eqs. 207-210", {
  skip_on_cran()
  model <- mainshock_model(4, 8, 2, 0.2, 0.8, 1.1, w = 0.3, n = 50)
  density <- function(m) predict(model, m, "density")$aftershocks
  expect_relative(density(5), integral(function(main) {
    50 * dgr(main, 0.8, 4, 0, 8) * 1.1 * log(10) * 10^(-1.1 * (7 - 1.2 * main))
  }, 5.3, 8), 1e-9)
  above <- integral(density, 5, 7.7)
  expect_relative(predict(model, 5)$aftershocks, above, 1e-9)
  expect_equal(predict(model, c(7.8, 9))$aftershocks, c(0, 0))

  x <- simulate(model, nsim = 4000, seed = 1)
  expected <- predict(model, 4.5)
  expect_relative(
    c(table(x$mainshock[x$magnitude >= 4.5])) / 4000,
    c(expected$aftershocks, expected$mainshocks), 0.06
  )
  x <- x[x$sim <= 300, ]
  largest <- ave(x$magnitude, paste(x$sim, x$cluster), FUN = max)
  expect_gte(min((largest - x$magnitude)[!x$mainshock]), 0.3)

  simple <- predict(mainshock_model(6, 8.5, 1, b = 0.85), 6:8, "density")
  expect_equal(diff(log10(simple$aftershocks / (8.5 - 6:8))), c(-0.85, -0.85))
  expect_equal(drawn_series(plot(model))[[2]]$y[1], predict(model, 4)$all)
  expect_refusal(simulate(mainshock_model(6, Inf, 1)), "argument", "m_max")
  expect_refusal(mainshock_model(6, 5, 1), "argument", "m_max")
})

test_that("the moments give back the parameters", {
  for (v in c(-0.6, 0, 0.5)) {
    model <- mainshock_model(5, 7.7, 1.3, v, b = 0.9, b_after = 1.1)
    solve <- function(...) {
      found <- solve_sequence_moments(
        model$mean, model$variance, 5, 0.9, 1.1, ...
      )
      unlist(found[c("u", "v", "m_max")], use.names = FALSE)
    }
    expect_within(solve(v = v), c(1.3, v, 7.7), 1e-7)
    expect_within(solve(m_max = 7.7), c(1.3, v, 7.7), 1e-7)
  }
  rough <- solve_sequence_moments(
    log(10) * 0.85 * 2.5 * 10^-0.85, 10^(0.85 * 0.5), 6, 0.85,
    method = "approximate"
  )
  expect_equal(c(rough$u, rough$m_max), c(1, 8.5))
  expect_doubt(
    none <- solve_sequence_moments(1, c(1, 9), method = "approximate"),
    "no_solution"
  )
  expect_equal(is.na(none$u), c(TRUE, FALSE))
  expect_refusal(solve_sequence_moments(0, 1), "argument", "mean")
})
