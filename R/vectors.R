# Small helpers on plain vectors.

# Rows spread evenly. The default suits plots, where more points are invisible.
thinned_rows <- function(n, most = 5000) {
  if (n <= most) seq_len(n) else round(seq.int(1, n, length.out = most))
}

log_spaced <- function(from, to, n) {
  exp(seq.int(log(from), log(to), length.out = n))
}

sum_from_top <- function(count) {
  rev(cumsum(rev(count)))
}

# A function of one argument that keeps its last result.
remembering <- function(f) {
  last <- result <- NULL
  function(x) {
    if (!identical(x, last)) {
      result <<- f(x)
      last <<- x
    }
    result
  }
}

named_alike <- function(x, name) {
  if (length(x) > 0) stats::setNames(x, rep(name, length(x)))
}
