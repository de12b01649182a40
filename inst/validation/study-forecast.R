# How often the 90% range of forecast() holds the number of events that follow.
# `narrower` is the same for the range of the 80% level, and `plug_in` for one
# that takes the estimates as known.
source("inst/validation/study.R")

score <- function(fit, x, to, magnitude) {
  outlook <- quietly(
    forecast(fit, to = to, magnitude = magnitude, level = 0.9, nsim = 500)
  )
  test <- number_test(outlook, x, end = to)$scores
  known <- quietly(update(fit, fixed = coef(fit)))
  plain <- quietly(
    forecast(known, to = to, magnitude = magnitude, level = 0.9, nsim = 200)
  )
  holds <- function(range) {
    test$observed >= range$lower & test$observed <= range$upper
  }
  c(
    nobs(fit), test$observed, holds(outlook), test$p.value > 0.2, holds(plain),
    test$observed < outlook$lower, test$observed > outlook$upper
  )
}

one_forecast <- function(case) {
  if (case$model == "ETAS") {
    x <- simulate(usual_etas, end = case$to)
    return(
      score(quietly(fit_etas(x, 3, 0, case$from)), x, case$to, case$magnitude)
    )
  }
  model <- omori_of_size(case$size, case$from, p = case$p, mc = 3, bin = 0.1)
  x <- simulate(model, end = case$to)
  score(quietly(fit_omori(x, 3, 0, case$from)), x, case$to, case$magnitude)
}

cases <- utils::read.table(header = TRUE, text = "
  model size   p from  to magnitude
  Omori   30 1.1    1   8         3
  Omori   70 1.1    3  30         3
  Omori   70 1.5    3  30         3
  Omori  300 0.9    1   8         3
  Omori  300 1.1    1   8         4
  Omori 2000 1.1    1  30         3
  ETAS   600 1.2  600 660         3
")
save_study(over_cases(cases, function(case) {
  n <- if (case$model == "ETAS") 200 else 300
  means <- colMeans(replicates(n, function() one_forecast(case)))
  names(means) <- c(
    "fitted", "later", "coverage", "narrower", "plug_in", "below", "above"
  )
  c(sequences = n, as.list(means))
}), "forecast")
