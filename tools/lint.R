# Lints every R file, tests and scripts included.

# lintr looks the helpers of tests and scripts up on the search path.
library(testthat)
library(aftershock)
helpers <- new.env(parent = asNamespace("aftershock"))
invisible(source_test_helpers("tests/testthat", env = helpers))
source("inst/bench/timing.R", helpers)
source("inst/validation/study.R", helpers)
source("inst/validation/csep-model.R", helpers)
attach(helpers, warn.conflicts = FALSE)

files <- list.files(
  c("R", "tests", "tools", "inst", "data-raw", "vignettes"),
  pattern = "[.](R|Rmd)$", recursive = TRUE, full.names = TRUE
)
cores <- if (.Platform$OS.type == "unix") 2 else 1
found <- unlist(parallel::mclapply(files, mc.cores = cores, function(file) {
  with(as.data.frame(lintr::lint(file)), sprintf(
    "%s:%d: [%s] %s", file, line_number, linter, message
  ))
}))
source("tools/cycles.R")

# A second definition of a name would replace the first in silence.
defined <- unlist(lapply(list.files("R", full.names = TRUE), function(file) {
  assignments <- Filter(function(x) rlang::is_call(x, "<-"), parse(file))
  vapply(assignments, function(x) deparse(x[[2]]), "")
}))
twice <- sprintf("R/ defines %s twice", unique(defined[duplicated(defined)]))

found <- c(found, twice, layout_faults())
writeLines(as.character(found))
quit(status = as.integer(length(found) > 0))
