# Time and memory of the ETAS fit from 10^4 to 10^7 events, on one thread.

source(system.file("bench", "timing.R", package = "aftershock"))
describe_machine()
options(aftershock.threads = 1)

# The peak of R's heap above what was in use, garbage included. The C code
# allocates only there.
peak_bytes <- function(run) {
  before <- gc(reset = TRUE)["Vcells", "used"]
  run()
  8 * (gc()["Vcells", "max used"] - before)
}

show_scale <- function(label, x, mc, times) {
  run <- function() fit_etas(x, mc = mc)
  bytes <- peak_bytes(run)
  fit <- timed(run, times)
  cat(sprintf(
    "%s: %.3g s, %.2f microseconds and %.0f bytes an event; converged: %s\n",
    label, fit$time, 1e6 * fit$time / nrow(x), bytes / nrow(x),
    fit$value$converged
  ))
}

model <- etas_model(0.5, 0.02, 0.01, 1.2, 1.2, m_max = 4)
for (n in 10^(4:7)) {
  x <- simulate(model, seed = 1, end = 1.1 * n, max_events = 2e7)[seq_len(n), ]
  show_scale(sprintf("%.0e events", n), x, 0, if (n < 1e7) 3 else 1)
}

horus <- file.path(
  Sys.getenv("AFTERSHOCK_SAMPLES"), "catalogs", "large",
  "horus_italy_1960_2019.csv.gz"
)
if (file.exists(horus)) {
  x <- suppressWarnings(read_catalog(horus))
  show_scale(paste(nrow(x), "HORUS events"), x, min(x$magnitude), 1)
}
