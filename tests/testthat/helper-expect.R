# Every element is within `tolerance`, whereas expect_equal() averages.
expect_within <- function(actual, expected, tolerance) {
  expect_length(actual, length(expected))
  expect_lte(max(abs(unname(actual) - unname(expected))), tolerance)
}

expect_relative <- function(actual, expected, tolerance) {
  expect_length(actual, length(expected))
  error <- abs(actual - expected) / pmax(abs(expected), 1e-300)
  expect_lte(max(error), tolerance)
}

expect_refusal <- function(code, kind, pattern = NULL) {
  expect_error(code, pattern, class = paste0("aftershock_error_", kind))
}

expect_doubt <- function(code, kind, pattern = NULL) {
  expect_warning(code, pattern, class = paste0("aftershock_warning_", kind))
}

without_doubts <- function(code) {
  suppressWarnings(code, classes = "aftershock_warning")
}

# Mutes the warnings of the given kinds alone.
despite <- function(code, kinds) {
  suppressWarnings(code, classes = paste0("aftershock_warning_", kinds))
}

# For fits that knowingly take an incomplete catalogue as complete.
despite_gaps <- function(code) {
  despite(code, c("incomplete", "coverage"))
}

finding <- function(analysis, topic) {
  analysis$findings$finding[analysis$findings$topic == topic]
}

read_fixture <- function(name) {
  utils::read.csv(test_path("fixtures", name))
}

# A file of other projects' data, which is not part of the package.
sample_path <- function(...) {
  folder <- Sys.getenv("AFTERSHOCK_SAMPLES")
  skip_if(folder == "", "AFTERSHOCK_SAMPLES is not set")
  file.path(folder, ...)
}

# What `code` draws: the arguments of each graphics call, named by the call.
drawn <- function(code) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  grDevices::dev.control("enable")
  force(code)
  calls <- lapply(grDevices::recordPlot()[[1]], function(x) as.list(x[[2]]))
  names(calls) <- vapply(calls, function(x) c(as.list(x[[1]])$name, "")[1], "")
  lapply(calls, `[`, -1)
}

# The x and y of each set of points or lines that `code` draws.
drawn_series <- function(code) {
  calls <- drawn(code)
  unname(lapply(calls[names(calls) == "C_plotXY"], function(x) x[[1]][1:2]))
}

local_plan <- function(strategy, ..., envir = parent.frame()) {
  skip_on_cran()
  skip_if_not_installed("future")
  previous <- future::plan()
  withr::defer(future::plan(previous), envir)
  # With a decimal comma, future cannot choose a port for its workers.
  with_decimal_point(future::plan(strategy, ...))
}
