test_that("a search of the help finds the terms that students look for", {
  skip_on_cran()
  lib <- dirname(system.file(package = "aftershock"))
  skip_if_not(
    file.exists(system.file("Meta", "hsearch.rds", package = "aftershock")),
    "The help pages are not installed"
  )
  pages <- c(
    "Bath" = "cluster_summary", "Omori-Utsu" = "fit_omori",
    "modified Omori" = "fit_omori", "frequency-magnitude" = "fit_gr",
    "b-value" = "fit_gr", "conditional intensity" = "fit_etas",
    "inter-event time" = "event_intervals",
    "confidence interval" = "quake_time_fit",
    "prediction interval" = "forecast.quake_catalog",
    "credible interval" = "sample_posterior",
    "maximum likelihood" = "fit_omori", "Mc" = "estimate_mc",
    "declustering" = "decluster", "CSEP" = "csep_tests",
    "AIC" = "compare_models"
  )
  for (term in names(pages)) {
    found <- utils::help.search(
      term,
      package = "aftershock", lib.loc = lib, agrep = FALSE, types = "help"
    )
    expect_true(pages[[term]] %in% found$matches$Name, label = term)
  }
})

test_that("?miyagi2003 quotes the b-values of its data", {
  b_from <- function(mc, start) {
    round(coef(fit_gr(miyagi2003, mc = mc, start = start))[["b"]], 2)
  }
  expect_equal(b_from(2.5, 0.01), 0.86)
  expect_equal(b_from(2.5, 0.5), 0.97)
  expect_equal(b_from(3, 0.02), 1)
})
