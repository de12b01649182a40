#' The Gutenberg-Richter distribution
#'
#' Density, distribution function, quantiles and random magnitudes, for the
#' Gutenberg-Richter frequency-magnitude distribution. It may be truncated or
#' not, and continuous or binned.
#'
#' With \eqn{\beta = b \ln 10}{beta = b ln(10)}, the density from the lower edge
#' \eqn{M_s}{Ms} to the upper edge \eqn{M_l}{Ml} is
#' \deqn{f(M) = \frac{\beta e^{-\beta (M - M_s)}}{1 - e^{-\beta (M_l - M_s)}}}{
#' f(M) = beta exp(-beta (M - Ms)) / (1 - exp(-beta (Ml - Ms)))} (Utsu 1972,
#' eqs. 170-171). The edges lie half a bin beyond `mc` and `m_max`.
#'
#' With `bin > 0` the distribution is discrete, on the bin centres (Savage 1975,
#' eq. 2-15). `dgr()` is then the probability of a bin, and 0 between centres.
#' As for R's other discrete distributions, the upper tail is \eqn{P(M > q)},
#' which leaves out the bin of `q`.
#'
#' @param x,q Numeric vectors of magnitudes.
#' @param p A numeric vector of probabilities.
#' @param n The number of magnitudes to draw, or a vector of that length.
#' @param b The b-value. It is positive, unless `m_max` is finite.
#' @param mc,m_max The centres of the lowest and highest bin. An `m_max` between
#'   two bins selects the lower one.
#' @param bin The bin width, or 0 for continuous magnitudes.
#' @param log,log.p `TRUE` for densities or probabilities as natural logarithms.
#' @param lower.tail `TRUE` for the probability of at most `q`, and `FALSE` for
#'   that of a larger value.
#' @returns A numeric vector. Numeric arguments are recycled to the longest, and
#'   `NA` in any gives `NA`. A probability outside 0 to 1 gives `NaN` with a
#'   warning; an impossible parameter is an error.
#' @inherit fit_gr references
#' @seealso [dgr_rank()] for the largest magnitudes.
#' @concept frequency-magnitude distribution
#' @examples
#' dgr(c(2, 2.1, 2.2), b = 1, mc = 2, bin = 0.1)
#' pgr(6, b = c(0.8, 1, 1.2), mc = 4, lower.tail = FALSE)
#' qgr(0.5, b = 1, mc = 4, m_max = 5)
#' fit_gr(rgr(1000, b = 1.2, mc = 0, bin = 0.1), mc = 0)
#' @export
dgr <- function(x, b = 1, mc = 0, bin = 0, m_max = Inf, log = FALSE) {
  mc <- plain_mc(mc)
  law <- recycled_law(check_numeric(x), b, mc, bin, m_max)
  excess <- law$x - law$mc
  classed <- law$bin > 0
  centre <- ifelse(classed, law$bin * round(excess / law$bin), excess)
  slack <- classed * magnitude_tolerance
  possible <- is.finite(excess) & abs(excess - centre) <= slack &
    centre >= 0 & centre <= law$range - law$bin + slack
  density <- ifelse(classed, log_mass(law$beta, law$bin), 0) -
    law$beta * centre - log_mass(law$beta, law$range)
  density[which(!possible)] <- -Inf
  finish_values(if (check_flag(log)) density else exp(density), law, x)
}

# nolint start: object_name_linter. These names are those of R's distributions.

#' @rdname dgr
#' @export
pgr <- function(q, b = 1, mc = 0, bin = 0, m_max = Inf, lower.tail = TRUE,
                log.p = FALSE) {
  mc <- plain_mc(mc)
  law <- recycled_law(check_numeric(q), b, mc, bin, m_max)
  excess <- law$x - law$mc
  n_classes <- floor((excess + magnitude_tolerance) / law$bin) + 1
  excess <- ifelse(law$bin > 0, law$bin * n_classes, excess)
  excess <- pmin(pmax(excess, 0), law$range)
  whole <- log_mass(law$beta, law$range)
  below <- log_mass(law$beta, excess) - whole
  above <- log_mass(law$beta, law$range - excess) - law$beta * excess - whole
  above[which(excess == law$range)] <- -Inf
  wanted <- if (check_flag(lower.tail)) below else above
  other <- if (lower.tail) above else below
  # Use the smaller tail, which is computed more precisely.
  log_p <- ifelse(other < wanted, log_complement(pmin(other, 0)), wanted)
  finish_values(if (check_flag(log.p)) log_p else exp(log_p), law, q)
}

#' @rdname dgr
#' @export
qgr <- function(p, b = 1, mc = 0, bin = 0, m_max = Inf, lower.tail = TRUE,
                log.p = FALSE) {
  mc <- plain_mc(mc)
  law <- recycled_law(log_probability(p, log.p), b, mc, bin, m_max)
  other <- log_complement(law$x)
  below <- if (check_flag(lower.tail)) law$x else other
  above <- if (lower.tail) other else law$x
  # The law for -b is the mirror image of that for b.
  excess <- falling_quantile(law, below, above)
  rising <- which(law$beta < 0)
  if (length(rising) > 0) {
    excess[rising] <- (law$range - falling_quantile(law, above, below))[rising]
  }
  class <- pmax(ceiling(excess / law$bin - 1e-7) - 1, 0)
  magnitude <- ifelse(
    law$bin > 0, round(law$mc + law$bin * class, 9), law$mc + excess
  )
  finish_values(magnitude, law, p)
}

# nolint end

#' @rdname dgr
#' @export
rgr <- function(n, b = 1, mc = 0, bin = 0, m_max = Inf) {
  mc <- plain_mc(mc)
  check_given(n)
  n <- if (length(n) > 1) length(n) else check_count(n, 0, 2^52)
  parameters <- list(b = b, mc = mc, bin = bin, m_max = m_max)
  law <- do.call(recycled_law, c(list(0), parameters))
  u <- stats::runif(n)
  if (length(law$x) == 1 && !law$unknown && law$beta > 0) {
    excess <- .Call(C_gr_quantile, c(law$beta, law$bin, law$range), u)
    return(magnitude_of(excess, law))
  }
  do.call(qgr, c(list(u), lapply(parameters, rep_len, n)))
}

# Checked numeric vectors, recycled to the longest, and where any is `unknown`.
recycle_numbers <- function(...) {
  values <- list(...)
  values <- Map(check_numeric, values, names(values))
  n <- if (all(lengths(values) > 0)) max(lengths(values)) else 0
  values <- lapply(values, rep_len, n)
  c(values, list(unknown = Reduce(`|`, lapply(values, is.na))))
}

# `valid` may be NA, where a value is unknown.
check_all <- function(valid, values, arg, wanted) {
  bad <- which(!valid)
  if (length(bad) > 0) {
    stop_argument(arg, wanted, values[bad[1]])
  }
}

recycled_law <- function(x, b, mc, bin, m_max) {
  law <- recycle_numbers(x = x, b = b, mc = mc, bin = bin, m_max = m_max)
  check_all(abs(law$mc) < Inf, law$mc, "mc", "finite")
  check_all(law$bin >= 0 & law$bin < Inf, law$bin, "bin", "0 or more")
  span <- law$m_max - law$mc
  classed <- law$bin * floor((span + magnitude_tolerance) / law$bin + 1)
  law$range <- as.double(ifelse(law$bin > 0, classed, span))
  check_all(law$range > 0, law$m_max, "m_max", "above `mc`")
  check_all(
    abs(law$b) < Inf & (law$b > 0 | law$range < Inf), law$b, "b",
    "finite, and positive unless `m_max` is finite"
  )
  law$beta <- law$b * log(10)
  law
}

# As R's distributions do, keeps NA and the shape of the first argument.
finish_values <- function(values, law, first) {
  values <- as.double(values)
  values[law$unknown] <- NA
  values[is.nan(law$x)] <- NaN
  if (length(first) == length(values)) {
    shape <- intersect(c("names", "dim", "dimnames"), names(attributes(first)))
    attributes(values) <- attributes(first)[shape]
  }
  values
}

log_probability <- function(p, logged) {
  p <- check_numeric(p)
  logged <- check_flag(logged, "log.p")
  outside <- which(if (logged) p > 0 else p < 0 | p > 1)
  if (length(outside) > 0) {
    warn_aftershock("probability", "A probability outside 0 to 1 gives NaN.")
    p[outside] <- NaN
  }
  if (logged) p else log(p)
}

# The log of the integral of exp(-beta s) over (0, length).
log_mass <- function(beta, length) {
  z <- beta * length
  falling <- log_complement(-abs(z)) - log(abs(beta))
  ifelse(z == 0, log(length), falling + pmax(-z, 0))
}

# The excess magnitude that has these log probabilities below and above it, for
# the absolute value of beta.
falling_quantile <- function(law, below, above) {
  beta <- abs(law$beta)
  z <- beta * law$range
  from_below <- -log1p(exp(below) * expm1(-z))
  # exp(-beta excess) is exp(-z) plus the upper tail's share of the rest.
  rest <- above + log_complement(-z)
  from_above <- -pmax(rest, -z) - log1p(exp(-abs(rest + z)))
  excess <- ifelse(below < above | z < 1, from_below, from_above) / beta
  excess <- ifelse(beta == 0, exp(below) * law$range, excess)
  ifelse(above == -Inf, law$range, pmin(excess, law$range))
}
