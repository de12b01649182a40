written <- function(x, ...) {
  file <- withr::local_tempfile(fileext = ".json")
  write_forecast(x, file, ...)
  with_decimal_point(jsonlite::read_json(file))
}

test_that("the file holds the forecast's own laws", {
  outlook <- forecast(omori_model(5, 0.05, 1.1, mc = 3), magnitude = 3:4)
  json <- written(outlook, origin = "2020-01-01")
  week <- json$forecast[[2]]
  expect_equal(week$label, "1 Week")
  expect_equal(week$timeStart, 1577836800000)
  expect_equal(week$timeEnd - week$timeStart, 7 * 86400000)
  mean <- 0.5 * kernel_area(0, 7, 0.05, 1.1)
  cell <- lapply(week$bins[[2]], unlist)
  fractiles <- unlist(json$fractileProbabilities)
  expect_equal(cell$fractileValues, qpois(fractiles, mean))
  expect_equal(cell$probability, 1 - exp(-mean), tolerance = 1e-3)
  expect_equal(
    c(cell$p95minimum, cell$median, cell$p95maximum),
    qpois(c(0.025, 0.5, 0.975), mean)
  )
  expect_equal(
    cell$barPercentages[1:3],
    round(100 * c(dpois(0:1, mean), sum(dpois(2:4, mean))))
  )
})

test_that("the file has the fields of the USGS's own", {
  outlook <- forecast(miyagi_with_dates(), 1, seed = 1)
  ours <- written(outlook)
  seen <- with(
    miyagi2003, sum(time > 0 & time <= 1 & magnitude >= 4, na.rm = TRUE)
  )
  expect_equal(ours$observations[[2]], list(magnitude = 4, count = seen))
  expect_relative(
    ours$forecast[[1]]$aboveMainshockMag$probability,
    outlook$probability_larger[1], 1e-3
  )
  theirs <- with_decimal_point(jsonlite::read_json(
    sample_path("usgs", "forecast_2019_example.json")
  ))
  fields <- function(x) {
    window <- x$forecast[[1]]
    lapply(list(
      x, x$model, x$observations[[1]], window, window$bins[[1]],
      window$aboveMainshockMag
    ), names)
  }
  expect_equal(fields(ours), fields(theirs))
  expect_equal(ours$fractileProbabilities, theirs$fractileProbabilities)
  expect_equal(ours$barLabels, theirs$barLabels)
})

test_that("what the format can't hold is refused", {
  outlook <- forecast(rj_model(6), to = 1)
  expect_refusal(written(outlook), "argument", "origin")
  expect_refusal(written(rbind(outlook, forecast(rj_model(7)))), "argument")
  expect_refusal(written(cars), "argument", "forecast")
})
