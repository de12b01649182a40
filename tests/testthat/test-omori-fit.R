test_that("the estimates solve eqs. 11 to 13 of Utsu et al.", {
  fit <- miyagi_omori()
  p <- coef(fit)[["p"]]
  lag <- counted_times(fit$events) + coef(fit)[["c"]]
  ends <- c(0.01, 18.68) + coef(fit)[["c"]]
  mass <- diff(ends^(1 - p))
  expect_equal(
    mean(log(lag)), 1 / (p - 1) + diff(log(ends) * ends^(1 - p)) / mass,
    tolerance = 1e-6
  )
  expect_relative(p * mean(1 / lag), (p - 1) * diff(ends^-p) / mass, 1e-6)
  expect_equal(coef(fit)[["K"]], 536 * (1 - p) / mass, tolerance = 1e-6)
})

test_that("c can end at exactly 0", {
  # Evenly spaced quantiles of a rate in t - 0.5, steeper than any c allows.
  time <- 0.5 + 0.5 * 200^ppoints(300)
  expect_doubt(fit <- fit_omori(time, start = 1), "bound", "c = 0")
  expect_identical(coef(fit)[["c"]], 0)
  expect_equal(fit$at_bound, "c")
  held <- fit_omori(time, start = 1, fixed = c(c = 0))
  expect_relative(coef(fit), coef(held), 1e-6)
  expect_relative(vcov(fit)[-2, -2], vcov(held)[-2, -2], 1e-5)
  expect_identical(confint(fit)["c", 1], 0)
  expect_output(print(fit), "on bound")
})

test_that("c = 0 works from day 0 only where the count is finite", {
  time <- 10 * ppoints(200)^2
  fit <- fit_omori(time, end = 10, fixed = c(c = 0))
  q <- 1 / mean(log(10 / time))
  expect_relative(coef(fit), c(200 * q / 10^q, 0, 1 - q), 1e-6)
  expect_relative(sqrt(vcov(fit)["p", "p"]), q / sqrt(200), 1e-6)
  expect_refusal(
    fit_omori(time, fixed = c(c = 0, p = 1)), "likelihood", "infinite"
  )
})

test_that("the expected information gives Table 1 of Utsu et al.", {
  table <- read_fixture("utsu1995_table1.csv")
  for (i in seq_len(nrow(table))) {
    row <- table[i, ]
    model <- omori_model(row$k, row$c, row$p)
    error <- sqrt(diag(vcov(model, start = 0.03, end = 262)))
    printed <- c(row$k_se, row$c_se, row$p_se)
    # Half a printed digit, and 1% for the rounding of the parameters.
    allowed <- c(0.005, 0.0005, 0.0005) + 0.01 * printed
    expect_true(all(abs(error - printed) <= allowed))
  }
})

test_that("the expected information equals its integral", {
  fit <- miyagi_omori(background = TRUE, information = "expected")
  theta <- as.list(coef(fit))
  slope <- function(t, j) {
    g <- (t + theta$c)^-theta$p
    list(
      g, -theta$p * theta$K * g / (t + theta$c),
      -theta$K * g * log(t + theta$c), 1
    )[[j]]
  }
  entry <- Vectorize(function(j, k) {
    quadrature(function(t) {
      slope(t, j) * slope(t, k) / (theta$mu + theta$K * slope(t, 1))
    }, 0.01, 18.68)
  })
  expect_relative(vcov(fit), solve(outer(1:4, 1:4, entry)), 1e-6)
  observed <- miyagi_omori(background = TRUE)
  expect_equal(vcov(observed, "expected"), vcov(fit))
  expect_equal(vcov(fit, "observed"), vcov(observed))
  expect_refusal(vcov(miyagi_etas(), "expected"), "argument")
})

test_that("bare times give the same fit as a catalogue", {
  time <- miyagi2003$time[which(miyagi2003$magnitude >= 2.5)]
  expect_equal(
    coef(fit_omori(time, start = 0.01, end = 18.68)), coef(miyagi_omori())
  )
})

test_that("a constant rate and a misplaced day 0 are flagged", {
  withr::local_seed(1)
  expect_doubt(fit_omori(runif(200, 0, 50)), "unidentified", "no clear decay")
  fit <- without_doubts(fit_omori(tangshan1976, mc = 4))
  expect_match(fit$notes[["mainshock"]], "M7.9")
})

test_that("Omori's own arguments are checked", {
  expect_refusal(miyagi_omori(background = "yes"), "argument", "TRUE or FALSE")
  expect_refusal(miyagi_omori(fixed = c(mu = 1)), "argument", "background")
  expect_refusal(miyagi_omori(information = "x"), "argument", "expected")
  expect_refusal(fit_omori(miyagi2003, 2.5, -1), "window", "before the main")
})

test_that("SAPP finds the same fit", {
  skip_if_not_installed("SAPP")
  known <- miyagi2003[!is.na(miyagi2003$magnitude), ]
  peer <- SAPP::momori(
    known$time, known$magnitude, 2.5, 0.01, 18.68, c(0, 96, 0.06, 0.97)
  )
  expect_relative(coef(miyagi_omori()), unlist(peer$param)[2:4], 1e-4)
})
