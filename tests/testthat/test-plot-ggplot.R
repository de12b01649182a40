skip_if_not_installed("ggplot2")
omori <- fit_omori(miyagi2003, mc = 2.5, start = 0.01)

layers_of <- function(...) {
  plot <- ggplot2::autoplot(...)
  layers <- ggplot2::ggplot_build(plot)$data
  names(layers) <- vapply(plot$layers, function(x) class(x$geom)[1], "")
  layers
}

test_that("the rate is drawn from the Omori formula", {
  line <- layers_of(omori)$GeomLine
  rate <- with(as.list(coef(omori)), K / (10^line$x + c)^p)
  expect_equal(10^line$y, rate)
})

test_that("counts in transformed time end at the number of events", {
  steps <- layers_of(fit_etas(miyagi2003, 2.5, 0.01), "transformed")$GeomStep
  expect_equal(steps$y, 1:536)
  expect_within(max(steps$x), 536, 3)
})

test_that("magnitudes are drawn with their counts and Mc", {
  known <- sum(!is.na(miyagi2003$magnitude))
  for (result in list(fit_gr(miyagi2003, 2.5), estimate_mc(miyagi2003))) {
    layers <- layers_of(result)
    expect_equal(10^max(layers$GeomPoint$y), known)
    expect_equal(layers$GeomVline$xintercept, result$mc)
  }
})

test_that("other results are drawn from their own numbers", {
  outlook <- forecast(rj_model(7))
  expect_equal(
    sort(layers_of(outlook)$GeomPoint$y), sort(100 * outlook$probability)
  )
  expect_equal(
    sort(10^layers_of(outlook, "number")$GeomPoint$y), sort(outlook$expected)
  )
  series <- b_series(miyagi2003, mc = 2.5, size = 100)
  expect_equal(layers_of(series)$GeomLine$y, series$b)
  tests <- residual_tests(omori)
  expect_equal(layers_of(tests)$GeomStep$y, tests$moving_count$counts$score)
  daily <- c(310, 97, 64, 41, 30, 29)
  expect_equal(10^layers_of(fit_omori_counts(daily))$GeomPoint$y, daily)
})

test_that("each panel of a catalogue is drawn", {
  x <- japan_jma[1:200, ]
  expect_equal(sort(layers_of(x)$GeomPoint$y), sort(x$magnitude))
  expect_equal(max(layers_of(x, "cumulative")$GeomStep$y), 200)
  expect_equal(sort(layers_of(x, "map")$GeomPoint$y), sort(x$latitude))
  expect_equal(sum(layers_of(x, "depth")$GeomRect$xmax), 200)
  expect_refusal(ggplot2::autoplot(x, "globe"), "argument")
})
