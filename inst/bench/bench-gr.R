# The b-value of ten million magnitudes beside mean(), and the cost of a
# bootstrap replicate as the events grow a thousandfold.

source(system.file("bench", "timing.R", package = "aftershock"))
describe_machine()
set.seed(1)

for (bin in c(0.1, 0.01, 0)) {
  m <- rgr(1e7, 1, 0, bin)
  ours <- median_time(function() fit_gr(m, mc = 0))
  peer <- median_time(function() mean(m))
  cat(sprintf(
    "fit_gr(), 10 million magnitudes, bin %g\n  %.3g s; %.2f times mean()\n",
    bin, ours, ours / peer
  ))
}

x <- as_catalog(data.frame(
  time = .POSIXct(100 * seq_along(m), "UTC"), magnitude = round(m, 1)
))
cat(sprintf(
  "The same from a dated catalogue, with its rate\n  %.2f times mean()\n",
  median_time(function() fit_gr(x, mc = 0.1)) / median_time(function() mean(m))
))

periods <- data.frame(start = c(0, 50), mc = c(0.5, 0))
estimators <- list(
  mle = function(x) fit_gr(x, 0),
  censored = function(x) fit_gr(x, 0, method = "censored", m_max = 2),
  threshold = function(x) fit_gr(x, 0.5 * (x$time < 50)),
  weichert = function(x) fit_gr(x, completeness = periods),
  positive = function(x) fit_gr(x, 0, method = "positive"),
  more_positive = function(x) fit_gr(x, 0, method = "more_positive"),
  deming = function(x) fit_gr(x, 0, method = "deming"),
  three_parameter = function(x) fit_gr(x, 0, method = "three_parameter")
)
catalogs <- lapply(c(1e3, 1e6), function(n) {
  magnitude <- rgr(n, 1, 0, 0.1)
  as_catalog(data.frame(time = seq(0, 100, length.out = n), magnitude))
})

cat("Milliseconds a bootstrap replicate, in classes of 0.1\n")
cat(sprintf("  %-27s %7s %7s %6s\n", "", "n = 1e3", "n = 1e6", "ratio"))
for (name in names(estimators)) {
  fits <- suppressWarnings(lapply(catalogs, estimators[[name]]))
  for (type in c("parametric", "events")) {
    ms <- vapply(fits, function(fit) {
      refit <- aftershock:::resampler(fit, type)
      # bootstrap() counts a refit that fails, and goes on.
      attempt <- function() tryCatch(refit(), aftershock_error = identity)
      1000 * median_time(attempt)
    }, 0)
    cat(sprintf(
      "  %-27s %7.2f %7.2f %6.2f\n", paste(name, type), ms[1], ms[2],
      ms[2] / ms[1]
    ))
  }
}

m <- catalogs[[2]]$magnitude
report(
  "One replicate of a million events",
  median_time(aftershock:::resampler(fit_gr(m, 0), "events")),
  median_time(function() mean(sample(m, replace = TRUE)), 3), "sample()"
)
