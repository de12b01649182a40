test_that("the window is open on the left and closed on the right", {
  x <- as_catalog(data.frame(time = 0:5, mag = c(5, 3, NA, 2.4999999, 2, 3)))
  events <- select_events(x, new_clock(), 2.5, 1, 5)
  expect_equal(events$time, c(0, 1, 3, 5))
  expect_equal(counted_times(events), c(3, 5))
  expect_equal(events$n_missing, 1)
})

test_that("the default window ends at the last event of any size", {
  expect_equal(glance(fit_omori(miyagi2003, 3))$end, max(miyagi2003$time))
  about <- glance(despite_gaps(fit_etas(tangshan1976, 4)))
  expect_equal(c(about$start, about$nobs), c(tangshan1976$time[1], 454))
})

test_that("a missing mc is estimated, with a message and in the print", {
  x <- simulate(
    omori_model(40, 0.02, 1.1, mc = 2.6, bin = 0.1), seed = 1, end = 50
  )
  expect_message(fit <- fit_omori(x), "2.6", class = "aftershock_message")
  expect_equal(coef(fit), coef(fit_omori(x, 2.6)))
  expect_output(print(fit), "mc was estimated")
})

test_that("date-times give the same fit as days", {
  x <- miyagi_with_dates()
  foreshock <- data.frame(time = x$time[1] - 5000, magnitude = 4)
  fit <- update(miyagi_omori(), x = rbind(x, foreshock))
  expect_relative(coef(fit), coef(miyagi_omori()), 1e-6)
  expect_output(print(fit), "M6.2 main shock, 2003-07-25 15:13:08 UTC")

  by_date <- fit_etas(x, 2.5, x$time[1] + 864, x$time[1] + 18.68 * 86400)
  expect_relative(coef(by_date), coef(miyagi_etas()), 1e-5)
  by_text <- fit_omori(x, 2.5, end = "2003-08-01")
  expect_within(glance(by_text)$end, 6 + (8 * 3600 + 2811.7) / 86400, 1e-9)
})

test_that("the main shock can be named as people write it", {
  x <- miyagi_with_dates()
  x$id <- paste0("q", seq_len(nrow(x)))
  x <- rbind(x, data.frame(time = x$time[1] - 30 * 86400, magnitude = 7))
  ways <- list(
    "2003-07-25", as.Date("2003-07-25"), "2003-07-25 15:13",
    "2003-07-25 15:13:08", "2003-07-26T00:13:08+09:00", x$time[2], x[2, ], "q1"
  )
  for (way in ways) {
    expect_identical(mainshock_clock(x, way)$origin, x$time[2])
  }
  expect_identical(mainshock_clock(x)$origin, x$time[1])
  expect_equal(mainshock_clock(tangshan1976, 939.15477)$magnitude, 7.9)
  expect_null(mainshock_clock(tangshan1976, 939)$role)
  expect_refusal(mainshock_clock(x, 3), "argument", "date-time")
  expect_refusal(mainshock_clock(x, x[1:2, ]), "argument", "one time")
  expect_refusal(mainshock_clock(x, "biggest"), "time", "mainshock")
})
