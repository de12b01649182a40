# The modified Omori law, Utsu et al. (1995) eq. 7, as a time law.

omori_law <- function(background = FALSE) {
  used <- seq_len(3 + background)
  limits <- list(
    lower = c(K = 0, c = 0, p = 0, mu = 0)[used],
    upper = c(K = Inf, c = 1e6, p = 10, mu = Inf)[used]
  )
  for_c <- function(theta) c(if (background) theta[["mu"]] else 0, theta[1:3])
  new_time_law(
    title = paste0(
      "Modified Omori law: rate = ", if (background) "mu + ", "K / (t + c)^p"
    ),
    limits = limits,
    box = function(events) lapply(omori_box(limits, events), `[`, used),
    starts = function(events, fixed) omori_starts(events, fixed, background),
    loglik = function(theta, events) {
      loglik <- .Call(C_omori_loglik, events, for_c(theta))
      reorder_loglik(loglik, c(2, 3, 4, 1)[used])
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
    featureless = no_decay_note(c("c", "p"))
  )
}

# The derivative in c is infinite at c = 0 when the window opens at day 0, so
# the maximum is then never on that bound and the search stops short of it.
omori_box <- function(limits, events) {
  lower <- limits$lower
  lower[c("K", "c")] <- c(1e-200, if (events$start > 0) 0 else 1e-15)
  list(
    lower = lower, upper = pmin(limits$upper, 1e200),
    shift = c(K = 0, c = events$start, p = NA, mu = rate_shift(events))
  )
}

omori_starts <- function(events, fixed, background) {
  time <- counted_times(events)
  # Every k-th event shows the shape of the decay well enough.
  every <- ceiling(length(time) / 250)
  sample <- list(
    time = time[seq.int(ceiling(every / 2), length(time), by = every)],
    start = events$start, end = events$end
  )
  shapes <- decay_kernels$power$grid(time[1] / 2, time[ceiling(events$n / 2)])
  starts <- scan_starts(shapes, fixed, function(shape) {
    .Call(C_omori_amplitudes, sample, c(0, 1, shape), background)
  })
  starts[, c("mu", "K")] <- starts[, c("mu", "K")] * every
  starts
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
