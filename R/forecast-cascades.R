# Outcomes of a self-exciting model (see forecast.R), from simulated futures.

cascade_outcomes <- function(fit, draws, windows, magnitude, magnitudes, nsim,
                             max_events) {
  edges <- sort(unique(c(fit$events$end, windows$from, windows$to)))
  # Systematic resampling turns the weighted draws into equal ones.
  rows <- 1 + findInterval(
    (seq_len(nsim) - stats::runif(1)) / nsim, cumsum(draws$weight)
  )
  rows <- pmin(rows, length(draws$weight))
  b <- rep_len(draws$b, length(draws$weight))[rows]
  magnitudes$saturation <- max(fit$events$magnitude)
  law <- complete_law(fit)
  futures <- map_tasks(seq_len(nsim), function(i) {
    magnitudes$b <- b[i]
    count_future(
      law, draws$theta[rows[i], ], fit$events, magnitudes, edges, magnitude,
      max_events
    )
  }, "Simulating cascades", random = TRUE)
  # By edge, then all events and each magnitude, then simulation.
  counts <- simplify2array(futures)
  outcomes <- for_each_cell(windows, magnitude, function(from, to, size) {
    between <- function(column) {
      last <- counts[match(to, edges), column, ]
      ifelse(last == Inf, Inf, last - counts[match(from, edges), column, ])
    }
    simulated_outcome(
      between(1 + match(size, magnitude)),
      between(1) * share_above(size, magnitudes, b)
    )
  })
  structure(outcomes, notes = runaway_note(counts[, 1, ], edges, max_events))
}

# Cumulative counts at `edges`: of all events, and from each magnitude up. The
# future is drawn edge by edge, so a late runaway leaves early windows whole.
count_future <- function(law, theta, events, magnitudes, edges, magnitude,
                         max_events) {
  counts <- matrix(Inf, length(edges), 1 + length(magnitude))
  counts[1, ] <- 0
  smaller <- magnitude < magnitudes$mc - magnitude_tolerance
  for (k in seq_along(edges)[-1]) {
    events[c("start", "end")] <- as.list(edges[k - 1:0])
    drawn <- law$simulate(theta, events, magnitudes, max_events)
    if (is.null(drawn)) {
      break
    }
    size <- magnitudes$mc + drawn$excess
    new <- vapply(
      magnitude, function(m) sum(size >= m - magnitude_tolerance), 0
    )
    # Events below mc are Poisson, at the rate that the others imply.
    shares <- vapply(
      magnitude[smaller], share_above, 0, magnitudes, magnitudes$b
    )
    extra <- stats::rpois(sum(smaller), -diff(c(shares, 1)) * length(size))
    new[smaller] <- new[smaller] + rev(cumsum(rev(extra)))
    counts[k, ] <- counts[k - 1, ] + c(length(size), new)
    rows <- order(drawn$time)
    events$time <- c(events$time, drawn$time[rows])
    events$excess <- c(
      events$excess, pmin(size[rows], magnitudes$saturation) - events$mc
    )
  }
  counts
}

# `mean` is each simulation's total times the chance of so large an event, which
# has the same expectation as `count` and far less noise.
simulated_outcome <- function(count, mean) {
  finite <- is.finite(count)
  expected <- if (any(finite)) mean(mean[finite]) else Inf
  hits <- sum(count[finite] > 0)
  probability <- mean(count > 0)
  if (hits < 100 && hits < sum(finite) / 5) {
    per_event <- (hits + 1) / (sum(count[finite]) + 1)
    probability <- mean(!finite) + mean(finite) * min(expected * per_event, 1)
  }
  list(
    weight = 1 / length(count), count = count, expected = expected,
    probability = probability
  )
}

# Ten times what was seen, or what the past alone would bring.
default_cap <- function(fit, last_day) {
  ahead <- diff(transformed_time(fit, c(fit$events$end, last_day)))
  min(round(max(1e4, 10 * fit$nobs, 10 * ahead)), 1e8)
}

runaway_note <- function(totals, edges, max_events) {
  share <- rowMeans(totals == Inf)
  if (any(share > 0)) {
    note(
      "runaway", format_percent(max(share)), " of the cascades ran away, past ",
      format_count(max_events, "event"), "; the first by day ",
      format_days(edges[share > 0][1]), ". Expected numbers leave them out. ",
      "With a branching ratio above 1, trust only short windows."
    )
  }
}
