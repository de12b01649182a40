# The selection step of every time model: a catalogue becomes sorted days and a
# window. The result is a list, of which C reads the first four:
#   time, excess   days and magnitude less mc, up to `end`, history included
#   start, end     the window (start, end], in days
#   n              the number of events in the window
#   magnitude, mc  NULL when the catalogue has no magnitudes
#   mc_estimated, n_missing   for the print
#   clock          where day 0 lies; see events-clock.R
#   completeness   only where mc varies with time; see events-completeness.R

# `empty_ok` is for models that can do without events, and needs `mc`.
select_events <- function(catalog, clock, mc, start, end, empty_ok = FALSE) {
  days <- days_on(clock, catalog[["time"]])
  magnitude <- catalog[["magnitude"]]
  if (clock$reversed) {
    days <- rev(days)
    magnitude <- rev(magnitude)
  }
  if (length(days) == 0) {
    stop_aftershock("no_events", "{.arg x} has no events.")
  }
  window <- choose_window(days, clock, start, end)
  inside <- days > window$start & days <= window$end
  if (!any(inside) && !empty_ok) {
    stop_aftershock("no_events", c(
      "No events lie in the window {format_window(window)}.",
      i = "The events run from day {format_days(days[1])} to day
           {format_days(days[length(days)])}. Change {.arg start} or
           {.arg end}."
    ))
  }
  events <- list(
    time = days[days <= window$end], start = window$start, end = window$end,
    n = sum(inside), n_missing = 0, mc_estimated = FALSE, clock = clock
  )
  if (is.null(mc) && all(is.na(magnitude))) {
    return(events)
  }
  apply_threshold(events, magnitude[seq_along(events$time)], mc, empty_ok)
}

choose_window <- function(days, clock, start, end) {
  start <- if (is.null(start)) {
    clock$default_start
  } else {
    check_day(start, clock)
  }
  if (is.null(end)) {
    return(list(start = start, end = max(start, days[length(days)])))
  }
  check_window(start, check_day(end, clock))
}

check_window <- function(start, end) {
  if (start >= end) {
    stop_aftershock(
      "window",
      "{.arg start} (day {format_days(start)}) must come before {.arg end}
       (day {format_days(end)})."
    )
  }
  list(start = start, end = end)
}

apply_threshold <- function(events, magnitude, mc, empty_ok) {
  inside <- events$time > events$start
  counted <- magnitude[inside]
  events$n_missing <- sum(is.na(counted))
  if (events$n_missing == length(counted) && !empty_ok) {
    stop_aftershock(
      "magnitude", "No event in the window has a magnitude to compare with
      {.arg mc}."
    )
  }
  events$mc_estimated <- is.null(mc)
  mc <- if (is.null(mc)) infer_mc(counted) else check_number(mc)
  if (!empty_ok) {
    check_mc_reached(mc, max(counted, na.rm = TRUE))
  }
  kept <- which(magnitude >= mc - magnitude_tolerance)
  events$time <- events$time[kept]
  events$magnitude <- magnitude[kept]
  events$excess <- events$magnitude - mc
  events$mc <- mc
  events$n <- sum(inside[kept])
  events
}

# Positions of the events that the window counts.
counted_rows <- function(events) {
  seq.int(to = length(events$time), length.out = events$n)
}

counted_times <- function(events) {
  events$time[counted_rows(events)]
}

# The same events seen through another window. Any after `end` are dropped.
rewindow <- function(events, start = events$start, end = events$end) {
  events <- take_events(events, events$time <= end)
  events$start <- start
  events$end <- end
  events$n <- sum(events$time > start)
  events
}

take_events <- function(events, rows) {
  columns <- c("time", "magnitude", "excess", "sequence")
  for (name in intersect(columns, names(events))) {
    events[[name]] <- events[[name]][rows]
  }
  events$n <- sum(events$time > events$start)
  events
}

describe_events <- function(events) {
  threshold <- if (!is.null(events[["mc"]])) {
    paste0(" of M >= ", format_magnitude(events$mc))
  }
  c(
    paste0(
      format_count(events$n, "event"), threshold, " in ", format_window(events)
    ),
    describe_clock(events$clock),
    describe_secondary(events[["secondary"]]),
    describe_completeness(events[["completeness"]]),
    describe_magnitude_selection(events$mc_estimated, events$n_missing)
  )
}
