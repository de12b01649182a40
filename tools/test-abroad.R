# Settings that many users have and few developers do: a decimal comma, in R and
# in the C library, and a time zone far from UTC. `make test-abroad` adds the C
# locale. Sourced by tools/test-worker.R into the environment of the tests.

Sys.setenv(TZ = "Pacific/Chatham")

# testthat sets a decimal point as each test starts, so the comma comes after.
# Snapshots hold points, so their tests keep them.
test_that <- function(desc, code) {
  code <- substitute(code)
  if (!any(grepl("^expect_(snapshot|doppelganger)", all.names(code)))) {
    code <- bquote({
      stopifnot(local_decimal_comma())
      .(code)
    })
  }
  eval(bquote(testthat::test_that(.(desc), .(code))), parent.frame())
}

# The tests' own code makes its inputs with decimal points, as agencies do.
at_home <- function(f) {
  force(f)
  function(...) {
    arguments <- list(...)
    with_decimal_point(do.call(f, arguments, quote = TRUE))
  }
}

paste <- at_home(base::paste)
paste0 <- at_home(base::paste0)
format <- at_home(base::format)
sprintf <- at_home(base::sprintf)
as.POSIXct <- at_home(base::as.POSIXct) # nolint: object_name_linter.

# Prints and messages follow the user's decimal mark, so they are matched with
# either mark. Values and files must not change, and get no such allowance.
either_mark <- function(pattern, fixed = FALSE) {
  if (!is.character(pattern)) {
    return(pattern)
  }
  if (fixed) {
    pattern <- gsub("([][(){}.*+?^$|\\\\])", "\\\\\\1", pattern)
  }
  pattern <- gsub("(?<=\\d)(\\\\[.]|\\[[.]\\])", "[.,]", pattern, perl = TRUE)
  gsub("(?<=\\d),(?=\\d{3}| )", "[,; ]", pattern, perl = TRUE)
}

with_either_mark <- function(expect) {
  force(expect)
  function(object, regexp = NULL, ..., fixed = FALSE) {
    expect({{ object }}, either_mark(regexp, fixed), ...)
  }
}

expect_error <- with_either_mark(testthat::expect_error)
expect_warning <- with_either_mark(testthat::expect_warning)
expect_message <- with_either_mark(testthat::expect_message)
expect_output <- with_either_mark(testthat::expect_output)
expect_match <- with_either_mark(testthat::expect_match)
