# How often each of poisson_tests() rejects a true Poisson process at the 5%
# level. It writes poisson-tests.csv; run it from the package's folder.

library(aftershock)

n_samples <- 4000
designs <- data.frame(
  events = c(100, 856, 5000, 856, 856, 2000),
  # NA takes the default. 119 intervals are Savage's, of 12 hours each.
  intervals = c(NA, NA, NA, 119, 2000, 50)
)

rejections <- function(events, intervals) {
  p <- replicate(n_samples, {
    time <- stats::runif(stats::rpois(1, events))
    tests <- if (is.na(intervals)) {
      poisson_tests(time)
    } else {
      poisson_tests(time, start = 0, end = 1, interval = 1 / intervals)
    }
    vapply(tests, `[[`, 0, "p.value")
  })
  data.frame(
    events = events, intervals = intervals, test = rownames(p),
    samples = rowSums(!is.na(p)),
    rejected = round(rowMeans(p < 0.05, na.rm = TRUE), 4), row.names = NULL
  )
}

set.seed(1975)
results <- do.call(rbind, Map(rejections, designs$events, designs$intervals))
print(results)
utils::write.csv(
  results, file.path("inst", "validation", "poisson-tests.csv"),
  row.names = FALSE
)
stopifnot(results$rejected >= 0.03, results$rejected <= 0.07)
