# False alarms and power of find_quiescence(), at the 5% level.
source("inst/validation/study.R")

# The rate is halved from day 5 on, or from day 2 to day 10.
omori_sequence <- function(case) {
  time <- simulate(omori_of_size(case$events, 100), end = 100)$time
  quiet <- if (case$recovery) time > 2 & time <= 10 else time > 5
  dropped <- case$halved & quiet & stats::runif(length(time)) < 0.5
  fit_omori(time[!dropped], end = 100)
}

# The rate is halved over the last third, or the middle third.
etas_sequence <- function(case) {
  edges <- case$events * 0:3 / 3
  quiet <- if (case$recovery) 2 else 3
  x <- NULL
  for (k in 1:3) {
    theta <- coef(usual_etas)
    if (case$halved && k == quiet) theta[1:2] <- theta[1:2] / 2
    model <- do.call(etas_model, c(theta, usual_etas$magnitudes))
    x <- rbind(
      x, simulate(model, start = edges[k], end = edges[k + 1], history = x)
    )
  }
  fit_etas(x, mc = 3, start = 0, end = case$events)
}

cases <- rbind(
  expand.grid(
    model = "Omori", events = 500, recovery = c(FALSE, TRUE), halved = FALSE
  ),
  expand.grid(
    model = "Omori", events = c(500, 2000), recovery = c(FALSE, TRUE),
    halved = TRUE
  ),
  expand.grid(
    model = "ETAS", events = 600, recovery = c(FALSE, TRUE),
    halved = c(FALSE, TRUE)
  )
)
save_study(over_cases(cases, function(case) {
  n <- if (case$halved) 200 else 500
  found <- replicates(n, function() {
    omori <- case$model == "Omori"
    fit <- quietly(if (omori) omori_sequence(case) else etas_sequence(case))
    # With 19 or 39 simulations, 5% is a level that the p-value can attain.
    test <- find_quiescence(
      fit, NULL, case$recovery,
      nsim = if (omori) 39 else 19
    )
    c(test$p.value <= 0.05, diff(test$aic$AIC) < 0)
  })
  list(sequences = n, alarms = mean(found[, 1]), aic_alarms = mean(found[, 2]))
}), "quiescence")
