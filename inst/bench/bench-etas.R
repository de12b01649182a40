# ETAS beside SAPP and PtProcess. The peers need starting values, and get good
# ones. Our fits find their own, and include standard errors.

source(system.file("bench", "timing.R", package = "aftershock"))
describe_machine()
options(aftershock.threads = 1)
terms <- c("mu", "K", "c", "alpha", "p")

sapp_fit <- function(time, magnitude, mc, start, end, init) {
  fit <- SAPP::etasap(
    time, magnitude,
    threshold = mc, reference = mc, parami = init, tstart = start, zte = end,
    approx = 2, plot = FALSE
  )
  stats::setNames(unlist(fit$param), terms)
}

days <- as.double(japan_jma$time - japan_jma$time[1], units = "days")
jma <- function() fit_etas(japan_jma, mc = 4.5, start = 0, end = 29941)
sapp_jma <- timed(times = 3, function() {
  sapp_fit(
    days, japan_jma$magnitude, 4.5, 1e-9, 29941, c(0.1, 0.02, 0.01, 1.5, 1.05)
  )
})
check_same_maximum(jma(), sapp_jma$value)
report("ETAS fit, 13,724 JMA events", median_time(jma), sapp_jma$time, "SAPP")
for (engine in c("avx2", "portable")) {
  options(aftershock.engine = engine)
  if (!inherits(try(jma(), silent = TRUE), "try-error")) {
    report(paste("The same,", engine), median_time(jma), sapp_jma$time, "SAPP")
  }
}
options(aftershock.engine = NULL)

model <- etas_model(0.5, 0.02, 0.01, 1.2, 1.2, m_max = 4)
millions <- simulate(model, seed = 1, end = 4.4e6)[1:4e6, ]
for (threads in 1:2) {
  options(aftershock.threads = threads)
  report(
    paste("ETAS fit, 4,000,000 events, threads:", threads),
    median_time(function() fit_etas(millions, mc = 0), 3),
    sapp_jma$time, "SAPP on 13,724"
  )
}
options(aftershock.threads = 1)
rm(millions)

x <- as.data.frame(subset(miyagi2003, magnitude >= 2.5))
init <- c(1, 0.002, 0.04, 2.6, 1.02)
miyagi <- function() fit_etas(miyagi2003, mc = 2.5, start = 0.01, end = 18.68)
peer <- timed(function() sapp_fit(x$time, x$magnitude, 2.5, 0.01, 18.68, init))
check_same_maximum(miyagi(), peer$value)
report("ETAS fit, Miyagi", median_time(miyagi, 15), peer$time, "SAPP")

# PtProcess has A (1 + t / c)^-p, so A = K c^-p, and puts alpha before c.
as_ptprocess <- function(x) c(x[1], x[2] * x[3]^-x[5], x[4], x[3], x[5])
x$magnitude <- x$magnitude - 2.5
peer <- timed(times = 3, function() {
  process <- PtProcess::mpp(
    x[1:2], PtProcess::etas_gif, list(NULL, NULL), as_ptprocess(init),
    expression(params), NULL, c(0.01, 18.68)
  )
  best <- exp(stats::nlm(
    PtProcess::neglogLik, log(process$params),
    object = process, hessian = TRUE,
    pmap = function(y, p) replace(y, "params", list(exp(p)))
  )$estimate)
  stats::setNames(
    c(best[1], best[2] * best[4]^best[5], best[c(4, 3, 5)]), terms
  )
})
check_same_maximum(miyagi(), peer$value)
report("ETAS fit, Miyagi", median_time(miyagi, 15), peer$time, "PtProcess")

model <- etas_model(0.5, 0.02, 0.01, 1, 1.2)
end <- simulate(model, seed = 1, end = 2e4)$time[1e4]
ours <- median_time(function() simulate(model, seed = 1, end = end), 15)
peer <- median_time(function() SAPP::etasim1(1, 1e4, 0, 0, coef(model)), 3)
report("ETAS simulation, 10,000 events", ours, peer, "SAPP")
process <- PtProcess::mpp(
  NULL, PtProcess::etas_gif, list(NULL, PtProcess::rexp_mark),
  c(as_ptprocess(unname(coef(model))), log(10)), expression(params[1:5]),
  expression(params[6]), c(0, end)
)
peer <- median_time(function() stats::simulate(process, seed = 1), 1)
report("ETAS simulation, 10,000 events", ours, peer, "PtProcess")

fit <- jma()
peer <- timed(times = 3, function() {
  SAPP::etarpp(
    days, japan_jma$magnitude, 4.5, 4.5, coef(fit),
    tstart = 1e-9, zte = 29941, plot = FALSE
  )$trans.time
})
stopifnot(max(abs(peer$value[-1] - transformed_time(fit))) < 1e-4)
report(
  "ETAS transformed time, JMA",
  median_time(function() transformed_time(fit), 15),
  peer$time, "SAPP"
)
