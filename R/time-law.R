# A "time law" is a list of functions that defines a model of event times. It is
# all that the shared fitting code and methods know about that model.
#
# Fits and models store only a `spec`: the law's name and options, as plain
# data. The law itself is rebuilt on use by the function `<name>_law()`, so a
# saved fit contains no code.

law_spec <- function(name, ...) {
  list(name = name, options = list(...))
}

build_law <- function(spec) {
  # Format 1 kept the detection and the prior here too; see time-parts.R.
  options <- spec$options
  options$exposure <- options$completeness <- options$prior <- NULL
  do.call(paste0(spec$name, "_law"), options)
}

# `theta` is a named vector of all parameters, and `events` comes from
# select_events().
#   title     the print's first line
#   limits    the valid values: named vectors `lower` and `upper`
#   box       function(events): `lower` and `upper` for the search, and `shift`.
#             The search runs in log(theta + shift), or in theta where it is NA
#   starts    function(events, fixed): a matrix with a candidate in each row,
#             the most promising first
#   spare_starts  the same, tried when `starts` leads to no sharp maximum
#   quick_climb  function(events, fixed, box): the `theta`, `value` and working-
#             scale `covariance` of a maximum inside the box, or NULL. It is
#             tried first. A part that changes `loglik` must remove it
#   loglik    function(theta, events): `value`, `gradient` and `hessian`
#   value     the same for the value alone, which is all that a sampler needs
#   curve     function(theta, events, time): the `rate` and its `cumulative`
#             integral from the window's start, at ascending times
#   simulate  function(theta, events, magnitudes, max_events): `time` and
#             `excess` in the window, or NULL past the cap
#   check     function(theta, events): stops if no likelihood exists; `theta`
#             may contain only some parameters
#   featureless  the note for data that a constant rate fits as well
#   self_exciting  whether the rate depends on earlier events
#   poisson   whether `loglik` is that of a Poisson process with this rate alone
#   onsets    the times from which the terms of such a rate decay
#   jumps     other times at which it is not smooth
#   rate_sum  function(theta, time, weight, of_logs): a weighted sum of such a
#             rate or its logarithm, with derivatives, for a detection curve
#
# Laws that take a threshold multiply their rate by `events$exposure`, if that
# is there: the fraction `weight[k]` is recorded from the time `from[k]` on. The
# other parts of a model (see time-parts.R) add
#   threshold   function(theta, events, time): Mc(t), for plots
#   held        parameters that the fit fixes unless the user does
#   with_prior  parameters that need no events, as they have a prior
#
# A law of times and places adds
#   refit       function(fit, events, drawn): its own refit_time_law()
#   present     function(drawn, events): drawn events as simulate() gives them
new_time_law <- function(title, limits, box, starts, loglik, curve, simulate,
                         check, featureless, self_exciting = FALSE,
                         poisson = !self_exciting, onsets = 0, jumps = NULL,
                         spare_starts = NULL, value = NULL, rate_sum = NULL,
                         quick_climb = NULL) {
  value <- value %||% function(theta, events) loglik(theta, events)$value
  as.list.environment(environment())
}

# The parameters in which every rate is linear.
amplitude_names <- function(theta) {
  grep("^(mu|K[0-9]*)$", names(theta), value = TRUE)
}

# `factor` times one list of value, gradient and Hessian, added to another.
add_derivatives <- function(sum, term, factor = 1) {
  list(
    value = sum$value + factor * term$value,
    gradient = sum$gradient + factor * term$gradient,
    hessian = sum$hessian + factor * term$hessian
  )
}

# The chain rule. `jacobian` has one row per old parameter and one column per
# new one. `curvature` sums each old one's second derivatives times its
# gradient.
change_parameters <- function(derivatives, jacobian, curvature = 0) {
  list(
    value = derivatives$value,
    gradient = drop(derivatives$gradient %*% jacobian),
    hessian = crossprod(jacobian, derivatives$hessian %*% jacobian) + curvature
  )
}

# C works in its own fixed order of parameters; `rows` gives the positions of
# the law's parameters in that order.
reorder_loglik <- function(loglik, rows) {
  loglik$gradient <- loglik$gradient[rows]
  loglik$hessian <- loglik$hessian[rows, rows, drop = FALSE]
  loglik
}

# A law's `quick_climb()`, by src/newton.h. `start` is in C's order, and the
# named `rows_in_c` give the positions of the law's parameters in it. `climb`
# makes the call.
climb_in_c <- function(start, rows_in_c, fixed, box, climb) {
  free <- TRUE
  if (length(fixed) > 0) {
    start[rows_in_c[names(fixed)]] <- fixed
    free <- !names(rows_in_c) %in% names(fixed)
  }
  top <- climb(start, list(
    rows = rows_in_c[free], lower = box$lower[free], upper = box$upper[free],
    shift = box$shift[free]
  ))
  if (!is.null(top)) {
    top$theta <- top$theta[rows_in_c]
    names(top$theta) <- names(rows_in_c)
  }
  top
}

# Starting points, the most promising first. `grid` has a shape in each row, and
# `best` has its mu, K and log-likelihood in each column.
ranked_starts <- function(grid, best) {
  starts <- cbind(mu = best[1, ], K = best[2, ], grid)
  starts[order(-best[3, ]), , drop = FALSE]
}

# A matrix of all combinations, in which fixed parameters have their one value.
cross_shapes <- function(shapes, fixed) {
  if (length(fixed) > 0) {
    held <- names(shapes)[names(shapes) %in% names(fixed)]
    shapes[held] <- fixed[held]
  }
  size <- lengths(shapes)
  n <- prod(size)
  grid <- NULL
  each <- 1
  for (j in seq_along(size)) {
    grid <- c(grid, rep(shapes[[j]], each = each, length.out = n))
    each <- each * size[[j]]
  }
  dim(grid) <- c(n, length(size))
  dimnames(grid) <- list(NULL, names(size))
  grid
}

# The rate and cumulative count at times in any order, from the window's start
# on.
law_curve <- function(law, theta, events, time) {
  if (!is.unsorted(time)) {
    return(law$curve(theta, events, time))
  }
  rows <- order(time)
  lapply(law$curve(theta, events, time[rows]), `[`, order(rows))
}

# The derivatives of the vector `f(theta)` in the parameters `free`, by central
# differences: one column per parameter.
parameter_jacobian <- function(f, theta, free, box) {
  step <- 1e-5 * ifelse(is.na(box$shift), 1, theta + box$shift)
  names(step) <- names(theta)
  columns <- lapply(free, function(name) {
    change <- step[[name]] * (names(theta) == name)
    (f(theta + change) - f(theta - change)) / (2 * step[[name]])
  })
  do.call(cbind, stats::setNames(columns, free))
}
