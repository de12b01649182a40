# Finds the secondary main shocks that the argument `secondary` names.

# The `time` in days and `magnitude` of the shocks that `secondary` names.
check_secondary <- function(secondary, catalog, events) {
  clock <- events$clock
  time <- secondary_days(secondary, catalog, clock)
  if (length(time) == 0) {
    return(NULL)
  }
  time <- sort(time)
  if (clock$reversed || length(time) > 50 || anyDuplicated(time)) {
    stop_aftershock(
      "argument", "{.arg secondary} must name up to 50 different aftershocks."
    )
  }
  outside <- time[time <= 0 | time >= events$end]
  if (length(outside) > 0) {
    stop_aftershock(
      "window", "{.arg secondary} has day {format_days(outside[1])}, which is
      not between the main shock and the window's end."
    )
  }
  rows <- match(time, days_on(clock, catalog[["time"]]))
  list(time = time, magnitude = catalog[["magnitude"]][rows])
}

secondary_days <- function(secondary, catalog, clock) {
  if (is.null(secondary) || inherits(secondary, "secondary_search")) {
    return(secondary$days)
  }
  if (is.data.frame(secondary)) {
    time <- as_catalog(secondary)[["time"]]
    check_days(time, clock, "secondary")
    return(days_on(clock, time))
  }
  vapply(seq_along(secondary), function(i) {
    shock_day(secondary[i], catalog, clock)
  }, 0)
}

# One shock, given as a day, a date or an id.
shock_day <- function(shock, catalog, clock) {
  is_id <- is.character(shock) && shock %in% catalog[["id"]]
  day <- if (!is_id) check_day(shock, clock, "secondary")
  if (is.numeric(shock)) {
    catalog <- list(
      time = days_on(clock, catalog[["time"]]), magnitude = catalog$magnitude
    )
    clock <- new_clock()
  }
  row <- find_mainshock(catalog, shock)
  if (is.na(row)) day else days_on(clock, catalog[["time"]][row])
}
