# The whole ETAS fit, with standard errors, beside SAPP's on one thread.

source(system.file("bench", "timing.R", package = "aftershock"))
describe_machine()

days <- as.double(japan_jma$time - japan_jma$time[1], units = "days")
ours <- function() fit_etas(japan_jma, mc = 4.5, start = 0, end = 29941)
peer_fit <- NULL
# SAPP needs starting values, and gets good ones.
peer <- function() {
  peer_fit <<- SAPP::etasap(
    days, japan_jma$magnitude,
    threshold = 4.5, reference = 4.5, parami = c(0.1, 0.02, 0.01, 1.5, 1.05),
    tstart = 1e-9, zte = 29941, approx = 2, plot = FALSE
  )
}

peer_time <- median_time(peer, 3)
report("ETAS fit, 13,724 JMA events", median_time(ours), peer_time, "SAPP")
options(aftershock.engine = "portable")
report("The same in portable C", median_time(ours), peer_time, "SAPP")

at_peer <- update(ours(), fixed = stats::setNames(
  peer_fit$param, c("mu", "K", "c", "alpha", "p")
))
cat(sprintf(
  "Log-likelihood: %.4f at our estimates, %.4f at SAPP's\n",
  logLik(ours()), logLik(at_peer)
))
stopifnot(abs(logLik(ours()) - logLik(at_peer)) < 0.01)
