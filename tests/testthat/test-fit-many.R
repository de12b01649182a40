test_that("each row is that sequence's fit", {
  table <- fit_many(ranalli_time_counts, fit_omori_counts, by = "sequence")
  known <- read_fixture("ranalli_recomputed.csv")
  expect_equal(table$sequence, known$sequence)
  expect_relative(table$p, known$ml_exact_beta, 1e-6)
  expect_equal(table$p_se[2]^2, vcov(attr(table, "fits")[[2]])["p", "p"])
})

test_that("a failure is reported with its cause, and the rest go on", {
  sets <- list(miyagi = miyagi2003, miyagi2003[1:3, ])
  expect_doubt(
    table <- fit_many(sets, fit_omori, mc = 2.5), "doubtful", "1 failed"
  )
  expect_equal(table$nobs, c(552, NA))
  expect_match(table$note[2], "^Too few events.*at least 6.$")
  expect_null(attr(table, "fits")[["2"]])
  expect_refusal(fit_many(sets, fit_omori, mc = 9), "refits", "above every")
  expect_refusal(fit_many(miyagi2003, fit_omori), "argument", "by")
})

test_that("a random fitter draws anew, as set.seed() says, under any plan", {
  fitter <- function(n) aftershock::fit_gr(aftershock::rgr(n, 1, 2), 2)
  run <- function() fit_many(list(100, 100, 100), fitter)$b
  first <- withr::with_seed(1, c(run(), run()))
  expect_equal(anyDuplicated(first), 0)
  skip_if_not_installed("future")
  skip_on_cran()
  local_plan("multisession", workers = 2)
  expect_equal(withr::with_seed(1, run()), first[1:3])
})
