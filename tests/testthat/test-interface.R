test_that("the exports and their arguments stay as they are", {
  usage <- function(name) {
    arguments <- formals(get(name, asNamespace("aftershock")))
    defaults <- vapply(arguments, deparse1, "")
    text <- paste0(
      names(arguments), ifelse(nzchar(defaults), " = ", ""), defaults
    )
    paste0(name, "(", toString(text), ")")
  }
  methods <- getNamespaceInfo("aftershock", "S3methods")
  names <- c(
    getNamespaceExports("aftershock"), paste0(methods[, 1], ".", methods[, 2])
  )
  usages <- vapply(sort(unique(names), method = "radix"), usage, "")
  expect_snapshot(writeLines(usages))
})

test_that("tibbles, data tables and pipes give the same results", {
  skip_if_not_installed("tibble")
  skip_if_not_installed("data.table")
  plain <- as.data.frame(miyagi2003)
  for (x in list(tibble::as_tibble(plain), data.table::as.data.table(plain))) {
    for (fitter in list(fit_omori, fit_etas, fit_gr)) {
      expect_equal(
        x |> fitter(mc = 2.5) |> coef(), coef(fitter(miyagi2003, 2.5))
      )
    }
    expect_equal(estimate_mc(x)$mc, estimate_mc(miyagi2003)$mc)
    expect_equal(
      decluster(x, mc = 3)$cluster, decluster(miyagi2003, mc = 3)$cluster
    )
  }
})

test_that("the citation names the installed version", {
  text <- paste(format(utils::citation("aftershock")), collapse = " ")
  expect_match(text, format(utils::packageVersion("aftershock")), fixed = TRUE)
})
