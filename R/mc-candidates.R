# The methods of estimate_mc() that try each magnitude bin as Mc, from the
# lowest up: b-value stability, goodness of fit, and the Kolmogorov-Smirnov
# test.

# Savage (1975), eq. 2-26.
least_classes <- 4

# For each bin as the threshold: the number `n` from it up, and the `mean` and
# `variance` of their excess.
threshold_moments <- function(counts, bin) {
  n <- sum_from_top(counts$count)
  above <- function(total) c(total[-1], 0)
  steps <- sum_from_top(above(n))
  squares <- sum_from_top(2 * above(steps) + above(n))
  mean <- steps / n
  list(
    mc = counts$magnitude, n = n, mean = bin * mean,
    variance = bin^2 * pmax(squares / n - mean^2, 0)
  )
}

try_candidates <- function(estimate, brief) {
  settings <- estimate$settings
  bin <- estimate$bin
  occupied <- which(estimate$counts$count > 0)
  counts <- lapply(estimate$counts, `[`, min(occupied):max(occupied))
  moments <- threshold_moments(counts, bin)
  b <- .Call(C_gr_solve, moments$mean, bin, Inf) / log(10)
  if (!is.null(settings[["b"]]) && estimate$method != "mbs") {
    b[] <- settings[["b"]]
  }
  usable <- moments$n >= settings$min_events &
    rev(seq_along(b)) >= least_classes
  if (!is.null(settings$candidates)) {
    wanted <- snap_to_class(settings$candidates, moments$mc[1], bin)
    usable <- usable &
      seq_along(b) %in% (round((wanted - moments$mc[1]) / bin) + 1)
  }
  rows <- which(usable)
  tests <- switch(estimate$method,
    mbs = test_stability(rows, b, moments, bin, settings$span),
    gft = test_misfit(rows, b, moments, bin),
    ks = test_distance(rows, b, counts$count, bin, settings, brief)
  )
  table <- list(mc = moments$mc[rows], n = moments$n[rows], b = b[rows])
  c(
    list(
      mc = table$mc[match(TRUE, tests$passed)],
      diagnostics = list2DF(c(table, tests[names(tests) != "limit"]))
    ),
    tests[names(tests) == "limit"]
  )
}

test_stability <- function(rows, b, moments, bin, span) {
  ahead <- seq_len(max(ceiling((span - magnitude_tolerance) / bin), 2)) - 1
  b[!is.finite(b)] <- NA
  mean_b <- vapply(rows, function(row) mean(b[row + ahead]), 0)
  std_error <- shi_bolt_sd(b[rows], moments$variance[rows], moments$n[rows])
  passed <- abs(mean_b - b[rows]) <= std_error
  list(std_error = std_error, mean_b = mean_b, passed = passed %in% TRUE)
}

test_misfit <- function(rows, b, moments, bin) {
  misfit <- vapply(rows, function(row) {
    observed <- moments$n[row:length(b)]
    expected <- observed[1] * 10^(-b[row] * bin * (seq_along(observed) - 1))
    sum(abs(observed - expected)) / sum(observed)
  }, 0)
  limit <- if (any(misfit < 0.05)) 0.05 else 0.1
  list(misfit = misfit, passed = misfit < limit, limit = limit)
}

test_distance <- function(rows, b, count, bin, settings, brief) {
  distance <- p_value <- rep(NA_real_, length(rows))
  negligible <- if (brief) settings$p_value / 2 else 1e-4 / settings$ks_nsim
  for (i in seq_along(rows)) {
    test <- .Call(
      C_ks_classes, count[rows[i]:length(count)], 10^(-b[rows[i]] * bin),
      is.null(settings[["b"]]), settings$ks_nsim, negligible
    )
    distance[i] <- test$distance
    p_value[i] <- test$p_value
    if (brief && p_value[i] >= settings$p_value) {
      break
    }
  }
  list(
    distance = distance, p_value = p_value,
    passed = p_value >= settings$p_value
  )
}
