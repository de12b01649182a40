# Builds the rows of the result of csep_tests(). Each test is a list of its
# `row`, and of either the `simulated` values or the exact distribution (`law`)
# of its statistic.

# For each test: its name in print, the label of its plot's axis, and what it
# means if the observed statistic is too `low` or too `high`.
csep_test_kinds <- local({
  count <- c(
    low = "the forecast expected too many events",
    high = "the forecast expected too few events"
  )
  list(
    number = c(label = "Number", axis = "Number of events", count),
    negative_binomial = c(
      label = "Negative binomial number", axis = "Number of events", count
    ),
    magnitude = c(label = "Magnitude", axis = "Magnitude statistic"),
    spatial = c(
      label = "Spatial", axis = "Spatial statistic",
      low = "events fell where the forecast expected few"
    ),
    pseudo_likelihood = c(
      label = "Pseudo-likelihood", axis = "Pseudo-log-likelihood",
      low = "the number and places of the events, taken together, were unlikely"
    ),
    conditional_likelihood = c(
      label = "Conditional likelihood", axis = "Log-likelihood",
      low = "the places and magnitudes, taken together, were unlikely"
    ),
    paired_t = c(label = "Paired t"),
    wilcoxon = c(label = "Wilcoxon")
  )
})

csep_label <- function(test) {
  vapply(csep_test_kinds[test], `[[`, "", "label", USE.NAMES = FALSE)
}

# `delta` contains the probabilities of a statistic at least and at most as
# large, and `quantile` is the quantile function. `sides` names the tails that
# fail.
new_csep_test <- function(test, statistic, delta, quantile, level, sides,
                          meaning = csep_test_kinds[[test]]) {
  tails <- c(high = delta[[1]], low = delta[[2]])[sides]
  p <- min(length(sides) * min(tails), 1)
  share <- (1 - level) / length(sides)
  # The rounding error in 1 - level must not decide the result when a p-value
  # equals it.
  passed <- p >= 1 - level - 1e-12
  verdict <- if (isFALSE(passed)) meaning[[names(which.min(tails))]]
  list(row = list(
    test = test, statistic = as.double(statistic), delta1 = delta[[1]],
    delta2 = delta[[2]], p.value = p, passed = passed,
    lower = if ("low" %in% sides) as.double(quantile(share)) else -Inf,
    upper = if ("high" %in% sides) as.double(quantile(1 - share)) else Inf,
    verdict = verdict %||% "consistent"
  ))
}

untestable <- function(test, reason) {
  list(row = list(
    test = test, statistic = NA_real_, delta1 = NA_real_, delta2 = NA_real_,
    p.value = NA_real_, passed = NA, lower = NA_real_, upper = NA_real_,
    verdict = reason
  ))
}

simulated_test <- function(test, statistic, simulated, level, sides, ...) {
  # Sums of the same terms in a different order can differ in their last digits,
  # but must still count as ties.
  slack <- if (is.finite(statistic)) 1e-12 * max(abs(statistic), 1) else 0
  delta <- c(
    mean(simulated >= statistic - slack), mean(simulated <= statistic + slack)
  )
  quantile <- function(p) stats::quantile(simulated, p, names = FALSE, type = 1)
  c(
    new_csep_test(test, statistic, delta, quantile, level, sides, ...),
    list(simulated = simulated)
  )
}

# A magnitude test does not say which way the misfit lies, but the means do.
magnitude_misfit <- function(class, expected, edges) {
  means <- c(mean(edges[class]), stats::weighted.mean(edges, expected))
  paste0(
    "the magnitudes did not follow the forecast's distribution, and were ",
    format_number(abs(diff(means)), 2),
    if (isTRUE(means[1] > means[2])) " larger" else " smaller", " on average"
  )
}

# The reason why the places or sizes of events can't be tested, or NULL.
nothing_to_compare <- function(n_observed, n_expected) {
  if (n_observed == 0) {
    "no event was observed"
  } else if (n_expected == 0) {
    "the forecast has no event in the bins"
  }
}

single_bin <- function(n, noun) {
  if (n == 1) paste("there is only one", noun)
}
