# The distributions of the counts in a forecast from a self-exciting model such
# as ETAS. They come from simulations of the future ("futures"), which
# src/futures.h describes.

# The draws have the coefficients of ETAS, `b`, and optionally `main_excess`.
# `settings` has `nsim`, `max_events`, `saturation`, `scatter` and `main_row`.
cascade_outcomes <- function(events, drawn, cells, magnitudes, settings) {
  draws <- even_draws(drawn, settings$nsim)
  b <- draws[, "b"]
  law <- magnitude_law_for_c(magnitudes)
  offset <- magnitude_offset(magnitudes, events)
  columns <- rbind(
    draws[, "mu"], draws[, "K"] * exp(draws[, "alpha"] * offset),
    t(draws[, c("c", "p", "alpha"), drop = FALSE]), b * log(10), law[2], law[3],
    if (settings$main_row > 0) draws[, "main_excess"] - offset else 0
  )
  history <- list(
    time = events$time, excess = events$excess - offset, start = events$end,
    end = events$end
  )
  edges <- sort(unique(c(events$end, cells$from, cells$to)))
  plan <- c(
    lapply(settings[c("max_events", "scatter", "main_row")], as.double),
    list(
      edge = edges, first_edge = match(cells$from, edges) + 0,
      last_edge = match(cells$to, edges) + 0,
      excess = cells$magnitude - magnitudes$mc,
      saturation = settings$saturation - magnitudes$mc
    )
  )
  parts <- map_tasks(parallel::splitIndices(length(b), 10), function(part) {
    .Call(C_simulate_futures, history, plan, columns[, part])
  }, "Simulating cascades", random = TRUE)
  futures <- sapply(names(parts[[1]]), simplify = FALSE, function(name) {
    t(do.call(cbind, lapply(parts, `[[`, name)))
  })
  share <- vapply(cells$magnitude, share_above, b, magnitudes, b)
  count <- with_smaller_events(futures, share, cells)
  outcomes <- lapply(seq_len(nrow(cells)), function(k) {
    simulated_outcome(
      count[, k], futures$mean[, k] * share[, k], futures$calm[, k] * share[, k]
    )
  })
  structure(outcomes, notes = runaway_note(count, cells, settings$max_events))
}

# Events below mc are not simulated. Their number is drawn as Poisson, at the
# rate that the simulated events imply. Within a window, the count for each
# magnitude adds to that for the next higher magnitude.
with_smaller_events <- function(futures, share, cells) {
  count <- futures$count
  smaller <- which(share[1, ] > 1)
  for (window in split(smaller, cells[smaller, c("from", "to")], drop = TRUE)) {
    added <- 0
    reached <- 1
    for (k in window[order(-cells$magnitude[window])]) {
      mean <- futures$mean[, k] * (share[, k] - reached)
      added <- added + stats::rpois(
        length(mean), replace(mean, !is.finite(mean), 0)
      )
      reached <- share[, k]
      count[, k] <- count[, k] + added
    }
  }
  count
}

# `mean` is the integral of the simulated rate, which has the same expectation
# as `count` but less noise. Likewise, a small probability is estimated better
# from `calm`, the integral of the rate at which the first such event comes.
simulated_outcome <- function(count, mean, calm) {
  finite <- is.finite(count)
  probability <- mean(count > 0)
  if (probability < 0.1) {
    probability <- mean(ifelse(finite, -expm1(-calm), 1))
  }
  list(
    weight = 1 / length(count), count = sort(count), probability = probability,
    expected = if (any(finite)) mean(mean[finite]) else Inf
  )
}

# The default for `max_events`: ten times the number of fitted events, or ten
# times the number that past events alone are expected to trigger.
default_cap <- function(fit, last_day) {
  ends <- c(fit$events$end, last_day)
  ahead <- diff(complete_law(fit)$curve(coef(fit), fit$events, ends)$cumulative)
  min(round(max(1e4, 10 * fit$nobs, 10 * ahead)), 1e8)
}

runaway_note <- function(count, cells, max_events) {
  share <- colMeans(count == Inf)
  if (any(share > 0)) {
    note(
      "runaway", format_percent(max(share)), " of the cascades ran away, past ",
      format_count(max_events, "event"), "; the first by day ",
      format_days(min(cells$to[share > 0])),
      ". Expected numbers leave them out. ",
      "With a branching ratio above 1, trust only short windows."
    )
  }
}
