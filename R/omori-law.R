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

no_decay_note <- function(shapes) {
  note(
    "unidentified", "These events show no clear decay: a constant rate fits ",
    "about as well, so the data do not identify ", toString(shapes), "."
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

# A rate of one event in the window: below it, a background hardly matters.
rate_shift <- function(events) {
  1 / (events$end - events$start)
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

check_omori_window <- function(theta, events) {
  check_after_mainshock(events)
  if (events$start == 0 && isTRUE(theta["c"] == 0 & theta["p"] >= 1)) {
    stop_aftershock("likelihood", c(
      "With c = 0 and p >= 1 the number of events after day 0 is infinite.",
      i = "Give a {.arg start} after day 0, or let c be positive."
    ))
  }
}

check_after_mainshock <- function(events) {
  if (events$start < 0) {
    stop_aftershock(
      "window",
      "{.arg start} (day {format_days(events$start)}) is before the main shock
       at day 0."
    )
  }
}
