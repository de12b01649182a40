# Utsu's three-parameter law, log10 n(M) = a - b M + log10(c - M), which tapers
# the Gutenberg-Richter law to nothing at c.

# Below this b is too small by over 1%; see inst/validation/b-value.csv.
taper_least_events <- 500

# The number of events above the unrounded `magnitude`.
taper_count <- function(theta, magnitude) {
  law <- c(theta[["b"]] * log(10), 0, theta[["c"]])
  exp(log(10) * theta[["a"]] + .Call(C_taper_log_tail, law, magnitude))
}

# The Poisson likelihood, with derivatives in b and c by central differences.
taper_problem <- function(data) {
  edge <- data$mc - data$bin / 2
  sample <- c(fitted_sample(data), tolerance = 0)
  sample$magnitude <- pmax(sample$magnitude - data$mc, 0)
  # c lies above the lower edge of the highest occupied bin.
  least <- edge + max(sample$magnitude)
  in_b <- rep(-1:1, 3)
  in_c <- rep(-1:1, each = 3)
  parts <- function(b, c) {
    .Call(C_taper_loglik, sample, data$bin, b * log(10), c - edge)
  }
  # The search stops on a relative change, so its values are kept near 0.
  plain <- data$n * plain_loglik(data)
  baseline <- plain + data$n * (log(data$n) - 1)
  derivatives <- function(theta) {
    step <- c(1e-4, 3e-4 * (theta[["c"]] - least))
    near <- parts(theta[["b"]] + step[1] * in_b, theta[["c"]] + step[2] * in_c)
    lapply(near, stencil_derivatives, step)
  }
  loglik <- function(theta) {
    at <- derivatives(theta)
    events <- at$events
    total <- at$total
    to_level <- log(10) * c(1, -edge, 0)
    level <- sum(to_level * theta)
    count <- exp(level + total$value)
    slope <- to_level + total$gradient
    list(
      value = data$n * level + events$value - count - baseline,
      gradient = data$n * to_level + events$gradient - count * slope,
      hessian = events$hessian - count * (total$hessian + tcrossprod(slope))
    )
  }
  list(
    loglik = loglik, least = least,
    # The same likelihood with a at its best value, whatever value of a is
    # given.
    shape_loglik = function(theta) {
      at <- derivatives(theta)
      shape <- Map(function(x, y) x - data$n * y, at$events, at$total)
      replace(shape, "value", shape$value - plain)
    },
    # The best a for this b and c, and the log-likelihood of the magnitudes.
    given = function(b, c) {
      at <- parts(b, c)
      list(
        a = log10(data$n) + b * edge - at$total / log(10),
        loglik = at$events - data$n * at$total
      )
    },
    box = list(
      lower = c(a = -1e9, b = -20, c = least + 1e-6),
      upper = c(a = 1e9, b = 100, c = least + 100),
      shift = c(a = NA, b = NA, c = -least)
    )
  )
}

# From the values on a 3 by 3 grid in b and c, with zeros for a.
stencil_derivatives <- function(f, step) {
  cross <- (f[9] - f[7] - f[3] + f[1]) / (4 * step[1] * step[2])
  second <- (f[c(6, 8)] - 2 * f[5] + f[c(4, 2)]) / step^2
  list(
    value = f[5], gradient = c(0, (f[c(6, 8)] - f[c(4, 2)]) / (2 * step)),
    hessian = matrix(c(0, 0, 0, 0, second[1], cross, 0, cross, second[2]), 3)
  )
}

fit_taper <- function(data, fixed) {
  check_enough_magnitudes(data, TRUE)
  problem <- taper_problem(data)
  fixed <- check_parameters(fixed, problem$box)
  free <- setdiff(c("a", "b", "c"), names(fixed))
  maximum <- maximize(problem, taper_starts(problem, data, fixed), fixed)
  theta <- maximum$theta
  loglik <- problem$given(theta[["b"]], theta[["c"]])$loglik
  notes <- if ("c" %in% free) taper_notes(data, loglik, fixed)
  others <- maximum_notes(maximum, problem$box)
  new_gr_fit(
    data, "three_parameter",
    coefficients = theta, loglik = loglik, nobs = data$n,
    vcov = observed_covariance(maximum, problem$box, free),
    fixed = names(fixed), at_bound = maximum$at_bound,
    converged = maximum$converged, df = sum(free != "a"),
    notes = c(notes, others[is.null(notes) | names(others) == "convergence"])
  )
}

# The best two of a grid of c, each with the b that keeps the slope at the mean
# magnitude (eq. 216).
taper_starts <- function(problem, data, fixed) {
  limit <- problem$least + c(0.1, 0.3, 1, 3, 100)
  limit <- if ("c" %in% names(fixed)) fixed[["c"]] else limit
  room <- pmax(limit - data$mc - data$mean, 0.1)
  b <- gr_family(data, "mle")$solve() - 1 / (room * log(10))
  b[] <- if ("b" %in% names(fixed)) fixed[["b"]] else b
  given <- problem$given(b, limit)
  best <- utils::head(order(-given$loglik), 2)
  starts <- cbind(a = given$a, b = b, c = limit)[best, , drop = FALSE]
  if ("a" %in% names(fixed)) {
    return(starts)
  }
  # With many events, the likelihood has a thin curved ridge in a, b and c,
  # along which a search is very slow. So b and c are optimised first, with a
  # always at its best value.
  shape <- list(loglik = problem$shape_loglik, box = problem$box)
  for (i in seq_len(nrow(starts))) {
    top <- climb(shape, starts[i, ], setdiff(c("b", "c"), names(fixed)))$theta
    starts[i, ] <- replace(top, "a", problem$given(top[["b"]], top[["c"]])$a)
  }
  starts
}

# As c grows, the law becomes Gutenberg and Richter's, with this mean
# log-likelihood.
plain_loglik <- function(data, b = NULL) {
  plain <- gr_family(data, "mle")
  plain$moments(b %||% plain$solve())$loglik
}

taper_notes <- function(data, loglik, fixed) {
  gain <- loglik - data$n * plain_loglik(data, as.list(fixed)[["b"]])
  if (2 * gain < stats::qchisq(0.95, 1)) {
    note(
      "unidentified", "The data do not bound c: the plain Gutenberg-Richter ",
      "law fits about as well. Use it, or fix c with `fixed`."
    )
  } else if (data$n < taper_least_events && !"b" %in% names(fixed)) {
    note(
      "small_sample", "With under ", format_count(taper_least_events, "event"),
      ", b and c are biased low. Rely on `confint()`, or fix one with `fixed`."
    )
  }
}

# The excess over `edge` that each `share` of the events exceeds, by bisection.
taper_exceeded <- function(theta, edge, share) {
  law <- c(theta[["b"]] * log(10), 0, theta[["c"]] - edge)
  wanted <- log(share) + .Call(C_taper_log_tail, law, 0)
  excess <- numeric(length(share))
  for (step in law[3] * 2^-(1:45)) {
    reached <- .Call(C_taper_log_tail, law, excess + step) >= wanted
    excess <- excess + step * reached
  }
  excess
}
