# A Gutenberg-Richter law of magnitudes, as models and simulations store it. It
# is a list of `mc`, `b`, `bin` and `m_max`.

check_magnitude_law <- function(mc, b, bin, m_max) {
  mc <- check_number(mc)
  list(
    mc = mc, b = check_number(b, 0, open = TRUE), bin = check_number(bin, 0),
    m_max = check_number(m_max, mc, finite = FALSE)
  )
}

# The lowest bin `mc` at or above a threshold, and the bin width `bin`.
magnitude_grid <- function(magnitude, mc) {
  if (length(magnitude) < 2) {
    return(list(mc = mc, bin = 0))
  }
  sample_grid(surveyed_sample(as.double(magnitude)), mc)
}

sample_grid <- function(sample, mc) {
  bin <- detect_bin(sample)
  if (bin > 0) {
    mc <- snap_to_class(mc - sample$slack, round(sample$min, 4), bin)
  }
  list(mc = mc, bin = bin)
}

estimate_magnitude_law <- function(magnitude, mc) {
  sample <- magnitude_sample(magnitude)
  grid <- sample_grid(sample, mc)
  excess <- .Call(C_magnitude_moments, sample, grid$mc, Inf)$mean
  beta <- .Call(C_gr_solve, max(excess, 0), grid$bin, Inf)
  list(mc = grid$mc, b = beta / log(10), bin = grid$bin, m_max = Inf)
}

# c(beta, bin width, distance between the outer edges).
magnitude_law_for_c <- function(law) {
  if (is.null(law)) {
    return(c(NaN, 0, Inf))
  }
  span <- law$m_max - law$mc
  if (law$bin > 0 && is.finite(span)) {
    span <- snap_to_class(span, 0, law$bin, floor)
  }
  c(min(law$b * log(10), 1e12), law$bin, max(span, 0) + law$bin)
}

# Rounding makes a bin centre equal to the number as one would type it.
magnitude_of <- function(excess, law) {
  if (is.null(law)) {
    return(rep(NA_real_, length(excess)))
  }
  magnitude <- law$mc + excess
  if (law$bin > 0) floor(magnitude * 1e9 + 0.5) / 1e9 else magnitude
}

describe_magnitude_range <- function(law) {
  if (is.finite(law$m_max)) {
    paste("M", format_magnitude(law$mc), "to", format_magnitude(law$m_max))
  } else {
    paste("M >=", format_magnitude(law$mc))
  }
}

describe_magnitude_law <- function(law) {
  paste0(
    "Magnitudes: ", describe_magnitude_range(law), ", b = ",
    format_number(law$b), ", ", describe_bin(law$bin)
  )
}

root_moment <- function(magnitude) {
  10^((1.5 * magnitude + 9.1) / 2)
}

# `variance` has the divisor n.
shi_bolt_sd <- function(b, variance, n) {
  log(10) * b^2 * sqrt(variance / (n - 1))
}
