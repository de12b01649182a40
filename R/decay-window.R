# Checks that every decay law shares: whether the window is valid, and whether
# the data show any decay.

no_decay_note <- function(shapes) {
  note(
    "unidentified", "These events show no clear decay: a constant rate fits ",
    "about as well, so the data do not identify ", toString(shapes), "."
  )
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
