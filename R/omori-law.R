# The Omori-Utsu (modified Omori) law, Utsu et al. (1995) eq. 7, as a time law.

omori_law <- function(background = FALSE) {
  used <- seq_len(3 + background)
  limits <- list(
    lower = c(K = 0, c = 0, p = 0, mu = 0)[used],
    upper = c(K = Inf, c = 1e6, p = 10, mu = Inf)[used]
  )
  rows_in_c <- c(K = 2, c = 3, p = 4, mu = 1)[used]
  for_c <- function(theta) c(if (background) theta[["mu"]] else 0, theta[1:3])
  new_time_law(
    title = if (background) {
      "Modified Omori law: rate = mu + K / (t + c)^p"
    } else {
      "Modified Omori law: rate = K / (t + c)^p"
    },
    limits = limits,
    box = function(events) omori_box(limits, events),
    starts = function(events, fixed) omori_starts(events, fixed, background),
    quick_climb = function(events, fixed, box) {
      omori_climb(events, fixed, box, rows_in_c)
    },
    loglik = function(theta, events) {
      loglik <- .Call(C_omori_loglik, events, for_c(theta), background)
      reorder_loglik(loglik, rows_in_c)
    },
    value = function(theta, events) .Call(C_omori_value, events, for_c(theta)),
    curve = function(theta, events, time) {
      .Call(C_omori_curve, events, for_c(theta), time)
    },
    simulate = function(theta, events, magnitudes, max_events) {
      law <- magnitude_law_for_c(magnitudes)
      .Call(C_omori_simulate, events, for_c(theta), law, max_events)
    },
    check = check_omori_window,
    featureless = omori_no_decay
  )
}

# Made once, as the law is built for every fit.
omori_no_decay <- no_decay_note(c("c", "p"))

# The derivative in c is infinite at c = 0 when the window opens at day 0, so
# the maximum is then never on that bound and the search stops short of it.
omori_box <- function(limits, events) {
  lower <- limits$lower
  upper <- limits$upper
  lower[c("K", "c")] <- c(1e-200, if (events$start > 0) 0 else 1e-15)
  upper[upper == Inf] <- 1e200
  shift <- c(K = 0, c = events$start, p = NA, mu = rate_shift(events))
  list(lower = lower, upper = upper, shift = shift[seq_along(lower)])
}

omori_shapes <- function(events, fixed) {
  n_history <- length(events$time) - events$n
  time <- events$time[n_history + c(1, ceiling(events$n / 2))]
  cross_shapes(decay_kernels$power$grid(time[1] / 2, time[2]), fixed)
}

omori_starts <- function(events, fixed, background) {
  grid <- omori_shapes(events, fixed)
  ranked_starts(grid, .Call(C_omori_scan, events, grid, background))
}

# The quick search runs from the most promising starting point.
omori_climb <- function(events, fixed, box, rows_in_c) {
  background <- length(rows_in_c) == 4
  grid <- omori_shapes(events, fixed)
  scanned <- .Call(C_omori_scan, events, grid, background)
  best <- c(which.max(scanned[3, ]), 1)[1]
  start <- c(scanned[1:2, best], grid[best, ])
  climb_in_c(start, rows_in_c, fixed, box, function(start, search) {
    .Call(C_omori_climb, events, start, background, search)
  })
}

# The single law has a likelihood of its own, which is quicker.
omori_spec <- function(events, background, shared = c("c", "p")) {
  if (length(shared) > 0) {
    check_choice(shared, c("c", "p"), several = TRUE)
  }
  if (is.null(events[["secondary"]]) && is.null(events[["completeness"]])) {
    return(law_spec("omori", background = background))
  }
  law_spec(
    "decay",
    kernel = "power", background = background, shared = shared,
    onsets = c(0, events[["secondary"]]$time)
  )
}
