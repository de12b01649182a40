test_that("nearest neighbours equal the all-pairs version", {
  for (place in test_places) {
    x <- scattered_events(500, place[1], place[2])
    found <- decluster(x, "nearest_neighbour", b = 0.8, threshold = -5)
    log_eta <- all_pairs_log_eta(x, 0.8)
    later <- which(x$time > x$time[1])
    parent <- apply(log_eta, 2, function(eta) {
      max(which(eta <= min(eta) + 1e-12))
    })
    expect_identical(found$parent[later], parent[later])
    expect_true(all(is.na(found$parent[-later])))
    expect_within(found$log_eta[later], apply(log_eta, 2, min)[later], 1e-8)

    kept <- row(log_eta) == parent[col(log_eta)] & log_eta < -5
    linked <- kept | t(kept) | diag(nrow(x)) == 1
    expect_same_clusters(found$cluster, all_pairs_links(linked))
  }
})

test_that("a long run of falling magnitudes keeps the search exact", {
  x <- scattered_events(300, 13, 42)
  x$time <- seq_len(300)^2 / 100
  x$magnitude <- seq(7, 1, length.out = 300)
  found <- decluster(x, "nearest_neighbour", b = 0.3, threshold = -5)
  expected <- apply(all_pairs_log_eta(x, 0.3), 2, which.min)
  expect_identical(found$parent[-1], expected[-1])
})

test_that("the threshold is where two normal parts cross", {
  withr::local_seed(1)
  log_eta <- c(rnorm(3e4, -7, 1), rnorm(3e4, -3, 1))
  expect_message(threshold <- infer_eta_threshold(log_eta), "threshold")
  expect_within(threshold, -5, 0.03)
  expect_doubt(
    suppressMessages(infer_eta_threshold(rnorm(1e4))), "unidentified"
  )
  expect_refusal(infer_eta_threshold(1:5), "too_few_events")
})

test_that("inferred settings are announced and kept", {
  expect_message(
    expect_message(
      found <- decluster(japan_jma, "nearest_neighbour", 5), "b ="
    ),
    "threshold ="
  )
  expect_equal(
    attr(found, "settings")$b, coef(fit_gr(japan_jma, mc = 5))[["b"]]
  )
})

test_that("parents are drawn with their exact chances", {
  withr::local_seed(1)
  past <- sort(c(0, 0, 100 - 10^runif(198, -3, 2)))
  weight <- c(runif(199)^4, 0)
  n <- 20000
  for (p in c(0.5, 1.1, 4)) {
    rule <- list(
      weight = c(weight, numeric(n + 1)), c = 0.5, p = p,
      triggered = rep(c(0, 1), c(200, n + 1))
    )
    # The event at day 100 leaves a cover that the later ones reuse.
    parent <- .Call(C_draw_parents, c(past, 100, rep(100.1, n)), rule, identity)
    expect_true(all(is.na(parent[1:200])))
    chance <- prop.table(weight * (100.1 - past + 0.5)^-p)
    count <- tabulate(parent[-(1:201)], 200)
    expect_equal(sum(count), n)
    expect_true(all(count <= qbinom(1e-5, n, chance, FALSE)))
    expect_true(all(count >= qbinom(1e-5, n, chance)))
  }
})

test_that("stochastic declustering follows the fit", {
  fit <- fit_etas(tangshan1976, mc = 4.2, start = 500, end = 3000)
  found <- decluster(fit, seed = 1)
  expect_equal(found$time, fit$events$time)
  expect_equal(found$magnitude, fit$events$magnitude)
  counted <- found$time > 500
  expect_relative(
    found$background_probability[counted], coef(fit)[["mu"]] / predict(fit),
    1e-8
  )
  expect_equal(found$background_probability[1], 1)
  expect_identical(found$mainshock, is.na(found$parent))
  child <- which(!found$mainshock)
  expect_true(all(found$time[found$parent[child]] < found$time[child]))
  expect_equal(found$cluster[found$parent[child]], found$cluster[child])
  expect_identical(decluster(fit, seed = 1), found)

  withr::local_seed(2)
  expect_mean(
    replicate(40, sum(decluster(fit)$mainshock)),
    sum(found$background_probability)
  )
  expect_refusal(decluster(fit, mc = 5), "argument")
  expect_refusal(decluster(fit, "savage"), "argument", "stochastic")
  expect_refusal(
    decluster(despite_gaps(fit_gr(tangshan1976, 4))), "argument", "fit_etas"
  )
})

test_that("stochastic declustering leaves the Poisson background", {
  model <- etas_model(mu = 0.5, K = 0.02, c = 0.01, alpha = 1, p = 1.3, mc = 3)
  x <- simulate(model, seed = 1, end = 3000)
  background <- subset(decluster(x, "stochastic", mc = 3, seed = 1), mainshock)
  expect_relative(nrow(background), 1500, 0.1)
  expect_lt(poisson_tests(x, mc = 3)$exponential_gaps$p.value, 1e-6)
  expect_gt(min(tidy(poisson_tests(background, mc = 3))$p.value), 0.01)
})
