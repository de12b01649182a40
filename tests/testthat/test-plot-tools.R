withr::local_pdf(NULL)
x <- miyagi2003[which(miyagi2003$magnitude >= 3), ]
omori <- fit_omori(x, 3, 0.01)
large <- japan_jma[japan_jma$magnitude >= 6.5, ]
etas <- without_doubts(fit_etas(large, 6.5))

sheet_of <- function(...) record_plot(plot(...))[[1]]
marks_of <- function(sheet, kind) {
  Filter(function(mark) mark$kind == kind, sheet$marks)
}

test_that("a logarithmic axis has at least three ticks", {
  for (from in seq(-2, -1, 0.13)) {
    for (width in c(0.01, 0.2, 0.7, 1.2, 1.9, 2.5, 9)) {
      at <- log10(log_ticks(from + c(0, width)))
      expect_gte(sum(at >= from - 1e-9 & at <= from + width + 1e-9), 3)
    }
  }
})

test_that("tick labels are turned before they reach the axis title", {
  plot(1)
  expect_equal(label_direction("1000"), 1)
  expect_equal(label_direction("100000"), 0)
  withr::local_par(cex.axis = 1.5)
  expect_equal(label_direction("1000"), 0)
})

test_that("dates serve as limits", {
  dates <- c("1960-01-01", "1970-01-01")
  seconds <- as.double(as.POSIXct(dates, "UTC"))
  days <- (seconds - as.double(large$time[1])) / 86400
  for (xlim in list(dates, as.Date(dates), as.POSIXct(dates, "UTC"))) {
    expect_equal(sheet_of(large, xlim = xlim)$settings$xlim, seconds)
    expect_equal(sheet_of(etas, xlim = xlim)$settings$xlim, days)
  }
  expect_equal(
    sheet_of(etas, "transformed", xlim = dates)$settings$xlim,
    transformed_time(etas, days)
  )
  expect_silent(plot(large, xlim = dates))
  expect_refusal(plot(omori, xlim = dates), "time", "no dates")
  expect_refusal(plot(fit_gr(x, 3), xlim = dates), "argument", "no dates")
})

test_that("a long catalogue's axis shows years in the right places", {
  axis <- find_mark(sheet_of(etas), "axis", 1)
  first_days <- as.POSIXct(paste0(axis$labels, "-01-01"), "UTC")
  expect_equal(
    axis$at, as.double(difftime(first_days, large$time[1], units = "days"))
  )
})

test_that("lines() draws a fit on the clock and panel of the current plot", {
  added <- function(code) utils::tail(drawn_series(code), 1)[[1]]
  curve <- added({
    plot(omori)
    lines(update(omori, fixed = c(K = 30, c = 0.1, p = 1)))
  })
  expect_equal(curve$y, 30 / (curve$x + 0.1))

  curve <- added({
    plot(etas, "cumulative")
    lines(without_doubts(fit_etas(large[-(1:50), ], 6.5)))
  })
  expect_equal(
    min(curve$x),
    as.double(difftime(large$time[51], large$time[1], units = "days"))
  )
  plot(omori)
  expect_refusal(lines(fit_gr(x, 3)), "argument", "another quantity")
})

test_that("coastlines follow a map across the date line", {
  skip_if_not_installed("maps")
  # The Chatham Islands lie at 176.5 degrees west, 44 degrees south.
  east <- coast_lines(c(182, 185), c(-45, -43))
  expect_within(mean(east$x, na.rm = TRUE), 183.5, 0.3)
  expect_equal(coast_lines(c(-178, -175), c(-45, -43))$x, east$x - 360)
  expect_length(coast_lines(c(-40, -39), c(20, 21))$x, 0)
  expect_length(marks_of(sheet_of(large, "map"), "lines"), 1)
  expect_length(marks_of(sheet_of(large, "map", coast = FALSE), "lines"), 0)
})

test_that("a map gives the largest clusters their own colours", {
  events <- large[1:7, ]
  events$cluster <- c(5, 9, 9, 2, 9, 2, NA)
  sheet <- sheet_of(events, "map")
  legend <- find_mark(sheet, "legend")
  expect_equal(legend$labels, c("Cluster 9", "Cluster 2", "Single events"))
  for (mark in marks_of(sheet, "points")[1:3]) {
    rows <- list(c(2, 3, 5), c(4, 6), c(1, 7))[[match(mark$col, legend$col)]]
    expect_equal(mark$y, events$latitude[rows])
  }
})
