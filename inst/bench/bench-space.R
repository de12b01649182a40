# The space-time fit beside ETAS::etas(), and its forecasts beside SAPP. The
# peers take some minutes.

source("inst/bench/timing.R")
describe_machine()
options(aftershock.threads = 1, cli.progress_show_after = Inf)

quietly <- function(code) {
  utils::capture.output(value <- suppressWarnings(suppressMessages(code)))
  value
}
seconds <- function(code) system.time(code)[["elapsed"]]

# Both fit the peer's own flat coordinates, with its floor on the bandwidth. The
# peer starts from its help page's values for Iran, and at the answer for Italy.
# We get no starting values.
beside_peer <- function(name, catalog, start_values, floor) {
  peer <- seconds(
    theirs <- quietly(ETAS::etas(catalog, start_values, verbose = FALSE))
  )
  events <- catalog$revents
  x <- data.frame(
    time = events[, 1], x = events[, 2], y = events[, 3],
    magnitude = events[, 4] + catalog$mag.threshold
  )
  ours <- timed(function() {
    quietly(fit_space_etas(
      x, catalog$mag.threshold, catalog$rtperiod[1] - 1e-9, catalog$rtperiod[2],
      catalog$rpoly,
      bandwidth = floor, coordinates = c("x", "y")
    ))
  })
  report(name, ours$time, peer, "ETAS::etas()")
  gap <- ours$value$loglik - theirs$opt$loglik
  cat(sprintf("  (the log-likelihoods differ by %.1e)\n", gap))
  stopifnot(abs(gap) < 0.05)
  peer
}

iran <- beside_peer("Iran, 377 events", quietly(ETAS::catalog(
  ETAS::iran.quakes,
  time.begin = "1973/01/01", study.start = "1986/01/01",
  study.end = "2016/01/01", lat.range = c(26, 40), long.range = c(44, 63),
  mag.threshold = 5, roundoff = FALSE
)), c(0.46, 0.23, 0.022, 2.8, 1.12, 0.012, 2.4, 0.35), 0.05)
invisible(beside_peer(
  "Italy, 2,158 events",
  quietly(ETAS::catalog(ETAS::italy.quakes, dist.unit = "km", roundoff = FALSE)),
  c(1, 0.2115, 0.0123, 1.56, 1.169, 1.318, 1.889, 0.912), 0.05 * 6371.3 * pi / 180
))

samples <- function(...) file.path(Sys.getenv("AFTERSHOCK_SAMPLES"), ...)
horus <- samples("catalogs", "large", "horus_italy_1960_2019.csv.gz")
if (file.exists(horus)) {
  options(aftershock.threads = 2)
  x <- quietly(read_catalog(horus))
  x <- x[x$time >= "2005-04-16" & x$magnitude >= 1.5, ]
  # The largest tenth of the events covers the same region and years.
  mc <- stats::quantile(x$magnitude, 0.9, names = FALSE, type = 1)
  tenth <- seconds(quietly(fit_space_etas(x[x$magnitude >= mc, ], mc)))
  invisible(gc(reset = TRUE))
  all <- seconds(quietly(fit_space_etas(x, 1.5)))
  report(paste(nrow(x), "HORUS events, two threads"), all, iran, "Iran by ETAS")
  cat(sprintf(
    "  (%.0f MB at most; %.1f times the time of a tenth of the events)\n",
    sum(gc()[, 6]), all / tenth
  ))

  options(aftershock.threads = 1)
  benchmark <- function(name) samples("space-time", "earthquakenpp", name)
  x <- quietly(read_catalog(benchmark("ComCat.csv.gz")))
  x <- x[x$magnitude >= 2.45, ][1:70000, ]
  fit <- quietly(fit_space_etas(
    x, 2.45, "1981-01-01",
    polygon = utils::read.csv(benchmark("ComCat_polygon.csv")), taper = TRUE
  ))
  day <- as.double(max(x$time) - min(x$time), units = "days")
  jma <- as.double(japan_jma$time - japan_jma$time[1], units = "days")
  report(
    "10,000 one-day catalogues for California, after 70,000 events",
    median_time(function() quietly(forecast(fit, to = day + 1, nsim = 10000))),
    seconds(quietly(SAPP::etasap(
      jma, japan_jma$magnitude,
      threshold = 4.5, reference = 4.5, parami = c(0.1, 0.02, 0.01, 1.5, 1.05),
      tstart = 1e-9, zte = 29941, approx = 2, plot = FALSE
    ))), "SAPP's fit of JMA"
  )
}
