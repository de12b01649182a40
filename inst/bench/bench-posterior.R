# Effective draws a CPU second for the slowest parameter, beside bayesianETAS.
# Our time includes the fit and the warm-up. The peer starts from our estimates,
# and gets no burn-in to pay for.

source(system.file("bench", "timing.R", package = "aftershock"))
describe_machine()

cpu_time <- function(code) sum(system.time(code)[1:2])
slowest <- function(draws) min(apply(draws, 2, posterior::ess_bulk))

compare <- function(work, x, mc, sims) {
  x <- as.data.frame(x)[which(x$magnitude >= mc), ]
  ours <- cpu_time({
    fit <- suppressWarnings(fit_etas(x, mc))
    posterior <- sample_posterior(fit, seed = 1)
  })
  # The peer's kernel integrates to 1, which needs p above 1.
  theta <- as.list(coef(posterior))
  p <- max(theta$p, 1.02)
  start <- c(
    theta$mu, theta$K * theta$c^(1 - p) / (p - 1), theta$alpha, theta$c, p
  )
  set.seed(1)
  peer <- cpu_time(utils::capture.output(
    draws <- bayesianETAS::estimateETAS(
      x$time, x$magnitude, mc,
      sims = sims, burnin = 0, initval = start, handle_ties = "jitter"
    )
  ))
  report(
    paste(work, "(seconds an effective draw)"),
    ours / min(posterior$diagnostics$ess_bulk),
    peer / slowest(as.matrix(draws)[, 1:5]), "bayesianETAS"
  )
}

compare("Posterior of ETAS, Miyagi", miyagi2003, 2.5, 3000)
model <- etas_model(0.5, 0.02, 0.01, 1.2, 1.2, mc = 3, m_max = 7)
x <- simulate(model, seed = 1, end = 6000)[1:5000, ]
compare("Posterior of ETAS, 5,000 events", x, 3, 600)

for (day in c(0, 1, 18)) {
  cat(sprintf(
    "forecast(miyagi2003) on day %d: %.2f s\n", day,
    median_time(function() forecast(miyagi2003, day))
  ))
}
