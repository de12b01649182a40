# Checks whether the data clearly contradict a given magnitude of completeness.
# The checks are quick, because every fit runs them. They warn only about losses
# that are large enough to change a result.

# `excess` is each event's height above its threshold, in time order if
# `ordered`. `advice` is the note's last sentence.
incomplete_note <- function(excess, mc, bin, ordered, advice) {
  if (length(excess) < 50) {
    return(NULL)
  }
  missed <- if (ordered) .Call(C_missed_in_spells, excess, bin) else 0
  cause <- if (missed > 0.35) {
    paste0(
      "at times, small events are absent, so that about ",
      10 * min(round(10 * missed), 9), "% of them or more were missed"
    )
  } else if (lacks_small_events(thinned(excess), bin)) {
    "the smallest events are far fewer than the larger ones imply"
  }
  if (!is.null(cause)) {
    note(
      "incomplete", "The catalogue is not complete from M",
      format_magnitude(mc), ": ", cause, ". That biases the estimates. ", advice
    )
  }
}

# A few thousand values, evenly spread, are enough for these checks.
thinned <- function(x) {
  if (length(x) > 5000) x[thinned_rows(length(x))] else x
}

# Whether the counts just above the threshold fall at under half the slope that
# the larger events have.
lacks_small_events <- function(excess, bin) {
  width <- 0.25
  if (bin > 0) {
    width <- bin * ceiling((width - magnitude_tolerance) / bin)
  }
  counts <- .Call(C_count_lowest, excess, width, magnitude_tolerance)
  if (counts$rest < 20) {
    return(FALSE)
  }
  first <- counts$first
  second <- counts$second
  fall <- width / (counts$mean_above + bin / 2)
  log(first / max(second, 1)) < fall / 2 &&
    stats::pbinom(first, first + second, stats::plogis(fall)) < 1e-4
}

# A note if many of the fitted events have one magnitude that probably means
# "unknown".
placeholder_note <- function(magnitude, mc) {
  pile <- if (mc <= 0) placeholder_magnitude(magnitude)
  if (isTRUE(pile >= mc)) {
    note(
      "placeholder", "The fitted events include a pile of magnitude ",
      format_magnitude(pile), ", which probably means \"unknown\". Set those ",
      "to NA, or leave `mc` out."
    )
  }
}
