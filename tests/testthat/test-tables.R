test_that("repeated rows are those that duplicated() finds", {
  withr::local_seed(1)
  x <- data.frame(
    a = sample(c(0.5, 1, NA), 200, TRUE), b = sample(c("x", "", NA), 200, TRUE),
    c = .POSIXct(sample(4, 200, TRUE), "UTC")
  )
  expect_identical(is_repeated_row(x), duplicated(x))
  expect_identical(is_repeated_row(x[0, ]), logical())
  expect_identical(first_equal_row(list(1 + c(0, 2^-52, 0))), c(1L, 2L, 1L))
})

test_that("tables are stacked by name, and keep their kinds of column", {
  day <- .POSIXct(86400, "UTC")
  first <- list(n = 1:2, seen = c(NA, NA), kind = factor(c("a", "b")))
  second <- list(kind = "c", n = 2.5, seen = day, extra = list(1:3))
  expect_identical(stack_tables(list(first, NULL, second)), list(
    n = c(1, 2, 2.5), seen = day[c(NA, NA, 1)], kind = c("a", "b", "c"),
    extra = list(NULL, NULL, 1:3)
  ))
  mixed <- list(list(day = as.Date("2020-01-02")), list(day = "soon"))
  expect_identical(stack_tables(mixed), list(day = c("2020-01-02", "soon")))
})
