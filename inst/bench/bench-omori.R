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
