# The first step of every statistic of magnitudes. It turns any input into
# magnitudes with weights, and finds the grid to which they were rounded. The
# names of functions and fields use the word "class" for a magnitude bin.

# This is larger than the rounding error of single precision, and far smaller
# than any bin width.
magnitude_tolerance <- 1e-5

# A list of `magnitude`, `weight` (or NULL) and `tolerance`, which C reads, with
# the `n_known`, `n_missing`, `min`, `max` and grid `step` that C finds.
# `slack` is how far magnitudes were moved to put them on that grid.
magnitude_sample <- function(x, weights = NULL) {
  check_given(x)
  if (inherits(x, "table") && length(dim(x)) == 1 && is.null(weights)) {
    weights <- as.double(x)
    x <- tabulated_values(x)
  }
  if (rlang::is_string(weights) && is.data.frame(x)) {
    weights <- x[[check_choice(weights, names(x))]]
  }
  magnitude <- as_magnitudes(x)
  surveyed_sample(magnitude, check_weights(weights, length(magnitude)))
}

# The same for plain numbers that have been checked.
surveyed_sample <- function(magnitude, weight = NULL) {
  sample <- list(magnitude = magnitude, tolerance = magnitude_tolerance)
  sample$weight <- weight
  sample <- c(sample, .Call(C_survey_magnitudes, sample))
  if (sample$n_known == 0) {
    stop_aftershock("no_events", "{.arg x} has no events with a magnitude.")
  }
  if (max(-sample$min, sample$max) > 100) {
    stop_aftershock("magnitude", c(
      "{.arg x} has the impossible magnitude
       {if (sample$max > 100) sample$max else sample$min}.",
      i = "Use {.code NA} for an unknown magnitude."
    ))
  }
  on_converted_grid(sample)
}

as_magnitudes <- function(x) {
  # The same pass in C finds any infinite magnitude, so no separate check is
  # needed.
  if (inherits(x, "quake_catalog") && rlang::is_bare_double(x[["magnitude"]])) {
    return(as.double(x[["magnitude"]]))
  }
  if (is.data.frame(x)) {
    return(magnitude_column(x))
  }
  if (!is.numeric(x) || length(dim(x)) > 1) {
    stop_argument("x", "a catalogue or a numeric vector of magnitudes", x)
  }
  as.double(x)
}

check_weights <- function(weights, n) {
  if (is.null(weights)) {
    return(NULL)
  }
  weights <- check_numeric(weights)
  if (length(weights) != n) {
    stop_argument("weights", paste(n, "numbers, one per magnitude"), weights)
  }
  bad <- which(!is.finite(weights) | weights < 0)
  if (length(bad) > 0) {
    stop_aftershock(
      "argument",
      "{.arg weights} must be counts of 0 or more, but row {bad[1]} has
       {weights[bad[1]]}."
    )
  }
  weights
}

# The bin width that the magnitudes were rounded to, or 0. A handful of values
# can share a coarse grid by chance, so a small sample gets a usual width.
detect_bin <- function(sample) {
  if (sample$n_known >= 10 || sample$step == 0) {
    return(sample$step)
  }
  usual <- c(0.1, 0.05, 0.01, 0.001)
  usual[is_multiple(sample$step, usual)][1]
}

is_multiple <- function(x, step) {
  abs(x - step * round(x / step)) <= magnitude_tolerance
}

# Bins that contain unequal numbers of grid values would bias every count.
check_bin <- function(bin, sample) {
  if (is.null(bin)) {
    return(detect_bin(sample))
  }
  bin <- check_number(bin, 0, 5)
  if (bin > 0 && bin < 0.001) {
    stop_argument("bin", "0, or at least 0.001", bin)
  }
  check_grid_divides(bin, detect_bin(sample))
  bin
}

check_grid_divides <- function(bin, step, slack = magnitude_tolerance) {
  if (bin > 0 && step >= 0.01 && abs(bin - step * round(bin / step)) > slack) {
    step <- signif(step, 7)
    stop_aftershock("bin", c(
      "The magnitudes lie on a grid of {step}, which bins of {.arg bin} =
       {bin} do not divide evenly.",
      i = "Give a multiple of {step}."
    ))
  }
}

# A bin centre from which to lay out bins of width `bin`. Magnitudes that are
# already binned keep their own centres; others are rounded about `wanted`.
class_anchor <- function(sample, bin, wanted = 0) {
  classed <- abs(sample$step - bin) < magnitude_tolerance
  if (classed || sample$min == sample$max) round(sample$min, 4) else wanted
}

# The bin centre at or above `magnitude`, or with `floor`, at or below it.
snap_to_class <- function(magnitude, anchor, bin, direction = ceiling) {
  # A value within the tolerance of a bin's centre stays there.
  position <- (magnitude - anchor) / bin
  whole <- which(is_multiple(magnitude - anchor, bin))
  position[whole] <- round(position[whole])
  round(anchor + bin * direction(position), 9)
}

# The centre of the bin of each `magnitude` of a sample, as C counts them.
round_to_class <- function(sample, anchor, bin, magnitude = sample$magnitude,
                           tolerance = edge_tolerance(sample)) {
  if (bin == 0) {
    return(magnitude)
  }
  anchor + bin * floor((magnitude - anchor + tolerance) / bin + 0.5)
}

# Counts in every bin from the lowest occupied to the highest, empty ones too.
class_table <- function(sample, bin, anchor,
                        tolerance = edge_tolerance(sample)) {
  sample$tolerance <- tolerance
  index <- floor((c(sample$min, sample$max) - anchor + tolerance) / bin + 0.5)
  centres <- round(anchor + bin * (index[1]:index[2]), 9)
  count <- .Call(C_count_classes, sample, centres[1], bin, length(centres) + 0)
  list(magnitude = centres, count = count)
}

check_mc_reached <- function(mc, largest) {
  if (mc > largest + magnitude_tolerance) {
    stop_aftershock("no_events", c(
      "{.arg mc} = {mc} is above every event: the largest has magnitude
       {format_magnitude(largest)}.",
      i = "Give a lower {.arg mc}."
    ))
  }
}

stop_equal_magnitudes <- function(quantity) {
  stop_aftershock(
    "equal_magnitudes",
    "All magnitudes are equal, so {quantity} can't be estimated."
  )
}

describe_bin <- function(bin, detected = FALSE) {
  paste0(
    if (bin > 0) paste("magnitude bins of", format_number(bin)),
    if (bin == 0) "continuous",
    if (detected) " (detected)"
  )
}
