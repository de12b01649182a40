test_that("each panel shows the catalogue's data", {
  x <- three_events()
  series <- function(which) drawn_series(plot(x, which))[[2]]
  expect_equal(
    series("magnitude"), list(x = as.double(x$time[-2]), y = c(4.5, 6.1))
  )
  expect_equal(series("cumulative")$y, 0:3)
  expect_equal(series("map"), list(x = x$longitude, y = x$latitude))
  depths <- catalog_plot_data(miyagi2003)$depth
  expect_equal(sum(depths$count[depths$to <= 10]), sum(miyagi2003$depth < 10))
  expect_equal(sum(depths$count), 2305)
})

test_that("a map is whole across the date line", {
  expect_equal(unwrap_longitudes(c(179, -179, 181.5)), c(179, 181, 181.5))
  expect_equal(unwrap_longitudes(c(-1, 359.5, 2)), c(-1, -0.5, 2))
})

test_that("the panels follow the data, and par() is restored", {
  panels <- function(...) sum(names(drawn(plot(...))) == "C_plot_new")
  expect_equal(panels(japan_jma, col = "red", main = "Japan"), 4)
  expect_equal(panels(three_events()[1, ]), 4)
  expect_equal(panels(tangshan1976), 3)
  expect_equal(panels(as_catalog(1:3)), 1)
  expect_refusal(plot(tangshan1976, "depth"), "column", "depth")
  expect_refusal(plot(tangshan1976[0, ]), "no_events")
  drawn({
    before <- graphics::par(c("mfrow", "mar", "cex"))
    plot(miyagi2003)
    expect_equal(graphics::par(names(before)), before)
  })
})
