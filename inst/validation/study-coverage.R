# Bias of the Omori and ETAS estimates, and coverage of their 95% profile
# limits.
source("inst/validation/study.R")

one_fit <- function(case, model) {
  quietly(if (case$model == "ETAS") {
    fit_etas(simulate(model, end = case$events), 3, 0, case$events)
  } else {
    fit_omori(simulate(model, end = 100), end = 100)
  })
}

cases <- data.frame(
  model = rep(c("Omori", "ETAS"), each = 3),
  size = c("small", "usual", "large"),
  events = c(50, 500, 10000, 150, 1000, 10000),
  replicates = c(1000, 2000, 500, 500, 1000, 200)
)
save_study(over_cases(cases, function(case) {
  model <- if (case$model == "ETAS") {
    usual_etas
  } else {
    omori_of_size(case$events, 100)
  }
  truth <- coef(model)
  rows <- replicates(case$replicates, function() {
    fit <- one_fit(case, model)
    limits <- confint(fit)
    data.frame(
      term = factor(names(truth), names(truth)), error = coef(fit) / truth - 1,
      covered = limits[, 1] <= truth & truth <= limits[, 2],
      warned = length(fit$notes) > 0
    )
  })
  by_term <- function(x, f) c(tapply(x, rows$term, f))
  list(
    term = names(truth), median_bias = by_term(rows$error, stats::median),
    coverage = by_term(rows$covered, mean), warned = mean(rows$warned)
  )
}), "coverage")
