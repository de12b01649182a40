# The tests of a grid of Poisson rates (Zechar et al. 2010; Werner et al. 2011).
# `rate` has one row per cell and one column per magnitude bin.

grid_tests <- function(rate, observed, bins, level, variance, nsim) {
  n <- length(observed$cell)
  total <- sum(rate)
  bin <- observed$cell + nrow(rate) * (observed$class - 1)
  test <- function(name, rate, bin, noun, ...) {
    reason <- nothing_to_compare(n, total) %||% single_bin(length(rate), noun)
    if (is.null(reason)) {
      grid_likelihood_test(name, rate, bin, level, nsim, ...)
    } else {
      untestable(name, reason)
    }
  }
  tests <- list(
    count_test("number", n, list(mean = total, size = Inf), level),
    if (!is.null(variance)) {
      count_test("negative_binomial", n, dispersed_law(total, variance), level)
    },
    test(
      "magnitude", colSums(rate) * n / total, observed$class, "magnitude bin",
      c(low = magnitude_misfit(observed$class, colSums(rate), bins$magnitude))
    ),
    test(
      "spatial", rowSums(rate) * n / total, observed$cell, "cell",
      c(low = "events fell where the forecast expected few, or were clustered")
    ),
    test("conditional_likelihood", c(rate), bin, "bin")
  )
  unreached <- sum(rate[bin] == 0)
  list(
    tests = Filter(length, tests), expected = total, unreached = unreached,
    notes = if (unreached > 0) {
      note(
        "zero_rate", "Bins whose rate is 0 contain ",
        format_count(unreached, "observed event"),
        ", which the forecast therefore calls impossible."
      )
    }
  )
}

# The distribution of the count is negative binomial, and Poisson if its `size`
# is infinite.
dispersed_law <- function(mean, variance) {
  if (variance <= mean || mean == 0) {
    stop_aftershock("argument", c(
      "{.arg variance} must exceed the expected number, which must be above 0.",
      x = "They are {format_number(variance)} and {format_number(mean)}."
    ))
  }
  list(mean = mean, size = mean^2 / (variance - mean))
}

# Calls the d, p or q function of the law.
count_law <- function(prefix, x, law, ...) {
  if (is.finite(law$size)) {
    f <- list(d = stats::dnbinom, p = stats::pnbinom, q = stats::qnbinom)
    f[[prefix]](x, size = law$size, mu = law$mean, ...)
  } else {
    f <- list(d = stats::dpois, p = stats::ppois, q = stats::qpois)
    f[[prefix]](x, law$mean, ...)
  }
}

count_test <- function(test, n, law, level) {
  delta <- c(
    count_law("p", n - 1, law, lower.tail = FALSE), count_law("p", n, law)
  )
  quantile <- function(p) count_law("q", p, law)
  c(
    new_csep_test(test, n, delta, quantile, level, c("low", "high")),
    list(law = law)
  )
}

# The Poisson log-likelihood of events in the bins `bin`, among those of `nsim`
# catalogues with just as many events.
grid_likelihood_test <- function(test, rate, bin, level, nsim, ...) {
  statistic <- sum(log(rate[bin])) - sum(lfactorial(tabulate(bin))) - sum(rate)
  simulated <- simulate_likelihoods(rate[rate > 0], length(bin), nsim)
  simulated_test(test, statistic, simulated, level, "low", ...)
}

# The simulation draws a count for each bin or a bin for each event, whichever
# needs fewer draws. It works in batches to limit the memory used.
simulate_likelihoods <- function(rate, n, nsim) {
  log_rate <- log(rate)
  log_factorial <- lfactorial(0:n)
  by_count <- function(k) {
    counts <- stats::rmultinom(k, n, rate)
    colSums(counts * log_rate - log_factorial[counts + 1])
  }
  by_event <- function(k) {
    bin <- sample.int(length(rate), n * k, replace = TRUE, prob = rate)
    # The logs of the events' ranks within a bin add up to the log factorial.
    sim <- rep(seq_len(k), each = n)
    bin <- bin[order(sim, bin, method = "radix")]
    rank <- sequence(rle(bin + as.double(length(rate)) * sim)$lengths)
    colSums(matrix(log_rate[bin] - log(seq_len(n))[rank], n))
  }
  batch <- ceiling(1e6 / min(n, length(rate)))
  sizes <- diff(unique(c(seq(0, nsim, batch), nsim)))
  unlist(lapply(sizes, if (length(rate) <= n) by_count else by_event)) -
    sum(rate)
}
