test_that("JMA records follow their specification", {
  expect_doubt(x <- read_catalog(fixture_path("jma.txt")), "event_type")
  expect_identical(x$time, utc(
    "2010-04-13 03:04:05.25", "2010-04-14 23:59:05", "2010-04-25 12:00:00",
    "2010-04-25 15:00:00"
  ))
  expect_equal(x$magnitude, c(4.5, -1.3, NA, -0.4))
  expect_equal(x$latitude, c(35.25, 35.5, -0.5, 36))
  expect_equal(x$longitude, c(139.5, 140.75, -72.25, 140))
  expect_equal(x$depth, c(12.34, 10, 600, 0.5))
  expect_equal(x$magnitude_type, c("MV", "Mv", NA, "Mv"))
  lines <- readLines(fixture_path("jma.txt"))
  expect_refusal(read_content(sub("45V", "4xV", lines)), "row", "line 1")
  expect_refusal(read_content(charToRaw(substr(lines[1], 1, 60))), "truncated")
  expect_identical(quietly(read_content(gsub(" ", "\u00a0", lines))), x)
  cut <- head(bytes_of(fixture_path("jma.txt")), -44)
  expect_refusal(read_content(cut), "truncated", "line 4")
})

test_that("NDK gives the hypocentre and the moment magnitude", {
  x <- expect_silent(read_catalog(fixture_path("ndk.txt")))
  expect_identical(x$time[1], utc("2010-04-13 03:04:05.2"))
  expect_equal(as.list(x)[3:5], as.list(three_events())[3:5])
  expect_equal(x$magnitude, (log10(c(1e16, 2.5e18, 5.312e22)) - 9.1) / 1.5)
  expect_equal(x$id[1], "C201000000001A")
  expect_equal(
    c(x$centroid_longitude[1], x$centroid_depth[1], x$strike[1]),
    c(-117.1, 12, 270)
  )
})

test_that("a lost NDK line costs one event", {
  lines <- readLines(fixture_path("ndk.txt"))
  for (lost in 6:10) {
    expect_refusal(read_content(lines[-lost]), "row", "line 6")
    x <- quietly(read_content(lines[-lost], bad_rows = "skip"))
    expect_equal(x$depth, c(8, 0))
  }
  expect_refusal(read_content(lines[1:13]), "truncated", "line 11")
})
