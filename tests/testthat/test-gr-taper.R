test_that("the three-parameter fit maximises the likelihood of eq. 215", {
  withr::local_seed(1)
  excess <- tapered_magnitudes(4000, 0.8, 2.5)
  for (bin in c(0, 0.25)) {
    m <- 4 + if (bin > 0) bin * floor(excess / bin) else excess
    fit <- fit_gr(m, 4, method = "three_parameter")
    edge <- 4 - bin / 2
    counts <- table(m)
    loglik <- function(theta) {
      density <- function(m) 10^(theta[1] - theta[2] * m) * (theta[3] - m)
      mass <- function(from, to) integral(density, from, min(to, theta[3]))
      events <- if (bin > 0) {
        from <- tabulated_values(counts) - bin / 2
        counts * log(mapply(mass, from, from + bin))
      } else {
        log(density(m))
      }
      sum(events) - mass(edge, Inf)
    }
    steps <- list(ndeps = rep(1e-4, 3))
    hessian <- optimHess(coef(fit), loglik, control = steps)
    expect_relative(solve(-hessian), vcov(fit), 2e-3)
    box <- list(shift = rep(NA, 3))
    score <- c(parameter_jacobian(loglik, coef(fit), c("a", "b", "c"), box))
    expect_lt(c(score %*% vcov(fit) %*% score), 1e-5)
    n <- length(m)
    expect_within(fit$loglik, loglik(coef(fit)) + n - n * log(n), 1e-5)
    truth <- c(0.8, edge + 2.5)
    expect_true(all(abs(coef(fit)[-1] - truth) < 3 * tidy(fit)$std.error[-1]))
    expect_relative(predict(fit, c(4, fit$m1 + bin / 2)), c(n, 1), 1e-5)
    held <- update(fit, fixed = c(c = confint(fit, "c")[2]))
    expect_within(2 * (fit$loglik - held$loglik), qchisq(0.95, 1), 1e-4)
    drawn <- simulate(fit, seed = 1)$magnitude
    expect_within(mean(drawn), mean(m), 0.02)
  }
})

test_that("the search converges along the flat ridge of a large catalogue", {
  withr::local_seed(1)
  class <- 0:120 / 10
  converged <- replicate(6, without_doubts(fit_gr(
    class, 0,
    method = "three_parameter",
    weights = rpois(121, 1e6 * dgr(class, 1, 0, 0.1))
  ))$converged)
  expect_true(all(converged))
})

test_that("the starts have already climbed the ridge", {
  withr::local_seed(2)
  class <- 0:120 / 10
  count <- rpois(121, 1e6 * dgr(class, 1, 0, 0.1) * pmax(1 - class / 6, 0))
  fit <- without_doubts(
    fit_gr(class, 0, method = "three_parameter", weights = count)
  )
  start <- taper_starts(taper_problem(fit$data), fit$data, numeric())[1, ]
  expect_lt(max(abs(start - coef(fit)) / tidy(fit)$std.error), 0.01)
})

test_that("it says when c is not bounded, or the sample is small", {
  m <- qgr(ppoints(3000))
  expect_doubt(fit <- fit_gr(m, 0, method = "three_parameter"), "unidentified")
  expect_equal(confint(fit, "c")[2], Inf)
  bent <- without_doubts(fit_gr(miyagi2003, 2.5, method = "three_parameter"))
  expect_equal(confint(bent, "a")[1], -Inf)
  withr::local_seed(1)
  few <- tapered_magnitudes(600, 0.5, 2)
  expect_doubt(fit_gr(few, 0, method = "three_parameter"), "small_sample")
  expect_refusal(
    fit_gr(few, 0, method = "three_parameter", fixed = c(c = 1)), "argument"
  )
})
