test_that("the second moments equal direct integrals", {
  theta <- c(mu = 0.5, a = 2, v = 10, c = 0.3, p = 2.5, c2 = 2, share = 0.3)
  integral <- function(f, to = Inf) integrate(f, 0, to, rel.tol = 1e-10)$value
  densities <- list(
    omori = function(t) 1.5 * 0.3^1.5 * (t + 0.3)^-2.5,
    exponential = function(t) dexp(t, 1 / 0.3),
    two_exponentials = function(t) 0.3 * dexp(t, 1 / 0.3) + 0.7 * dexp(t, 0.5)
  )
  for (law in names(densities)) {
    f <- densities[[law]]
    between <- Vectorize(function(u) integral(function(s) f(s) * f(s + u)))
    variance <- vapply(c(0.01, 1, 30), function(t) {
      1.5 * t + integral(function(u) (t - u) * (2 * f(u) + 12 * between(u)), t)
    }, 0)
    expect_relative(
      trigger_variance(theta, law, c(0.01, 1, 30)), variance, 1e-8
    )

    # Along the imaginary axis the Fourier integral does not oscillate.
    omega <- 2 * pi * 0.7
    phi <- if (law == "omori") {
      turned <- function(s) -1i * f(-1i * s) * exp(-omega * s)
      integral(function(s) Re(turned(s))) +
        1i * integral(function(s) Im(turned(s)))
    } else if (law == "exponential") {
      1 / (1 + 0.3i * omega)
    } else {
      0.3 / (1 + 0.3i * omega) + 0.7 / (1 + 2i * omega)
    }
    expect_relative(
      trigger_spectrum(law, 0.7, 0.3)(theta),
      0.5 * (3 + 4 * Re(phi) + 12 * Mod(phi)^2), 1e-8
    )
  }
})

test_that("simulations are stationary, with the model's variance", {
  models <- list(
    trigger_model(2, 2, 10, c = 0.5, p = 1.1),
    trigger_model(2, 1.5, 0.6, c = 3, law = "exponential"),
    trigger_model(2, 3, c = 1, p = 2),
    trigger_model(5, c = 1, p = 1.5, E = 5.5),
    trigger_model(2, 3, 9, 0.2, law = "two_exponentials", c2 = 5, share = 0.3)
  )
  withr::local_seed(1)
  for (model in models) {
    count <- replicate(2500, length(draw_trigger_events(model, 2)$time))
    curve <- variance_time(model, interval = 2)
    expect_mean(count, curve$mean)
    expect_mean((count - curve$mean)^2, curve$model)
  }
})

test_that("simulated clusters have their sizes, lags and labels", {
  model <- trigger_model(1, 2, 5, c = 0.01, p = 3, mc = 2, bin = 0.1)
  x <- simulate(model, seed = 1, start = -5000, end = 5000)
  expect_named(x, c("time", "magnitude", "cluster", "mainshock", "sim"))
  expect_true(all(x$time > -5000 & x$time <= 5000))
  clusters <- cluster_summary(x)
  expect_mean(clusters$size, 3)
  expect_mean((clusters$size - 3)^2, 5)
  expect_mean(attr(clusters, "aftershocks")$time <= 0.01, 0.75)
  expect_within(coef(fit_gr(x, mc = 2))[["b"]], 1, 0.02)
  expect_setequal(simulate(model, 3, seed = 1, end = 20)$sim, 1:3)
  expect_equal(nrow(simulate(model, seed = 1, end = 1e-9)), 0)
  expect_refusal(simulate(model, end = 1e4, max_events = 100), "runaway")
  lone <- simulate(trigger_model(1, 0, c = 1, p = 2), seed = 1, end = 50)
  expect_true(all(lone$mainshock))
})

test_that("the periodogram equals the direct sum", {
  time <- withr::with_seed(1, c(sort(runif(200, 0, 50)), 50))
  direct <- function(j) Mod(colSums(exp(-2i * pi * outer(time / 50, j))))^2
  expect_within(fourier_power(time / 50, 64), direct(1:64), 1e-5)
  bands <- banded_periodogram(time, 50, 1000 / 50, 64)
  used <- c(1:64, 8 * 9:64, 64 * 9:15)
  expect_equal(sum(bands$n), length(used))
  expect_equal(sum(bands$n * bands$frequency), sum(used) / 50)
  expect_relative(sum(bands$n * bands$power), sum(direct(used)) / 50, 1e-7)
})

test_that("the mean periodogram of a short window allows for leakage", {
  model <- trigger_model(2, 5, c = 2, law = "exponential")
  withr::local_seed(1)
  power <- replicate(1500, {
    Mod(sum(exp(-2i * pi * draw_trigger_events(model, 3)$time / 3)))^2 / 3
  })
  expect_mean(power, trigger_spectrum("exponential", 1 / 3, 2, 3)(coef(model)))
})

test_that("observed curves are those of the counts", {
  time <- withr::with_seed(1, runif(3000, 0, 100))
  curve <- variance_time(time, start = 0, end = 100, interval = c(0.01, 7))
  counts <- function(width) c(table(cut(time, seq(0, 100, width))))
  expect_equal(curve$observed, c(var(counts(0.01)), var(counts(7))))
  expect_equal(curve$mean, c(0.3, 210))
  spectrum <- event_spectrum(time, start = 0, end = 100)
  expect_relative(weighted.mean(spectrum$observed, spectrum$n), 30, 0.04)
  expect_equal(drawn_series(plot(spectrum))[[2]]$y, spectrum$observed / 30)
  fit <- despite_gaps(fit_etas(tangshan1976, mc = 4))
  expect_within(event_spectrum(fit)$rate[1], 1, 1e-4)
})

test_that("models print, and refuse what can't be", {
  expect_snapshot(trigger_model(12.5, c = 0.001, law = "exponential", E = 3.5))
  expect_refusal(trigger_model(1, 1, c = 1, p = 1), "argument", "p")
  expect_refusal(trigger_model(1, 1, c = 1), "argument", "p")
  expect_refusal(trigger_model(1, 1, p = 2), "argument", "c")
  expect_refusal(trigger_model(1, c = 1, p = 2), "argument", "a")
  expect_refusal(trigger_model(1, 0.5, 0.1, c = 1, p = 2), "argument", "0.25")
  expect_refusal(trigger_model(1, 1, c = 1, p = 2, E = 3), "argument", "both")
  wild <- trigger_model(1, c = 1, p = 2, E = 2.5)
  expect_refusal(variance_time(wild), "argument", "no variance")
  expect_refusal(variance_time(1:50, interval = 40), "argument", "interval")
  expect_refusal(event_spectrum(1:10), "too_few_events")
  expect_refusal(event_spectrum(1:50, max_frequency = 0.01), "argument")
})
