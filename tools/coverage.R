# The share of lines that the tests run, in R and in C. Fails under 90%.

Sys.setenv(NOT_CRAN = "true")
lines <- covr::tally_coverage(covr::package_coverage(), by = "line")
share <- tapply(lines$value > 0, dirname(lines$filename), mean)
writeLines(sprintf("%s/: %.1f%%", names(share), 100 * share))
quit(status = as.integer(any(share < 0.9)))
