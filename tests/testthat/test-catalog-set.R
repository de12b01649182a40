sparse_set <- function() {
  simulate(omori_model(0.3, 0.05, 1.1, mc = 3), 20, seed = 1, end = 10)
}

test_that("a set knows its size and window, empty members included", {
  x <- sparse_set()
  expect_equal(attr(x, "set"), list(size = 20, start = 0, end = 10))
  n_empty <- 20 - length(unique(x$sim))
  expect_gt(n_empty, 0)
  expect_output(print(x), paste(n_empty, "without events"))
  expect_equal(attr(x[x$magnitude > 3.3, ], "set")$size, 20)
  expect_equal(attr(x[x$sim == x$sim[1], ], "set")$size, 1)
  held <- c(c = 0.05, p = 1.1)
  table <- without_doubts(fit_many(x, fit_omori, 3, fixed = held, by = "sim"))
  expect_equal(table$sequence, as.character(1:20))
})

test_that("several catalogues are not fitted or scored as one", {
  model <- omori_model(30, 0.05, 1.1, mc = 3)
  x <- simulate(model, 3, seed = 1, end = 10)
  csep <- as.data.frame(x)
  names(csep)[names(csep) == "sim"] <- "catalog_id"
  for (set in list(x, csep)) {
    for (call in list(fit_omori, fit_etas, poisson_tests, analyse_sequence)) {
      expect_refusal(call(set, mc = 3), "set", "3 catalogues")
    }
    expect_refusal(number_test(forecast(model), set), "set")
    expect_doubt(fit_gr(set, 3), "set", "pooled")
  }
  expect_equal(nobs(fit_omori(x[x$sim == 2, ], 3)), sum(x$sim == 2))
})
