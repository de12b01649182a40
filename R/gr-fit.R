#' Fit the Gutenberg-Richter law
#'
#' Estimates the b-value in \eqn{\log_{10} N(M) = a - bM}{log10 N(M) = a - b M},
#' where \eqn{N(M)} is the number of events of magnitude \eqn{M} or more, by
#' maximum likelihood.
#'
#' With \eqn{\beta = b \ln 10}{beta = b ln(10)}, class width \eqn{D} and mean
#' magnitude \eqn{\bar M}{Mbar}:
#'
#' * `"aki"` takes the magnitudes as continuous from the lowest class edge:
#'   \eqn{\beta = 1 / (\bar M - m_c + D/2)}{beta = 1 / (Mbar - mc + D/2)} (Utsu
#'   1972, eq. 158). With `m_max` it solves Okada's equation; see
#'   [okada_solve()]. It is too small for wide classes, and warns when
#'   \eqn{bD > 0.2}.
#' * `"mle"` allows for the classes: \eqn{\beta = \ln\{1 + D / (\bar M -
#'   m_c)\} / D}{beta = ln(1 + D / (Mbar - mc)) / D}, which is Aki's estimate
#'   times [utsu_eta()] at the corrected b. With `m_max` it solves eq. 2-18 of
#'   Savage (1975), for classes and truncation together.
#'
#' The two agree for continuous magnitudes. In either case
#' \eqn{a = \log_{10} n + b m_c}{a = log10(n) + b mc} for the \eqn{n} fitted
#' events, so \eqn{M} is a class centre and \eqn{N} covers the whole catalogue's
#' duration. The variance of `a` treats \eqn{n} as Poisson. The log-likelihood
#' is that of the magnitudes, given \eqn{n}.
#'
#' @param x A catalogue or other data frame with magnitudes, a numeric vector of
#'   magnitudes, or a [table()] of them. `NA` is left out.
#' @param mc A number: the centre of the lowest class fitted. Left out, it is
#'   estimated by [estimate_mc()], with a message. A value between two classes
#'   of the data selects the upper one.
#' @param bin A number: the class width, or 0 for continuous magnitudes. Left
#'   out, it is detected. Finer magnitudes are rounded to it, half up. It must
#'   be a multiple of the grid that the magnitudes lie on.
#' @param method `"mle"` or `"aki"`.
#' @param m_max A number: the centre of the highest class of a truncated law.
#'   Larger events are left out. It is a limit of the law or of the data, not
#'   the largest magnitude that happened to occur.
#' @param weights For a frequency table, the count at each magnitude: a numeric
#'   vector, or the name of a column of `x`.
#' @param fixed Named numbers: parameters to hold, such as `c(b = 1)`.
#' @returns A fit of class `gr_fit` with the coefficients `a` and `b`, and the
#'   fields `mc`, `bin`, `m_max` and `method`. See [quake_fit] for the methods
#'   of all fits, and [gr_fit] for its intervals, predictions and plot.
#' @references Utsu, T. (1972). Aftershocks and earthquake statistics (III).
#'   *Journal of the Faculty of Science, Hokkaido University, Series 7*, 3,
#'   379-441.
#'
#'   Savage, W. U. (1975). *Earthquake probability models: recurrence curves,
#'   aftershocks, and clusters*. PhD thesis, University of Nevada, Reno.
#' @examples
#' fit <- fit_gr(miyagi2003, mc = 2.5)
#' fit
#' confint(fit)
#' plot(fit)
#'
#' # A frequency table, truncated at its highest class
#' fit_gr(c(4, 4.5, 5, 5.5), weights = c(120, 41, 12, 4), mc = 4, m_max = 5.5)
#' @export
fit_gr <- function(x, mc = NULL, bin = NULL, method = "mle", m_max = Inf,
                   weights = NULL, fixed = NULL) {
  sample <- magnitude_sample(x, weights)
  arguments <- list(
    x = plain_data(x), mc = mc, bin = bin, method = method, m_max = m_max,
    weights = weights, fixed = fixed
  )
  method <- check_choice(method, c("mle", "aki"))
  data <- select_magnitudes(sample, mc, bin, m_max)
  finish_fit(fit_gr_law(data, method, fixed), "fit_gr", arguments)
}

# A data.table holds a pointer, which a stored fit must not.
plain_data <- function(x) {
  if (is.data.frame(x) && !is_intact_catalog(x)) list2DF(c(x)) else x
}

# The magnitudes from mc to m_max, by their `n`, and the `mean` and `variance`
# of their excess over mc. `sample` is all of them, as a class table if binned.
select_magnitudes <- function(sample, mc, bin, m_max = Inf) {
  data <- list(
    mc_estimated = is.null(mc), bin_detected = is.null(bin),
    n_missing = sample$n_missing, step = sample$step,
    bin = check_bin(bin, sample),
    m_max = check_number(m_max %||% Inf, finite = FALSE, arg = "m_max")
  )
  data$mc <- if (is.null(mc)) infer_mc(sample, data$bin) else check_number(mc)
  data$sample <- sample[intersect(c("magnitude", "weight"), names(sample))]
  largest <- sample$max
  if (data$bin > 0) {
    anchor <- class_anchor(sample, data$bin, data$mc)
    classes <- class_table(sample, data$bin, anchor)
    data$sample <- list(magnitude = classes$magnitude, weight = classes$count)
    largest <- max(classes$magnitude)
    data$mc <- snap_to_class(data$mc, anchor, data$bin)
    if (is.finite(data$m_max)) {
      data$m_max <- snap_to_class(data$m_max, anchor, data$bin, floor)
    }
  }
  check_mc_reached(mc %||% data$mc, largest)
  if (data$m_max <= data$mc) {
    stop_argument("m_max", paste("a class above mc =", data$mc), m_max)
  }
  data$sample$tolerance <- magnitude_tolerance
  c(data, .Call(C_magnitude_moments, data$sample, data$mc, data$m_max))
}

# What C needs of an estimator: the class `width` that its likelihood allows
# for, the `range` between the outer edges, and the `mean` excess.
gr_geometry <- function(data, method) {
  width <- if (method == "aki") 0 else data$bin
  list(
    width = width, range = data$m_max - data$mc + data$bin,
    mean = max(data$mean, 0) + (data$bin - width) / 2
  )
}

gr_moments <- function(geometry, b) {
  law <- c(b * log(10), geometry$width, geometry$range)
  .Call(C_gr_moments, law, geometry$mean)
}

# The likelihood of the magnitudes times the Poisson probability of their
# number, as a problem for fit-optimize.R.
gr_problem <- function(data, method) {
  geometry <- gr_geometry(data, method)
  n <- data$n
  to_count <- log(10) * c(1, -data$mc)
  loglik <- function(theta) {
    moments <- gr_moments(geometry, theta[["b"]])
    log_count <- sum(to_count * theta)
    list(
      value = n * (moments$loglik + log_count) - exp(log_count),
      gradient = (n - exp(log_count)) * to_count +
        c(0, n * log(10) * (moments$mean - geometry$mean)),
      hessian = -exp(log_count) * tcrossprod(to_count) -
        diag(c(0, n * log(10)^2 * moments$variance))
    )
  }
  # Only a truncated law exists for b <= 0.
  lowest <- if (is.finite(data$m_max)) -1e6 else 1e-6
  list(loglik = loglik, box = list(
    lower = c(a = -1e9, b = lowest), upper = c(a = 1e9, b = 1e6),
    shift = c(a = NA_real_, b = NA_real_)
  ))
}

fit_gr_law <- function(data, method, fixed = NULL) {
  problem <- gr_problem(data, method)
  fixed <- check_parameters(fixed, problem$box)
  free <- setdiff(c("a", "b"), names(fixed))
  check_enough_magnitudes(data, "b" %in% free)
  geometry <- gr_geometry(data, method)
  b <- if ("b" %in% free) {
    .Call(C_gr_solve, geometry$mean, geometry$width, geometry$range) / log(10)
  } else {
    fixed[["b"]]
  }
  theta <- c(a = log10(data$n) + b * data$mc, b = b)
  maximum <- if ("a" %in% free) {
    point <- evaluate_point(problem, theta, match(free, names(theta)))
    inspect_maximum(problem, point, free)
  } else {
    maximize(problem, t(theta), fixed)
  }
  theta <- maximum$theta
  new_fit(
    "gr_fit",
    coefficients = theta,
    vcov = observed_covariance(maximum, problem$box, free),
    loglik = data$n * gr_moments(geometry, theta[["b"]])$loglik,
    nobs = data$n, fixed = names(fixed), converged = maximum$converged,
    notes = c(maximum_notes(maximum, problem$box), gr_notes(data, method, b)),
    df = sum(free == "b"), mc = data$mc, bin = data$bin, m_max = data$m_max,
    method = method, data = data
  )
}

check_enough_magnitudes <- function(data, estimating) {
  if (data$n == 0) {
    stop_aftershock(
      "no_events", "No events lie between {.arg mc} and {.arg m_max}."
    )
  }
  if (estimating && data$n < 2) {
    stop_aftershock("too_few_events", c(
      "Too few events: {data$n} at or above {.arg mc}, and b needs at least 2.",
      i = "Give a lower {.arg mc}."
    ))
  }
  if (estimating && data$max - data$min <= magnitude_tolerance) {
    stop_equal_magnitudes("b")
  }
}

gr_notes <- function(data, method, b) {
  # The chance that the law would leave the lowest magnitudes empty.
  empty <- data$min - if (data$bin == 0) data$step else 0
  log_chance <- -data$n * empty / (data$mean - data$min + data$bin / 2)
  c(
    if (method == "aki" && b * data$bin > 0.2) {
      note(
        "bias", "Aki's estimate is too small for classes this wide. Use ",
        "`method = \"mle\"`."
      )
    },
    if (b > 0 && data$max > data$min && log_chance < log(1e-4)) {
      note(
        "incomplete", "No event lies between mc and M",
        format_magnitude(data$mc + data$min), ", so b is too small. Raise `mc`."
      )
    },
    if (b <= 0) {
      note(
        "slope", "b is not positive: larger events are no rarer than smaller ",
        "ones in this range. Is `mc` below the limit of completeness?"
      )
    }
  )
}
