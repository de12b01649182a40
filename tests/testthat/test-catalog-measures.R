measure <- function(name, ...) {
  x <- stats::setNames(data.frame(seq_along(c(...)), c(...)), c("time", name))
  as_catalog(x)[[match_names(name)$role]]
}

test_that("numbers are read with their units and marks", {
  expect_equal(
    measure("mag", "4,5", "M4.5", "4.5 ML", "\uff14.\uff15", "n/a", "-.-"),
    c(4.5, 4.5, 4.5, 4.5, NA, NA)
  )
  expect_equal(
    measure("lat", "35.5 S", "S35.5", "-35\u00b030'", "35 29 60 S"),
    rep(-35.5, 4)
  )
  expect_equal(measure("Lon (W)", 117.5), -117.5)
  expect_equal(measure("depth", "8 km", "8000 m"), c(8, 8))
  expect_equal(measure("depth_m", "12,000.0", "12 000", "12.000,0"), rep(12, 3))
  expect_equal(
    read_content(c("time,mag,depth (m)", "1,4.5,\"12,000\""))$depth, 12
  )
  expect_refusal(measure("lat", "35.5 E"), "column", "row 1")
})

test_that("columns named by scale give Mw, then Ms, then the first", {
  x <- data.frame(time = 1:4, ML = c(3, 4, 5, NA), Ms = c(0, 4.2, 5.2, NA))
  x$Mw <- c(NA, -9.9, 5.4, NA)
  expect_message(chosen <- as_catalog(x), "2 events")
  expect_equal(chosen$magnitude, c(3, 4.2, 5.4, NA))
  expect_equal(chosen$magnitude_type, c("ML", "Ms", "Mw", NA))
  expect_equal(as_catalog(x, c(magnitude = "ML"))$magnitude, x$ML)
  expect_refusal(magnitude_column(data.frame(M0 = 1e17)), "column")
})
