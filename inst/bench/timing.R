# Shared by the benchmarks: median timings, as ratios to a peer in one run.

library(aftershock)

# Median seconds a call. Quick calls are timed in batches.
median_time <- function(run, times = 5) {
  clock <- function(batch) {
    began <- Sys.time()
    for (i in seq_len(batch)) run()
    as.double(Sys.time() - began, units = "secs") / batch
  }
  first <- clock(1)
  batch <- max(1, min(200, round(0.1 / first)))
  stats::median(c(first, vapply(rep(batch, times - 1), clock, 0)))
}

report <- function(work, ours, peer, peer_name) {
  cat(sprintf(
    "%s\n  aftershock %.3g s; %s %.3g s; %.3g times as fast\n",
    work, ours, peer_name, peer, peer / ours
  ))
}

describe_machine <- function() {
  cpu <- if (file.exists("/proc/cpuinfo")) {
    info <- readLines("/proc/cpuinfo")
    sub(".*: ", "", grep("model name", info, value = TRUE))
  }
  cat(c(cpu, Sys.info()[["machine"]])[1], "-", R.version.string, "\n")
}

# The median `time` of a call, and its `value`.
timed <- function(run, times = 5) {
  value <- NULL
  time <- median_time(function() value <<- run(), times)
  list(time = time, value = value)
}

# A peer's estimates must reach our log-likelihood, and must not beat it.
check_same_maximum <- function(fit, estimates) {
  gap <- fit$loglik - update(fit, fixed = estimates)$loglik
  cat(sprintf("  (the peer's log-likelihood is %.1e below ours)\n", gap))
  stopifnot(gap > -1e-6, gap < 0.01)
}
