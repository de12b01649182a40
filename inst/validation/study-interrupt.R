# Seconds from an interrupt to the return of control, in long computations.
source("inst/validation/study.R")

many <- simulate(usual_etas, seed = 1, end = 8e6, max_events = 2e7)
long <- simulate(omori_model(4e5, 0.05, 1.1), seed = 1, end = 100)
small <- fit_omori(miyagi2003, 2.5, 0.01)
placed <- many[seq_len(3e6), c("time", "magnitude")]
placed$longitude <- stats::runif(3e6, 0, 10)
placed$latitude <- stats::runif(3e6, 0, 10)
file <- tempfile(fileext = ".csv")
data.table::fwrite(placed[rep(seq_len(3e6), 2), ], file)
regional <- quietly(fit_space_etas(japan_jma, 5))
outlook <- quietly(forecast(regional, nsim = 1000, seed = 1))
places <- data.frame(
  time = 29000, longitude = stats::runif(2e6, 130, 145), latitude = 38
)
work <- alist(
  "ETAS fit" = fit_etas(many, mc = 3),
  "ETAS direct sum" = withr::with_options(
    list(aftershock.engine = "direct"), fit_etas(japan_jma, mc = 4.5)
  ),
  "ETAS simulation" = simulate(
    etas_model(1, 1, 1, 0, 1.1),
    end = 1e3, max_events = 1e8
  ),
  "Decay fit" = fit_decay(long, "otsuka"),
  "Bootstrap" = bootstrap(small, 1e5),
  "Declustering" = decluster(placed, "nearest_neighbour", mc = 3),
  "Space-time fit" = fit_space_etas(placed[seq_len(3e5), ], mc = 3),
  "Space-time direct sum" = withr::with_options(
    list(aftershock.engine = "direct"),
    predict(regional, places)
  ),
  "Space-time forecast" = forecast(regional, nsim = 1e6),
  "Space-time posterior" = sample_posterior(regional),
  "Rolling experiment" = backtest(regional, from = 2e4 + 0:999),
  "CSEP tests of a grid" = csep_tests(
    attr(outlook, "grid"), japan_jma,
    start = "1990-01-01", end = "2000-01-01", nsim = 1e6
  ),
  "Reading" = read_catalog(file)
)

delay <- function(code, after) {
  system(sprintf("(sleep %g; kill -INT %d)", after, Sys.getpid()), wait = FALSE)
  began <- Sys.time()
  tryCatch(
    {
      quietly(eval(code))
      stop("This finished before the interrupt: ", deparse1(code))
    },
    interrupt = function(condition) {
      as.double(Sys.time() - began, units = "secs") - after
    }
  )
}

save_study(over_cases(data.frame(work = names(work)), function(case) {
  list(
    longest = max(vapply(c(0.3, 0.9, 1.7), delay, 0, code = work[[case$work]]))
  )
}), "interrupt")
