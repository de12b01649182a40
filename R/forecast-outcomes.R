# The law of each count in a forecast.

# The share of events from mc up that reach `magnitude`, for each b.
share_above <- function(magnitude, magnitudes, b) {
  if (is.na(magnitude)) {
    return(1)
  }
  if (magnitudes$bin > 0) {
    magnitude <- snap_to_class(magnitude, magnitudes$mc, magnitudes$bin)
  }
  beyond <- 10^(-b * (magnitudes$m_max + magnitudes$bin - magnitudes$mc))
  pmax(10^(-b * (magnitude - magnitudes$mc)) - beyond, 0) / (1 - beyond)
}

# An outcome is the law of one count, as a mixture with the given `weight`: of
# Poisson laws with the given `mean`, or of the simulated values `count`. It
# also holds its `expected` value and its `probability` of being positive.
poisson_outcomes <- function(law, draws, windows, magnitude, magnitudes) {
  edges <- sort(unique(c(windows$from, windows$to)))
  opening <- list(time = numeric(), start = edges[1], end = edges[1])
  cumulative <- apply(draws$theta, 1, function(theta) {
    law$curve(theta, opening, edges)$cumulative
  })
  for_each_cell(windows, magnitude, function(from, to, size) {
    mean <- cumulative[match(to, edges), ] - cumulative[match(from, edges), ]
    mean <- mean * share_above(size, magnitudes, draws$b)
    list(
      weight = draws$weight, mean = mean, expected = sum(draws$weight * mean),
      probability = -sum(draws$weight * expm1(-mean))
    )
  })
}

for_each_cell <- function(windows, magnitude, outcome) {
  cells <- forecast_cells(windows, magnitude)
  Map(outcome, cells$from, cells$to, cells$magnitude)
}

forecast_cells <- function(windows, magnitude) {
  rows <- rep(seq_len(nrow(windows)), each = length(magnitude))
  data.frame(from = windows$from[rows], to = windows$to[rows], magnitude)
}

# P(count <= n), or with `lower = FALSE`, P(count > n).
outcome_probability <- function(outcome, n, lower = TRUE) {
  each <- if (is.null(outcome[["count"]])) {
    stats::ppois(n, outcome$mean, lower)
  } else {
    (outcome$count <= n) == lower
  }
  min(sum(outcome$weight * each), 1)
}

outcome_quantile <- function(outcome, p) {
  reached <- function(n) outcome_probability(outcome, n) >= p - 1e-12
  low <- -1
  high <- 1
  while (!reached(high)) {
    if (high > 1e15) {
      return(Inf)
    }
    low <- high
    high <- 4 * high
  }
  while (high - low > 1) {
    middle <- floor((low + high) / 2)
    if (reached(middle)) high <- middle else low <- middle
  }
  high
}
