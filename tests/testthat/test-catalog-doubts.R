test_that("codes for an unknown magnitude become NA, in any row order", {
  x <- data.frame(time = 4:1, mag = c(3, -9.9, 99, 9.5))
  expect_doubt(catalog <- as_catalog(x), "placeholder", "2 magnitudes")
  expect_equal(catalog$magnitude, c(9.5, NA, NA, 3))
  expect_doubt(magnitude <- magnitude_column(x["mag"]), "placeholder")
  expect_equal(magnitude, c(3, NA, NA, 9.5))
  laboratory <- data.frame(time = 1:3, mag = c(-9, -8.7, -7.2))
  expect_equal(expect_silent(as_catalog(laboratory))$magnitude, laboratory$mag)
})

test_that("a pile of zeros warns, and a natural share does not", {
  withr::local_seed(1)
  for (bin in c(0.01, 0.1, 0.5, 1)) {
    for (n in c(30, 3000)) {
      magnitude <- bin * floor(stats::rexp(n, log(10)) / bin)
      expect_null(zero_doubt(magnitude))
    }
  }
  piled <- data.frame(time = 1:6, mag = c(0, 0, 3.1, 3.2, 4, 0))
  expect_doubt(x <- as_catalog(piled), "placeholder", "3 magnitudes")
  expect_equal(x$magnitude, piled$mag)
  expect_doubt(magnitude_column(piled), "placeholder")
})

test_that("repeats, blasts and metres warn and are kept", {
  x <- as.data.frame(three_events())
  expect_doubt(twice <- as_catalog(x[c(1:3, 2), ]), "repeated", "row 3")
  expect_equal(nrow(twice), 4)
  expect_silent(as_catalog(x[c(1:3, 2), 1:2]))
  expect_doubt(as_catalog(cbind(x, id = c("a", "b", "a"))), "repeated")
  types <- c("earthquake", "quarry blast", "induced or triggered event")
  expect_doubt(
    as_catalog(cbind(x, type = types)), "event_type", "1 non-earthquake"
  )
  x$depth <- x$depth * 1000
  expect_doubt(metres <- as_catalog(x), "depth", "metres")
  expect_equal(metres$depth, x$depth)
  x$depth <- c(-1.5, -2, -999)
  expect_doubt(volcano <- as_catalog(x), "placeholder")
  expect_equal(volcano$depth, c(-1.5, -2, NA))
})

test_that("the data frames of SAPP and ETAS are taken as they are", {
  etas <- with(japan_jma, data.frame(
    date = factor(format(time, "%F")), time = factor(format(time, "%T")),
    long = longitude, lat = latitude, mag = magnitude, depth = -depth
  ))
  expect_message(x <- as_catalog(etas), "sign")
  expect_identical(x, japan_jma)
  skip_if_not_installed("SAPP")
  data <- new.env()
  utils::data("main2003JUL26", package = "SAPP", envir = data)
  expect_doubt(
    x <- suppressMessages(as_catalog(data$main2003JUL26)), "placeholder", "355"
  )
  expect_equal(as.list(x)[c(1, 3:5)], as.list(miyagi2003)[c(1, 3:5)])
})
