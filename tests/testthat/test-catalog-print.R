test_that("prints and summaries are compact", {
  x <- read_catalog(fixture_path("comcat.csv"))
  x$event_type[2] <- "quarry blast"
  x$magnitude_type[3] <- "mw"
  expect_snapshot({
    x
    summary(x)
    miyagi2003
    print(japan_jma, n = 2)
    three_events()[0, ]
  })
  expect_equal(summary(x)$magnitude_types, c(ml = 1, mw = 1))
  expect_equal(summary(x)$ranges["depth", "median"], 8)
})

test_that("an edited catalogue still prints, within the console", {
  x <- three_events()
  x$long <- strrep("\u80fd\n", 99)
  x$list <- list(1, 2:3, NULL)
  x$matrix <- diag(3)
  lines <- utils::capture.output(print(x[c(1:3, NA), ]), summary(x))
  expect_lte(max(nchar(lines, "width")), 80)
  x$time <- NULL
  expect_output(print(x), "magnitude")
})
