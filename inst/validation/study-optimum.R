# Whether the default fit reaches the best log-likelihood of 20 random starts.
source("inst/validation/study.R")

log_uniform <- function(low, high) exp(stats::runif(1, log(low), log(high)))
kernel_area <- function(x) with(x, ((end + c)^(1 - p) - c^(1 - p)) / (1 - p))

random_design <- function() {
  list(
    p = stats::runif(1, 0.7, 2), c = log_uniform(1e-5, 1),
    alpha = stats::runif(1, 0, 3), n = log_uniform(50, 5000),
    end = log_uniform(10, 3000), no_background = stats::runif(1) < 0.25,
    start = if (stats::runif(1) < 0.3) log_uniform(0.001, 0.1) else 0,
    tied = stats::runif(1) < 0.2
  )
}

omori_events <- function(x) {
  share <- if (x$no_background) 0 else stats::runif(1, 0, 0.5)
  model <- omori_model(
    x$n * (1 - share) / kernel_area(x), x$c, x$p, share * x$n / x$end,
    mc = 0
  )
  simulate(model, end = x$end)[1:2]
}

# Without a background, a main shock of the right size starts the cascade.
etas_events <- function(x) {
  ratio <- stats::runif(1, 0.2, 0.9)
  m <- 0:40 / 10
  size <- ratio / kernel_area(x) / stats::weighted.mean(exp(x$alpha * m), 10^-m)
  direct <- x$n * (1 - ratio)
  needed <- log(direct / size / kernel_area(x)) / max(x$alpha, 0.01)
  first <- data.frame(
    time = 0, magnitude = if (x$no_background) min(needed, 6) else 2
  )
  model <- etas_model(
    if (x$no_background) 0 else direct / x$end, size, x$c, x$alpha, x$p,
    bin = 0.1, m_max = 4
  )
  rbind(simulate(model, end = x$end, history = first)[1:2], first)
}

random_fit <- function(model) {
  repeat {
    x <- random_design()
    events <- if (model == "ETAS") etas_events(x) else omori_events(x)
    if (x$tied) events$time <- round(events$time, 4)
    time <- events$time[events$time > x$start]
    if (length(unique(time)) >= 50 && length(time) <= 5000) break
  }
  quietly(if (model == "ETAS") {
    fit_etas(events, 0, x$start, x$end)
  } else {
    fit_omori(events, 0, x$start, x$end, background = TRUE)
  })
}

# Each start has random shapes, and the amplitudes that suit them.
best_of_many <- function(fit) {
  internal <- asNamespace("aftershock")
  law <- internal$build_law(fit$law)
  problem <- internal$time_problem(law, fit$events)
  terms <- names(coef(fit))
  max(replicate(20, {
    shape <- c(
      c = log_uniform(1e-6, 10), p = stats::runif(1, 0.5, 3),
      alpha = stats::runif(1, 0, 5)
    )
    internal$climb(
      problem, law$starts(fit$events, shape)[1, terms], terms
    )$value
  }))
}

save_study(over_cases(data.frame(model = c("Omori", "ETAS")), function(case) {
  rows <- replicates(1000, first_seed = 2001, function() {
    fit <- random_fit(case$model)
    c(best_of_many(fit) - fit$loglik, length(fit$notes) > 0)
  })
  missed <- rows[, 1] > 1e-4
  if (any(missed)) message("Missed with seeds ", toString(2000 + which(missed)))
  list(
    problems = nrow(rows), reached = mean(!missed),
    missed_in_silence = sum(missed & !rows[, 2]), worst_gap = max(rows[, 1]),
    warned = mean(rows[, 2])
  )
}), "optimum")
