agency <- function(seconds, magnitude = 5, longitude = 10, ...) {
  data.frame(
    time = .POSIXct(1e9 + seconds, "UTC"), magnitude, longitude, latitude = 0,
    ...
  )
}

test_that("noisy copies of known events are each kept once", {
  withr::local_seed(1)
  n <- 3000
  truth <- agency(
    cumsum(runif(n, 60, 2e4)), 4 + rexp(n, 2.3), runif(n, 150, 210),
    id = as.character(seq_len(n))
  )
  copy <- function() {
    x <- truth[runif(n) < 0.7, ]
    transform(x,
      time = time + rnorm(nrow(x), 0, 2),
      magnitude = magnitude + rnorm(nrow(x), 0, 0.1),
      longitude = wrap_degrees(longitude + rnorm(nrow(x), 0, 0.1))
    )
  }
  lists <- list(a = copy(), b = copy(), c = copy())
  x <- merge_catalogs(lists)
  expect_equal(sort(x$id), sort(unique(unlist(lapply(lists, `[[`, "id")))))
  listed <- sapply(lists, function(one) x$id %in% one$id)
  expect_equal(x$source, names(lists)[max.col(listed, "first")])
  expect_equal(x$also_in %in% "b, c", rowSums(listed) == 3)
  expect_equal(x$time[x$source == "a"], sort(lists$a$time))
  again <- merge_catalogs(merge_catalogs(lists[1:2]), c = lists$c)
  expect_equal(again, x, ignore_attr = TRUE)
})

test_that("close events pair with their nearest, and doubts are reported", {
  x <- expect_silent(merge_catalogs(agency(c(0, 10)), agency(c(1, 9))))
  expect_equal(attr(x, "matches")$seconds, c(1, -1))

  expect_doubt(
    x <- merge_catalogs(agency(c(0, 10)), agency(4)), "match", "1 merged"
  )
  expect_equal(x$also_in, c("2", NA))
  expect_doubt(
    x <- merge_catalogs(agency(0), agency(20)), "match", "not merged"
  )
  expect_equal(nrow(x), 2)
  expect_equal(nrow(merge_catalogs(agency(0), agency(20), seconds = 30)), 1)
  expect_equal(nrow(merge_catalogs(agency(0), agency(0, longitude = 20))), 2)
})

test_that("missing values do not block a match, and no column is lost", {
  x <- merge_catalogs(
    local = agency(0, NA_real_, source = "net")[-(3:4)], world = agency(1, 6)
  )
  expect_equal(
    as.list(x[c("magnitude", "source", "source_original")]),
    list(magnitude = 6, source = "local", source_original = "net")
  )
  expect_equal(nrow(merge_catalogs(agency(1)[0, ], agency(1:2 * 99))), 2)
  expect_refusal(merge_catalogs(agency(0)), "argument", "two or more")
  expect_refusal(merge_catalogs(agency(0), miyagi2003), "time", "date-times")
  expect_refusal(merge_catalogs(agency(0), agency(1), km = 0), "argument", "km")
  crowd <- agency(numeric(4000), 1:4000 / 1000)
  expect_refusal(merge_catalogs(crowd, crowd), "limit", "seconds")
})
