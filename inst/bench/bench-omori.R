# The whole Omori fit, with standard errors, beside SAPP's from good starts.

source(system.file("bench", "timing.R", package = "aftershock"))
describe_machine()

compare <- function(work, x, mc, start, end, init, times) {
  known <- as.data.frame(x)[!is.na(x$magnitude), ]
  peer <- timed(times = times, function() {
    SAPP::momori(known$time, known$magnitude, mc, start, end, c(0, init))$param
  })
  ours <- function() fit_omori(x, mc, start, end)
  check_same_maximum(
    ours(), stats::setNames(unlist(peer$value)[2:4], c("K", "c", "p"))
  )
  report(work, median_time(ours, 15), peer$time, "SAPP")
}

compare(
  "Omori fit, Miyagi", miyagi2003, 2.5, 0.01, 18.68, c(90, 0.05, 1.02), 15
)
x <- simulate(
  omori_model(13000, 0.05, 1.1, mc = 0),
  seed = 1, end = 365
)[1:1e5, ]
compare(
  "Omori fit, 100,000 events", x, 0, 0, max(x$time), c(12000, 0.04, 1.08), 1
)

# Work that refits has no peer. AFTERSHOCK_BASELINE may name a library with an
# earlier version of this package, which is then timed in the same way.
refitting <- quote({
  source(system.file("bench", "timing.R", package = "aftershock"))
  options(cli.progress_show_after = Inf)
  fit <- fit_omori(miyagi2003, 2.5, 0.01, 18.68)
  c(
    "residual_tests()" = median_time(function() residual_tests(fit), 15),
    "residual_tests(nsim = 199)" =
      median_time(function() residual_tests(fit, nsim = 199, seed = 1)),
    "bootstrap()" = median_time(function() bootstrap(fit, seed = 1))
  )
})
ours <- eval(refitting)
baseline <- Sys.getenv("AFTERSHOCK_BASELINE")
if (nzchar(baseline)) {
  script <- tempfile(fileext = ".R")
  writeLines(deparse(call("dput", refitting)), script)
  libraries <- c(baseline, .libPaths())
  Sys.setenv(R_LIBS = paste(libraries, collapse = .Platform$path.sep))
  rscript <- file.path(R.home("bin"), "Rscript")
  earlier <- eval(str2expression(system2(rscript, script, stdout = TRUE)))
  for (work in names(ours)) {
    report(work, ours[[work]], earlier[[work]], "the baseline")
  }
} else {
  cat(sprintf("%s, Miyagi\n  aftershock %.3g s\n", names(ours), ours), sep = "")
}
