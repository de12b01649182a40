optimum_data <- function(name) {
  if (name != "Ogata") {
    return(get(name))
  }
  skip_if_not_installed("PtProcess")
  data <- new.env()
  utils::data("Ogata", package = "PtProcess", envir = data)
  data.frame(time = data$Ogata$time, magnitude = data$Ogata$magnitude + 3.5)
}

for (known in known_optima) {
  name <- paste(known$model, "on", known$data, "at", known$window[["mc"]])
  test_that(paste("the known optimum is found:", name), {
    arguments <- c(list(optimum_data(known$data)), known$window)
    fit <- without_doubts(switch(known$model,
      omori = do.call(fit_omori, arguments),
      omori_bg = do.call(fit_omori, c(arguments, background = TRUE)),
      etas = do.call(fit_etas, arguments),
      etas_mu0 = do.call(fit_etas, c(arguments, list(fixed = c(mu = 0))))
    ))
    error <- tidy(fit)$std.error
    expect_true(fit$converged)
    expect_equal(nobs(fit), known$n)
    expect_within(fit$loglik, known$loglik, 1e-5)
    expect_relative(coef(fit), known$estimate, 1e-3)
    expect_equal(is.na(error), is.na(known$error))
    expect_relative(na.omit(error), na.omit(known$error), 0.01)
  })
}

test_that("20 random values of init all give the optimum", {
  withr::local_seed(1)
  for (i in 1:20) {
    init <- c(
      mu = 10^runif(1, -3, 2), K = 10^runif(1, -4, 2), c = 10^runif(1, -4, 0),
      alpha = runif(1, 0, 4), p = runif(1, 0.5, 2.5)
    )
    expect_within(miyagi_etas(init = init)$loglik, 1806.308801, 1e-5)
    fit <- miyagi_omori(init = init[c("K", "c", "p")])
    expect_within(fit$loglik, 1802.324219, 1e-5)
  }
})

test_that("init freezes nothing, even at 0", {
  fit <- miyagi_etas(init = list(mu = 0, K = 0, alpha = 0))
  expect_relative(coef(fit), coef(miyagi_etas()), 1e-4)
})

test_that("init is climbed from, and can beat the fit's own starts", {
  peaks <- list(
    loglik = function(theta) {
      x <- theta[["x"]]
      list(
        value = 10 * cos(x) + x, gradient = 1 - 10 * sin(x),
        hessian = matrix(-10 * cos(x))
      )
    },
    box = list(lower = c(x = -1), upper = c(x = 8), shift = c(x = NA))
  )
  own <- cbind(x = 0.3)
  expect_within(maximize(peaks, own)$theta, asin(0.1), 1e-6)
  expect_within(
    maximize(peaks, own, init = c(x = 6))$theta, 2 * pi + asin(0.1), 1e-6
  )
})

test_that("a point that is not a maximum is reported as unconverged", {
  fit <- miyagi_omori()
  problem <- time_problem(omori_law(), fit$events)
  point <- evaluate_point(problem, coef(fit) * 1.01, 1:3)
  maximum <- inspect_maximum(problem, point, c("K", "c", "p"))
  expect_named(maximum_notes(maximum, problem$box), "convergence")
})

test_that("any parameters can be fixed, or all", {
  for (fit in list(miyagi_omori(), miyagi_etas())) {
    best <- coef(fit)
    for (name in names(best)) {
      held <- update(fit, fixed = best[name])
      expect_relative(coef(held), best, 1e-4)
      expect_equal(attr(logLik(held), "df"), length(best) - 1)
      expect_equal(sum(abs(vcov(held)[name, ])), 0)
    }
    all_held <- update(fit, fixed = best)
    expect_identical(coef(all_held), best)
    expect_equal(AIC(all_held), -2 * fit$loglik)
  }
})

test_that("row order changes nothing", {
  withr::local_seed(1)
  shuffled <- as.data.frame(tangshan1976)[sample(455), ]
  expect_identical(
    despite_gaps(fit_etas(shuffled, mc = 4)),
    despite_gaps(fit_etas(tangshan1976, mc = 4))
  )
  fit <- miyagi_omori()
  expect_identical(update(fit, x = miyagi2003[2305:1, ]), fit)
})

test_that("bad input to a time fit names its cause", {
  for (fit in list(fit_omori, fit_etas)) {
    x <- miyagi2003
    expect_refusal(fit(x, 2.5, 20, 30), "no_events", "window")
    expect_refusal(fit(x, 2.5, 20), "no_events", "window")
    expect_refusal(fit(x[0, ], 2.5), "no_events")
    expect_refusal(fit(x, 4.5), "too_few_events", "need at least")
    expect_refusal(fit(x, 2.5, 5, 1), "window", "before")
    expect_refusal(fit(x, 7), "no_events", "above every event")
    expect_refusal(fit(x, 2.5, fixed = c(q = 1)), "argument", "unknown")
    expect_refusal(fit(x, 2.5, fixed = 1), "argument", "named")
    expect_refusal(fit(x, 2.5, fixed = c(c = -1)), "argument", "at least")
    expect_refusal(fit(x, 2.5, fixed = c(p = 1, p = 2)), "argument", "twice")
    expect_refusal(fit(x, 2.5, init = c(p = NA_real_)), "argument", "init")
    expect_refusal(fit(x, "2.5"), "argument", "mc")
    expect_refusal(fit(x, c(2, 3)), "argument", "mc")
    expect_refusal(fit(x, 2.5, start = NA_real_), "time", "start")
    expect_refusal(fit(x, 2.5, end = Inf), "time", "end")
    expect_refusal(fit(x, 2.5, start = "2003-07-27"), "time", "no dates")
    expect_refusal(fit(list(1, 2)), "argument", "data frame")
    expect_refusal(fit(), "argument", "absent")
    expect_refusal(fit(1:20, mc = 2), "magnitude")
    for (bad in c(NA, NaN, Inf)) {
      x$time[7] <- bad
      expect_refusal(fit(x, 2.5), "time", "row 7")
    }
    one_time <- data.frame(time = c(0, rep(1, 30)), magnitude = 1:31 / 10)
    expect_refusal(fit(one_time, 0), "too_few_events", "distinct")
    one_size <- data.frame(time = 1:30, magnitude = 3)
    expect_refusal(fit(one_size), "equal_magnitudes")
  }
})

test_that("an error names the user's call", {
  error <- rlang::catch_cnd(coef(fit_omori(miyagi2003, mc = 9)))
  expect_s3_class(error, "aftershock_error")
  expect_equal(conditionCall(error), quote(fit_omori(miyagi2003, mc = 9)))
})
