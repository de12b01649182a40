# `make test-abroad` runs every test under such settings. These are quick.

test_that("a decimal comma changes no written file, and no file that is read", {
  x <- three_events()
  x$longitude <- x$longitude + pi / 1000
  path <- withr::local_tempfile()
  write_all <- function() {
    formats <- c("csv", "fdsn", "zmap", "csep", "quakeml")
    lapply(formats, function(format) {
      write_catalog(x, path, format)
      readLines(path)
    })
  }
  read_all <- function() {
    list(
      read_content(three_lines),
      as_catalog("25.03.2010 01:02:03.25", time_format = "%d.%m.%Y %H:%M:%S"),
      read_content("[{\"time\": 0.25, \"mag\": 4.5}]"),
      jma_degrees("35", "1530")
    )
  }
  expected <- with_decimal_point(list(write_all(), read_all()))
  local_decimal_comma()
  expect_identical(list(write_all(), read_all()), expected)
})

test_that("a forecast made with a decimal point is scored with a comma", {
  outlook <- with_decimal_point(forecast(rj_model(6.2), 0.5, 1.5, c(3.5, 4.5)))
  expected <- number_test(outlook, c(5, 1))$scores
  local_decimal_comma()
  expect_identical(number_test(outlook, c(5, 1))$scores, expected)
})

test_that("tables of magnitudes are read whatever mark names their classes", {
  magnitude <- miyagi2003$magnitude
  expected <- coef(fit_gr(magnitude, 2.5))
  local_decimal_comma()
  expect_equal(coef(fit_gr(table(magnitude), 2.5)), expected)
})

test_that("prints follow the decimal mark, and stay unambiguous", {
  local_decimal_comma()
  expect_equal(format_whole(12345), "12 345")
  expect_equal(format_window(list(start = 0.5, end = 2)), "(0,5; 2] days")
  expect_equal(format_as_code(0.5), "0.5")
  expect_no_warning(utils::capture.output(print(miyagi2003)))
  skip_on_cran()
  for (result in c(example_fits(), example_results())) {
    expect_no_warning(utils::capture.output(print(result), summary(result)))
  }
})

test_that("units in other scripts are read in the C locale", {
  withr::local_locale(c(LC_CTYPE = "C"))
  expect_equal(expect_silent(in_kilometres(2500, "\u043c")), 2.5)
  expect_equal(expect_silent(in_kilometres(2500, "m")), 2.5)
})

test_that("the session's time zone changes no time", {
  text <- "2010-04-04 02:50:00.5"
  withr::local_timezone("Pacific/Chatham")
  x <- as_catalog(text)
  expect_identical(as.double(x$time), 1270349400.5)
  expect_equal(format_iso(x$time, 1, " "), text)
})
