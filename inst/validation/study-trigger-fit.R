# How often the 95% intervals of fit_trigger() cover the truth, with `a` held.
# It writes trigger-fit.csv; run it from the package's folder.

library(aftershock)

n_samples <- 150
models <- list(
  exponential = trigger_model(0.5, 2, 10, c = 0.05, law = "exponential"),
  omori = trigger_model(0.5, 2, 10, c = 0.05, p = 1.5)
)

coverage <- function(law, days) {
  truth <- coef(models[[law]])
  free <- setdiff(names(truth), "a")
  tables <- replicate(n_samples, simplify = FALSE, {
    events <- simulate(models[[law]], end = days)
    fit <- suppressWarnings(
      fit_trigger(events, law = law, fixed = truth["a"]),
      classes = "aftershock_warning"
    )
    tidy(fit, conf.int = TRUE)[match(free, names(truth)), ]
  })
  column <- function(name) vapply(tables, `[[`, truth[free], name)
  covered <- column("conf.low") <= truth[free] &
    truth[free] <= column("conf.high")
  middle <- function(name) apply(column(name), 1, stats::median, na.rm = TRUE)
  data.frame(
    law = law, days = days, term = free, truth = truth[free],
    median = signif(middle("estimate"), 3),
    sd = signif(apply(column("estimate"), 1, stats::sd), 3),
    median_std_error = signif(middle("std.error"), 3),
    covered = round(rowSums(covered, na.rm = TRUE) / n_samples, 3),
    row.names = NULL
  )
}

set.seed(1966)
results <- rbind(coverage("exponential", 1500), coverage("omori", 4000))
print(results)
utils::write.csv(
  results, file.path("inst", "validation", "trigger-fit.csv"),
  row.names = FALSE
)
