parsed <- function(...) .Call(C_parse_numbers, c(...))

# The expected values are exact in binary, so they owe nothing to R's parser.
test_that("a number is read as the nearest double, and a tie as the even one", {
  expect_identical(
    parsed("9007199254740993", "9007199254740995", "9007199254740993.0001"),
    2^53 + c(0, 4, 2)
  )
  tie <- "1.00000000000000011102230246251565404236316680908203125"
  far <- paste0(tie, strrep("0", 2000), c("", "1"))
  expect_identical(parsed(tie, far), 1 + c(0, 0, 2^-52))
  expect_identical(
    parsed("0.1", "1e23", "-.75E+2", "5."),
    c(3602879701896397 / 2^55, 5960464477539062 * 2^24, -75, 5)
  )
  expect_identical(parsed(paste0("0.", strrep("0", 999), "25e1000")), 2.5)
})

test_that("the ends of the range are read, and what lies beyond is not", {
  expect_identical(
    parsed("1.7976931348623157e308", "2.2250738585072014e-308", "1e-400"),
    c(.Machine$double.xmax, .Machine$double.xmin, 0)
  )
  expect_identical(parsed("4.9e-324"), .Machine$double.xmin * 2^-52)
  expect_identical(parsed("1.8e308", "1e", "0x10", "1.2.3"), rep(NA_real_, 4))
})

test_that("any double is written and read back unchanged", {
  withr::local_seed(1)
  bits <- readBin(as.raw(sample(0:255, 8e4, TRUE)), "double", 1e4)
  x <- c(bits[is.finite(bits)], stats::rnorm(1e4), round(stats::rnorm(1e3), 5))
  expect_identical(parsed(format_exactly(x)), x)
  expect_identical(parsed(with_decimal_point(sprintf("%.17g", x))), x)
})
