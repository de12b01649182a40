# The probability distribution of each count in a forecast, which the code calls
# an "outcome".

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

# An outcome is the distribution of one count. It is a mixture, with some
# `weight`, either of Poisson distributions with the given `mean` or of the
# ascending simulated values `count`. It also has its `expected` value and its
# `probability` of being positive.
poisson_outcomes <- function(law, drawn, cells, magnitudes) {
  draws <- drawn$draws
  weight <- drawn[["weight"]] %||% (1 / nrow(draws))
  edges <- sort(unique(c(cells$from, cells$to)))
  opening <- list(time = numeric(), start = edges[1], end = edges[1])
  cumulative <- apply(draws, 1, function(theta) {
    law$curve(theta, opening, edges)$cumulative
  })
  b <- if ("b" %in% colnames(draws)) draws[, "b"] else magnitudes$b
  Map(function(from, to, size) {
    mean <- cumulative[match(to, edges), ] - cumulative[match(from, edges), ]
    mean <- unname(mean * share_above(size, magnitudes, b))
    list(
      weight = weight, mean = mean, expected = sum(weight * mean),
      probability = -sum(weight * expm1(-mean))
    )
  }, cells$from, cells$to, cells$magnitude)
}

# A row for each window and magnitude. If the `mainshock` has a magnitude, each
# window has one more, not `listed`, for events at least as large.
forecast_cells <- function(windows, magnitude, mainshock = NA) {
  rows <- rep(seq_len(nrow(windows)), each = length(magnitude))
  cells <- data.frame(
    windows[rows, ], magnitude, listed = TRUE, row.names = NULL
  )
  if (is.na(mainshock + magnitude[1])) {
    return(cells)
  }
  rbind(
    cells,
    data.frame(windows, magnitude = mainshock, listed = FALSE, row.names = NULL)
  )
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
  if (!is.null(outcome[["count"]])) {
    return(outcome$count[ceiling(p * length(outcome$count) - 1e-9)])
  }
  vapply(p, poisson_mixture_quantile, 0, outcome)
}

# The quantile lies between those of two single Poisson laws, which bisection
# narrows down.
poisson_mixture_quantile <- function(p, outcome) {
  rows <- order(outcome$mean)
  reached <- cumsum(rep_len(outcome$weight, length(rows))[rows])
  means <- outcome$mean[rows[findInterval(c(p, 1 + p) / 2, reached) + 1]]
  if (!isTRUE(means[2] < 1e15)) {
    return(Inf)
  }
  low <- stats::qpois(p / 4, means[1]) - 1
  high <- stats::qpois(1 - (1 - p) / 4, means[2])
  while (high - low > 1) {
    middle <- floor((low + high) / 2)
    if (outcome_probability(outcome, middle) >= p - 1e-12) {
      high <- middle
    } else {
      low <- middle
    }
  }
  high
}

# log P(count = n). Simulated counts are smoothed in log(1 + n) by a kernel with
# long tails, or a count that no simulation gave would be impossible.
outcome_log_probability <- function(outcome, n) {
  if (is.null(outcome[["count"]])) {
    each <- stats::dpois(n, outcome$mean, log = TRUE)
    return(max(each) + log(sum(outcome$weight * exp(each - max(each, -1e300)))))
  }
  at <- log1p(outcome$count)
  width <- max(
    stats::sd(at[is.finite(at)]) * length(at)^-0.2 / 2, 0.03, na.rm = TRUE
  )
  above <- function(edge) {
    stats::pt((log1p(edge) - at) / width, 4, lower.tail = FALSE)
  }
  log(mean((if (n > 0) above(n - 0.5) else 1) - above(n + 0.5)))
}
