# Diagnostics of Markov chains: R-hat and effective sample sizes, as Vehtari et
# al. (2021) define them. `draws` has one column per chain.

split_chains <- function(draws) {
  draws <- as.matrix(draws)
  half <- seq_len(nrow(draws) %/% 2)
  cbind(
    draws[half, , drop = FALSE],
    draws[nrow(draws) - rev(half) + 1, , drop = FALSE]
  )
}

normal_scores <- function(draws) {
  draws[] <- stats::qnorm((rank(draws) - 3 / 8) / (length(draws) + 1 / 4))
  draws
}

# The mean variance `within` chains, and the estimate of the `whole` variance.
chain_variances <- function(draws) {
  n <- nrow(draws)
  means <- colMeans(draws)
  within <- (mean(draws^2) - mean(means^2)) * n / (n - 1)
  list(within = within, whole = within * (n - 1) / n + stats::var(means))
}

# The larger of the R-hat of the ranks and the R-hat of the distances from the
# median.
r_hat <- function(draws) {
  folded <- abs(draws - stats::median(draws))
  max(vapply(list(draws, folded), function(x) {
    variances <- chain_variances(normal_scores(split_chains(x)))
    sqrt(variances$whole / variances$within)
  }, 0))
}

# Autocorrelations are summed in pairs, for as long as those are positive.
effective_size <- function(draws) {
  draws <- split_chains(draws)
  draws <- draws - mean(draws)
  n <- nrow(draws)
  variances <- chain_variances(draws)
  if (!isTRUE(variances$whole > 0)) {
    return(1)
  }
  padded <- matrix(0, stats::nextn(2 * n), ncol(draws))
  padded[seq_len(n), ] <- draws - rep(colMeans(draws), each = n)
  power <- rowMeans(Mod(stats::mvfft(padded))^2)
  covariance <- Re(stats::fft(power, inverse = TRUE))[seq_len(n)] /
    nrow(padded) / n
  correlation <- c(
    1, (1 - (variances$within - covariance) / variances$whole)[-1]
  )
  pairs <- .colSums(correlation, 2, n %/% 2)
  pairs <- cummin(pairs[cumsum(pairs < 0) == 0])
  length(draws) / max(2 * sum(pairs) - 1, 1 / log10(length(draws)))
}

# The effective sizes for the centre of the distribution, and for its 5% and 95%
# quantiles.
chain_diagnostics <- function(draws) {
  tails <- stats::quantile(draws, c(0.05, 0.95))
  c(
    rhat = r_hat(draws), ess_bulk = effective_size(normal_scores(draws)),
    ess_tail = min(vapply(tails, function(x) effective_size(draws <= x), 0))
  )
}
