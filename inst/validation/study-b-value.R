# The bias of each estimator of b, and the coverage of its default 95% interval.
# Usage: Rscript inst/validation/study-b-value.R [replicates]
#
# The true b is 1, and `n` is the number of events that reach their threshold.
# `failed` counts the samples that an estimator refused; `bias` and `coverage`
# are over the rest. From n = 50, a coverage outside 93-97% is an error unless
# every fit of that row warned.

library(aftershock)

# Formatting a warning takes ten times as long as a fit. Each fit's `notes`
# still say whether it warned.
utils::assignInNamespace("warn_notes", function(notes) NULL, "aftershock")

replicates <- as.integer(c(commandArgs(trailingOnly = TRUE), 1000)[1])

plain <- function(..., limit = Inf) {
  function(n, bin) fit_gr(rgr(n, 1, 0, bin, limit), 0, bin, ...)
}

# Complete from M1 for 60 years, from M0.5 for 30 and from M0 for 10.
periods <- data.frame(start = c(0, 60, 90) * 365.25, mc = c(1, 0.5, 0))
period_days <- c(60, 30, 10) * 365.25

# The three-parameter law with c = 2.5 above the lowest edge, by rejection.
tapered <- function(n, bin) {
  excess <- rgr(4 * n, 1, 0, 0, 2.5)
  excess <- excess[runif(4 * n) > excess / 2.5][seq_len(n)]
  if (bin > 0) bin * floor(excess / bin) else excess
}

estimators <- list(
  mle = plain(),
  mle_unbiased = plain(unbiased = TRUE),
  mle_truncated = plain(m_max = 2, limit = 2),
  mle_truncated_unbiased = plain(m_max = 2, limit = 2, unbiased = TRUE),
  aki = plain(method = "aki"),
  aki_truncated = plain(method = "aki", m_max = 2, limit = 2),
  censored = plain(method = "censored", m_max = 1),
  positive = plain(method = "positive"),
  more_positive = plain(method = "more_positive"),
  ls = plain(method = "ls"),
  deming = plain(method = "deming"),
  ls_cumulative = plain(method = "ls_cumulative"),
  varying_threshold = function(n, bin) {
    mc <- sample(c(0, 0.5, 1), n, replace = TRUE)
    fit_gr(mc + rgr(n, 1, 0, bin), mc, bin)
  },
  weichert = function(n, bin) {
    row <- sample(3, n, replace = TRUE, prob = period_days * 10^-periods$mc)
    events <- list2DF(list(
      time = periods$start[row] + runif(n) * period_days[row],
      magnitude = periods$mc[row] + rgr(n, 1, 0, bin)
    ))
    fit_gr(events, bin = bin, completeness = periods, end = sum(period_days))
  },
  amplitude = function(n, bin) {
    fit_gr(10^rgr(n, 1, 0, bin), 1, bin, amplitude = TRUE)
  },
  three_parameter = function(n, bin) {
    fit_gr(tapered(n, bin), 0, bin, "three_parameter")
  }
)

# The estimate, whether its interval covers 1, and whether the fit warned.
try_once <- function(estimator, n, bin) {
  fit <- tryCatch(estimator(n, bin), aftershock_error = function(error) NULL)
  if (is.null(fit)) {
    return(c(NA, NA, NA))
  }
  limits <- confint(fit, "b")
  c(coef(fit)[["b"]], limits[1] <= 1 && limits[2] >= 1, length(fit$notes) > 0)
}

study <- function(estimator, n, bin) {
  set.seed(1972)
  results <- replicate(replicates, try_once(estimators[[estimator]], n, bin))
  means <- rowMeans(results, na.rm = TRUE)
  row <- data.frame(
    estimator, n, bin, replicates,
    failed = sum(is.na(results[1, ])),
    bias = round(means[1] - 1, 4), coverage = round(means[2], 4),
    warned = round(means[3], 4)
  )
  cat(toString(row), "\n")
  row
}

cases <- expand.grid(
  bin = c(0, 0.1, 0.5), n = c(20, 50, 500), estimator = names(estimators),
  stringsAsFactors = FALSE
)
table <- do.call(rbind, do.call(Map, c(study, cases)))
utils::write.csv(
  table[names(table) != "warned"], "inst/validation/b-value.csv",
  row.names = FALSE, quote = FALSE
)

missed <- subset(table, n >= 50 & (coverage < 0.93 | coverage > 0.97))
cat("\nRows outside 93-97%, with the share of fits that warned:\n")
print(missed, row.names = FALSE)
stopifnot(missed$warned >= 0.99)
