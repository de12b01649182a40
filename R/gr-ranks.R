# nolint start: object_name_linter. These names are those of R's distributions.

#' The largest magnitudes, and the differences between them
#'
#' Distributions of the i-th largest magnitude, and of the difference between
#' the magnitudes of two ranks, in a group whose number of events has a Poisson
#' distribution (Utsu 1972, sections 13.2 and 13.6). Magnitudes are continuous.
#' The difference between the two largest is the subject of Bath's law.
#'
#' The expected number of events above \eqn{M} is
#' \deqn{\lambda = \frac{10^{-bM} - 10^{-bM_l}}{10^{-bM_1^*} - 10^{-bM_l}},}{
#' lambda = (10^(-b M) - 10^(-b Ml)) / (10^(-b M1*) - 10^(-b Ml)),} and at the
#' i-th largest event it has the gamma distribution of shape \eqn{i} (eqs.
#' 149-153 and 174-175). `gr_rank_magnitude()` gives \eqn{M_i^*}{Mi*}, at which
#' \eqn{\lambda = i}{lambda = i} (eqs. 147 and 173). Without an upper bound,
#' that is the most likely value, and the largest event exceeds \eqn{M_1^*}{M1*}
#' with probability 0.632.
#'
#' Without an upper bound, the difference \eqn{x = M_i - M_j}{x = Mi - Mj} makes
#' \eqn{10^{-bx}}{10^(-b x)} a beta variable of shapes \eqn{i} and \eqn{j - i}
#' (eqs. 155-157). It is independent of \eqn{M_j}{Mj}, so the joint density of
#' eq. 154 is `dgr_rank(mj, j, b, m1) * dgr_gap(mi - mj, i, j, b)`.
#'
#' @inheritParams dgr
#' @param x,q Numeric vectors of magnitudes, or of magnitude differences.
#' @param rank,lower_rank Whole numbers: 1 is the largest event. `lower_rank` is
#'   that of the smaller event, so it exceeds `rank`.
#' @param b The b-value, above 0.
#' @param m1 The magnitude that one event is expected to exceed, such as the
#'   field `m1` of [fit_gr()].
#' @param m_max The upper bound \eqn{M_l}{Ml}, above `m1`. For a fit with bins,
#'   that is half a bin above its `m_max`.
#' @returns A numeric vector. Numeric arguments are recycled to the longest.
#' @inherit fit_gr references
#' @concept Bath's law
#' @concept order statistics
#' @examples
#' # The largest of a group that is expected to reach M7
#' qgr_rank(c(0.025, 0.5, 0.975), rank = 1, b = 1, m1 = 7)
#' gr_rank_magnitude(1:5, b = 1, m1 = 7)
#'
#' # The probability that the two largest differ by more than 1.2
#' pgr_gap(1.2, b = 1, lower.tail = FALSE)
#' @export
dgr_rank <- function(x, rank = 1, b = 1, m1 = 0, m_max = Inf, log = FALSE) {
  law <- rank_law(check_numeric(x), rank, b, m1, m_max)
  # The gamma density of lambda, times the rate at which lambda falls.
  density <- stats::dgamma(rank_count(law), law$rank, log = TRUE) +
    log(law$beta) - law$beta * (law$x - law$m1) - log(law$share)
  density[which(law$x > law$m_max | is.infinite(law$x))] <- -Inf
  finish_values(if (check_flag(log)) density else exp(density), law, x)
}

#' @rdname dgr_rank
#' @export
pgr_rank <- function(q, rank = 1, b = 1, m1 = 0, m_max = Inf, lower.tail = TRUE,
                     log.p = FALSE) {
  law <- rank_law(check_numeric(q), rank, b, m1, m_max)
  p <- stats::pgamma(
    rank_count(law), law$rank,
    lower.tail = !check_flag(lower.tail), log.p = check_flag(log.p)
  )
  finish_values(p, law, q)
}

#' @rdname dgr_rank
#' @export
qgr_rank <- function(p, rank = 1, b = 1, m1 = 0, m_max = Inf, lower.tail = TRUE,
                     log.p = FALSE) {
  law <- rank_law(log_probability(p, log.p), rank, b, m1, m_max)
  count <- stats::qgamma(
    law$x, law$rank,
    lower.tail = !check_flag(lower.tail), log.p = TRUE
  )
  finish_values(rank_exceeded(law, count), law, p)
}

#' @rdname dgr_rank
#' @export
gr_rank_magnitude <- function(rank, b = 1, m1 = 0, m_max = Inf) {
  law <- rank_law(0, rank, b, m1, m_max)
  finish_values(rank_exceeded(law, law$rank), law, rank)
}

#' @rdname dgr_rank
#' @export
dgr_gap <- function(x, rank = 1, lower_rank = rank + 1, b = 1, log = FALSE) {
  law <- gap_law(check_numeric(x), rank, lower_rank, b)
  z <- law$beta * pmax(law$x, 0)
  between <- ifelse(law$apart > 1, (law$apart - 1) * log_complement(-z), 0)
  density <- log(law$beta) - law$rank * z + between - lbeta(law$rank, law$apart)
  density[which(law$x < 0)] <- -Inf
  finish_values(if (check_flag(log)) density else exp(density), law, x)
}

#' @rdname dgr_rank
#' @export
pgr_gap <- function(q, rank = 1, lower_rank = rank + 1, b = 1,
                    lower.tail = TRUE, log.p = FALSE) {
  law <- gap_law(check_numeric(q), rank, lower_rank, b)
  # The odds of a beta variable follow F, and are precise in both tails.
  p <- stats::pf(
    expm1(law$beta * law$x) * law$rank / law$apart, 2 * law$apart, 2 * law$rank,
    lower.tail = check_flag(lower.tail), log.p = check_flag(log.p)
  )
  finish_values(p, law, q)
}

#' @rdname dgr_rank
#' @export
qgr_gap <- function(p, rank = 1, lower_rank = rank + 1, b = 1,
                    lower.tail = TRUE, log.p = FALSE) {
  law <- gap_law(log_probability(p, log.p), rank, lower_rank, b)
  ratio <- stats::qbeta(
    law$x, law$rank, law$apart,
    lower.tail = !check_flag(lower.tail), log.p = TRUE
  )
  finish_values(-log(ratio) / law$beta, law, p)
}

#' The distribution of the estimate of b
#'
#' The sampling distribution of Aki's estimate from \eqn{n} continuous
#' magnitudes of an untruncated law: \eqn{b / \hat b}{b / bhat} has the gamma
#' distribution of shape and rate \eqn{n} (Utsu 1972, eq. 160). The mean of the
#' estimate is \eqn{b n / (n - 1)}, so it is biased, although the paper says
#' that it is not.
#'
#' @inheritParams dgr
#' @param x,q Numeric vectors of estimates.
#' @param n The number of events, above 0.
#' @param b The true b-value, above 0.
#' @inherit dgr_rank return
#' @inherit fit_gr references
#' @examples
#' # Where 95% of the estimates from 50 events fall
#' qgr_estimate(c(0.025, 0.975), n = 50, b = 1)
#' curve(dgr_estimate(x, n = 50), 0.5, 1.7, xlab = "Estimate", ylab = "Density")
#' @export
dgr_estimate <- function(x, n, b = 1, log = FALSE) {
  law <- estimate_law(check_numeric(x), n, b)
  ratio <- law$b / pmax(law$x, 0)
  density <- stats::dgamma(ratio, law$n, law$n, log = TRUE) +
    2 * log(ratio) - log(law$b)
  density[which(ratio %in% c(0, Inf))] <- -Inf
  finish_values(if (check_flag(log)) density else exp(density), law, x)
}

#' @rdname dgr_estimate
#' @export
pgr_estimate <- function(q, n, b = 1, lower.tail = TRUE, log.p = FALSE) {
  law <- estimate_law(check_numeric(q), n, b)
  p <- stats::pgamma(
    law$b / pmax(law$x, 0), law$n, law$n,
    lower.tail = !check_flag(lower.tail), log.p = check_flag(log.p)
  )
  finish_values(p, law, q)
}

#' @rdname dgr_estimate
#' @export
qgr_estimate <- function(p, n, b = 1, lower.tail = TRUE, log.p = FALSE) {
  law <- estimate_law(log_probability(p, log.p), n, b)
  ratio <- stats::qgamma(
    law$x, law$n, law$n,
    lower.tail = !check_flag(lower.tail), log.p = TRUE
  )
  finish_values(law$b / ratio, law, p)
}

# nolint end

check_all_positive <- function(values, arg) {
  check_all(values > 0 & values < Inf, values, arg, "above 0 and finite")
}

check_ranks <- function(rank, arg) {
  whole <- rank >= 1 & rank < Inf & rank == round(rank)
  check_all(whole, rank, arg, "a whole number from 1")
}

rank_law <- function(x, rank, b, m1, m_max) {
  check_given(rank)
  law <- recycle_numbers(x = x, rank = rank, b = b, m1 = m1, m_max = m_max)
  check_ranks(law$rank, "rank")
  check_all_positive(law$b, "b")
  check_all(abs(law$m1) < Inf, law$m1, "m1", "finite")
  check_all(law$m_max > law$m1, law$m_max, "m_max", "above `m1`")
  law$beta <- law$b * log(10)
  # The fraction of the events above m1 that lie below the upper bound.
  law$share <- -expm1(-law$beta * (law$m_max - law$m1))
  law
}

rank_count <- function(law) {
  kept <- -expm1(-law$beta * (law$m_max - law$x))
  count <- exp(-law$beta * (law$x - law$m1)) * kept / law$share
  replace(count, which(law$x >= law$m_max), 0)
}

rank_exceeded <- function(law, count) {
  cut <- exp(-law$beta * (law$m_max - law$m1))
  law$m1 - log(count * law$share + cut) / law$beta
}

gap_law <- function(x, rank, lower_rank, b) {
  check_ranks(check_numeric(rank), "rank")
  law <- recycle_numbers(x = x, rank = rank, lower_rank = lower_rank, b = b)
  check_ranks(law$lower_rank, "lower_rank")
  law$apart <- law$lower_rank - law$rank
  check_all(law$apart > 0, law$lower_rank, "lower_rank", "above `rank`")
  check_all_positive(law$b, "b")
  law$beta <- law$b * log(10)
  law
}

estimate_law <- function(x, n, b) {
  check_given(n)
  law <- recycle_numbers(x = x, n = n, b = b)
  check_all_positive(law$n, "n")
  check_all_positive(law$b, "b")
  law
}
