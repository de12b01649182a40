# The default b and p, and the blind time of ETAS, on sequences with known truth
# from which events were removed.
source("inst/validation/study.R")

# Whether each event has no larger one within the `days` before it.
survives <- function(time, magnitude, days) {
  first <- findInterval(time - days, time) + 1
  kept <- rep(TRUE, length(time))
  open <- seq_along(time)
  lag <- 1
  while (length(open <- open[kept[open] & open - lag >= first[open]]) > 0) {
    kept[open] <- magnitude[open] >= magnitude[open - lag]
    lag <- lag + 1
  }
  kept
}

# Each says which events a network records. Only "curve" is the model that the
# default rule fits.
networks <- list(
  complete = function(time, magnitude, main) magnitude >= 2,
  threshold = function(time, magnitude, main) {
    magnitude >= pmax(main - runif(1, 4, 5) - 0.75 * log10(time), 1.5)
  },
  curve = function(time, magnitude, main) {
    level <- pmax(main - runif(1, 4.3, 5) - 0.7 * log10(time), 1.7)
    runif(length(time)) < pnorm(magnitude, level, runif(1, 0.1, 0.35))
  },
  blind_time = function(time, magnitude, main) {
    survives(time, magnitude, runif(1, 60, 200) / 86400) & magnitude >= 1.5
  },
  logistic = function(time, magnitude, main) {
    level <- 1.7 + (main - 4.2) / (1 + sqrt(time / runif(1, 0.01, 0.1)))
    runif(length(time)) < plogis(magnitude, level, 0.12)
  }
)

recorded_sequence <- function(network) {
  truth <- c(b = runif(1, 0.8, 1.2), p = runif(1, 0.9, 1.3))
  main <- runif(1, 6, 7)
  # From 1,500 to 8,000 events of M2 or more.
  n <- exp(runif(1, log(1500), log(8000))) * 10^truth[["b"]]
  model <- omori_of_size(
    n, 30, 10^runif(1, -2.5, -1.5), truth[["p"]],
    mc = 0.95, b = truth[["b"]], m_max = main
  )
  x <- simulate(model, end = 30)
  x <- data.frame(time = x$time, magnitude = x$magnitude)
  shown <- round(x$magnitude, 1)
  size <- if (network == "complete") shown else x$magnitude
  kept <- networks[[network]](x$time, size, main) &
    (shown >= 1.6 | network %in% c("curve", "logistic"))
  x <- data.frame(
    time = c(0, x$time[kept]), magnitude = c(round(main, 1), shown[kept])
  )
  list(x = x, truth = truth)
}

score_defaults <- function(network) {
  case <- recorded_sequence(network)
  omori <- quietly(fit_omori(case$x))
  fits <- list(
    b = quietly(fit_gr(case$x)), p = omori,
    joint = quietly(fit_omori(case$x, completeness = "estimate"))
  )
  terms <- c("b", "p", "b", "p")
  do.call(rbind, Map(function(fit, term, call) {
    limits <- confint(fit, term)
    truth <- case$truth[[term]]
    data.frame(
      call, term,
      error = coef(fit)[[term]] - truth, used = nobs(fit) / nrow(case$x),
      covered = limits[1] <= truth & truth <= limits[2]
    )
  }, fits[c(1:3, 3)], terms, rep(c("default", "estimate"), each = 2)))
}

summarise <- function(rows, by) {
  groups <- split(rows, rows[by], drop = TRUE)
  do.call(rbind, lapply(groups, function(x) {
    data.frame(
      x[1, by],
      sequences = nrow(x), median_bias = median(x$error),
      median_error = median(abs(x$error)), coverage = mean(x$covered),
      events_used = mean(x$used)
    )
  }))
}

size <- as.integer(Sys.getenv("REPLICATES", 300))
first_seed <- as.integer(Sys.getenv("FIRST_SEED", 120001))
save_study(over_cases(data.frame(network = names(networks)), function(case) {
  rows <- replicates(size, function() score_defaults(case$network), first_seed)
  summarise(rows, c("term", "call"))
}), "missed-events")

# ETAS after an M6.5 to M7, with a branching ratio of 0.5 to 0.8.
score_blind_time <- function(alpha) {
  magnitudes <- list(mc = 2, m_max = 6.5)
  unit <- do.call(etas_model, c(list(0, 1, 0.002, alpha, 1.15), magnitudes))
  productivity <- runif(1, 0.5, 0.8) / unit$branching_ratio
  model <- do.call(
    etas_model, c(list(5, productivity, 0.002, alpha, 1.15), magnitudes)
  )
  main <- data.frame(time = 0, magnitude = runif(1, 6.5, 7))
  x <- rbind(main, simulate(model, end = 200, history = main)[1:2])
  x <- x[survives(x$time, x$magnitude, 120 / 86400), ]
  fits <- list(
    ignored = quietly(fit_etas(x, 2)),
    blind_time = quietly(fit_etas(x, 2, completeness = "estimate")),
    default = quietly(fit_etas(x))
  )
  error <- vapply(fits, function(fit) coef(fit)[["alpha"]], 0) - alpha
  data.frame(fit = names(fits), error, events = nrow(x))
}

save_study(over_cases(data.frame(alpha = c(1.5, 1.9, 2.3)), function(case) {
  rows <- replicates(
    size %/% 3, function() score_blind_time(case$alpha), first_seed
  )
  do.call(rbind, lapply(split(rows, rows$fit), function(x) {
    data.frame(
      fit = x$fit[1], sequences = nrow(x), events = median(x$events),
      median_bias = median(x$error), median_error = median(abs(x$error))
    )
  }))
}), "blind-time")
