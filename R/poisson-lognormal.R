# Inouye's log-normal law of counts (Savage 1975, eq. 3-4), as an entry of
# count_laws(). The law is continuous, so a count takes the mass that rounds to
# it, and 0 takes all below 0.5.

lognormal_count_law <- function() {
  list(
    title = paste(
      "Log-normal law of counts: ln(count + h) is normal, with mean c and",
      "standard deviation sigma"
    ),
    box = function(rate) {
      list(
        lower = c(c = -50, sigma = 1e-4, h = 0),
        upper = c(c = 50, sigma = 50, h = 1e4),
        shift = c(c = NA, sigma = 0, h = 0.5)
      )
    },
    starts = function(table, interval) {
      t(vapply(c(0.5, 5), function(h) {
        logs <- stats::cov.wt(cbind(log(table$value + h)), table$count)
        c(c = logs$center[[1]], sigma = sqrt(logs$cov[[1]]) + 0.05, h = h)
      }, numeric(3)))
    },
    terms = lognormal_terms,
    draw = function(theta, n, interval) {
      drawn <- stats::rlnorm(n, theta[["c"]], theta[["sigma"]]) - theta[["h"]]
      pmax(round(drawn), 0)
    }
  )
}

lognormal_terms <- function(theta, values, interval) {
  sigma <- theta[["sigma"]]
  top <- values + 0.5 + theta[["h"]]
  bottom <- ifelse(values > 0, top - 1, 1)
  high <- (log(top) - theta[["c"]]) / sigma
  low <- (log(bottom) - theta[["c"]]) / sigma
  # The difference is taken in the nearer tail, where it keeps its digits.
  ends <- cbind(ifelse(values > 0, low, -Inf), high)
  mirrored <- ends[, 1] > 0
  ends[mirrored, ] <- -ends[mirrored, 2:1]
  tails <- stats::pnorm(ends, log.p = TRUE)
  log_chance <- tails[, 2] + log(-expm1(tails[, 1] - tails[, 2]))

  # The derivatives of pnorm(z) at one edge, divided by the probability of the
  # count.
  at_edge <- function(z, edge, present) {
    density <- present * exp(stats::dnorm(z, log = TRUE) - log_chance)
    density[!present] <- 0
    slope <- cbind(-1, -z, 1 / edge) / sigma
    bend <- cbind(0, 1, 0, 1, 2 * z, -1 / edge, 0, -1 / edge, -sigma / edge^2)
    pairs <- slope[, rep(1:3, 3), drop = FALSE] *
      slope[, rep(1:3, each = 3), drop = FALSE]
    list(
      first = density * slope, second = density * (bend / sigma^2 - z * pairs)
    )
  }
  c(
    list(log = unname(log_chance)),
    Map(`-`, at_edge(high, top, TRUE), at_edge(low, bottom, values > 0))
  )
}
