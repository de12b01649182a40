skip_if_not_installed("readxl")

test_that("a workbook's first catalogue is read, or the sheet asked for", {
  file <- fixture_path("workbook.xlsx")
  expect_doubt(x <- read_catalog(file), "sheet", "One column")
  expect_identical(x, three_events())
  expect_identical(expect_silent(read_catalog(file, sheet = 3)), x)
  expect_refusal(read_catalog(file, sheet = "Faulty"), "row", "row 7")
  expect_refusal(read_catalog(file, sheet = 9), "argument", "sheet")
  expect_refusal(read_content(head(bytes_of(file), -50)), "truncated")
})

test_that("as_catalog() takes the dates and times that readxl gives", {
  x <- with_decimal_point(
    readxl::read_xlsx(fixture_path("workbook.xlsx"), 2, skip = 2)
  )
  expect_identical(as_catalog(x), three_events())
})

test_that("a sheet with a cell in the far corner is refused", {
  far <- zip_bytes(list(
    "xl/workbook.xml" = "<workbook/>",
    "xl/worksheets/sheet1.xml" = '<row r="1048576"><c r="XFD1048576"/></row>'
  ))
  expect_refusal(read_content(far), "limit", "cells")
})
