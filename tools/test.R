# Runs the tests against the installed package.
# Usage: Rscript tools/test.R [pattern of test file names]

pattern <- commandArgs(trailingOnly = TRUE)
Sys.setenv(NOT_CRAN = "true")
results <- as.data.frame(testthat::test_dir(
  "tests/testthat",
  filter = if (length(pattern) > 0) pattern,
  package = "aftershock", load_package = "installed",
  reporter = "summary", stop_on_failure = FALSE
))
# A warning that no test expected counts as a failure.
failed <- sum(results$failed, results$error, results$warning)
cat(sprintf(
  "%d passed, %d failed, %d skipped\n",
  sum(results$passed), failed, sum(results$skipped)
))
quit(status = as.integer(failed > 0))
