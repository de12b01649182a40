test_that("a catalogue survives subsetting and binding", {
  x <- tangshan1976
  expect_s3_class(x[1:3, ], "quake_catalog")
  expect_s3_class(subset(x, magnitude > 6), "quake_catalog")
  expect_equal(class(x[c("latitude", "longitude")]), "data.frame")
  expect_identical(rbind(x[201:455, ], x[1:200, ]), x)
  expect_equal(sum(is.na(rbind(x, miyagi2003)$depth)), 455)
  expect_refusal(rbind(x, japan_jma), "time", "bind")
})

test_that("a catalogue survives dplyr", {
  skip_if_not_installed("dplyr")
  x <- tangshan1976 |>
    dplyr::filter(magnitude >= 4.5) |>
    dplyr::mutate(north = latitude > 39.6) |>
    dplyr::arrange(magnitude) |>
    dplyr::select(time, magnitude, north)
  expect_s3_class(x, "quake_catalog")
  fitted <- function(x) coef(without_doubts(fit_etas(x, 4.5, 0, 4018)))
  expect_equal(fitted(x), fitted(tangshan1976))
})

test_that("the bundled catalogues are as documented", {
  expect_equal(dim(miyagi2003), c(2305, 5))
  expect_equal(sum(is.na(miyagi2003$magnitude)), 355)
  expect_equal(range(tangshan1976$magnitude), c(4, 7.9))
  expect_equal(japan_jma$time[1], as.POSIXct("1926-01-08", tz = "UTC"))
  expect_equal(range(miyagi2003$depth, japan_jma$depth), c(0, 100))
})
