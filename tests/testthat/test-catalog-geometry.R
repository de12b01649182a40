test_that("great-circle distances agree with the angle between vectors", {
  withr::local_seed(1)
  lon <- matrix(stats::runif(200, -180, 360), 100)
  lat <- matrix(stats::runif(200, -90, 90), 100)
  unit <- function(i) {
    cbind(
      cospi(lat[, i] / 180) * cbind(
        cospi(lon[, i] / 180), sinpi(lon[, i] / 180)
      ), sinpi(lat[, i] / 180)
    )
  }
  expect_relative(
    great_circle_km(lon[, 1], lat[, 1], lon[, 2], lat[, 2]),
    6371 * acos(rowSums(unit(1) * unit(2))), 1e-10
  )
  expect_within(
    great_circle_km(
      c(179.5, 0, 10, 5), c(0, 89.5, 20, 5), c(-179.5, 180, -170, 5),
      c(0, 89.5, -20, 5)
    ),
    6371 * pi * c(1, 1, 180, 0) / 180, 1e-6
  )
})

test_that("polygons hold across the date line and around the poles", {
  grid <- expand.grid(lon = seq(-180, 175, 5), lat = seq(-85, 85, 5))
  inside <- function(lon, lat) {
    found <- in_polygon(grid$lon, grid$lat, list(lon = lon, lat = lat))
    expect_equal(
      in_polygon(
        grid$lon %% 360, grid$lat, list(lon = rev(lon), lat = rev(lat))
      ), found
    )
    found
  }
  with(grid, {
    fiji <- abs(lon) >= 170 & lat >= -25 & lat <= -10
    expect_equal(inside(c(170, -170, -170, 170), c(-25, -25, -10, -10)), fiji)
    expect_equal(
      inside(c(170, 190, 190, 170, 170), c(-25, -25, -10, -10, -25)), fiji
    )
    expect_equal(
      inside(c(-20, 0, 20, 0), c(0, 20, 0, -20)), abs(lon) + abs(lat) <= 20
    )
    expect_equal(inside(c(0, 120, -120), rep(70, 3)), lat >= 70)
    expect_equal(inside(seq(-180, 180, 90), rep(-70, 5)), lat <= -70)
    expect_equal(inside(c(-180, 180, 180, -180), c(60, 60, 90, 90)), lat >= 60)
  })
})

test_that("a polygon wider than half the globe selects its inside", {
  x <- data.frame(
    time = 0:4, magnitude = c(7, 5, 5, 5, 5), latitude = 0,
    longitude = c(10, -90, 90, 150, -170)
  )
  box <- cbind(c(-100, 100, 100, -100), c(-10, -10, 10, 10))
  inside <- function(...) {
    select_sequence(x, polygon = box, end = 9, ...)$longitude
  }
  expect_equal(inside(), c(10, -90, 90))
  expect_equal(inside(mainshock = 3), c(150, -170))
})

test_that("the summary of longitudes works across the date line", {
  x <- data.frame(
    time = 1:4, longitude = c(178, 179.5, -179, -178), latitude = 0
  )
  ranges <- summary(as_catalog(x))$ranges
  expect_equal(unname(unlist(ranges["longitude", 1:3])), c(178, -179.75, -178))
})
