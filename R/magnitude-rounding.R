# Checks how magnitudes were rounded. magnitude_sample() looks for a single grid
# in steps of 0.001. The checks here look for what it cannot find: mixed
# rounding, and magnitudes that were converted from another scale.

# `data` contains the `mc` and `bin` that will be used.
rounding_notes <- function(sample, data) {
  step <- detect_bin(sample)
  part <- thin_sample(sample)
  uneven <- if (step == 0) uneven_grid(part$magnitude) else 0
  check_grid_divides(data$bin, uneven, 1e-3 * uneven)
  step <- max(step, uneven)
  coarse <- if (uneven == 0) coarse_rounding(part, sample$step, data)
  if (!is.null(sparse_values(sample)) && data$bin < 0.05) {
    note(
      "rounding", "The magnitudes take only a few, unevenly spaced values, as ",
      "converted ones do. That biases b. Fit the original magnitudes, or put ",
      "`mc` halfway between two values."
    )
  } else if (!is.null(coarse) && !isTRUE(data[["mc_estimated"]])) {
    note(
      "rounding", "The rounding is mixed: too many magnitudes are multiples ",
      "of ", coarse, " for the finer grid of the rest. That biases b. Use ",
      "`bin = ", format_as_code(coarse), "`."
    )
  } else if (data$bin == 0 && step >= 0.01 &&
    any(abs(part$magnitude - data$mc) < step / 4)) {
    note(
      "rounding", "The magnitudes lie on a grid of ", format_number(step, 7),
      ", and taking them as continuous from mc makes b too large. Give that ",
      "as `bin`."
    )
  }
}

# A sample of a few thousand magnitudes shows their rounding as well as millions
# would.
thin_sample <- function(sample, most = 20000) {
  rows <- thinned_rows(length(sample$magnitude), most)
  rows <- rows[!is.na(sample$magnitude[rows])]
  list(
    magnitude = sample$magnitude[rows],
    weight = sample$weight[rows] %||% rep(1, length(rows))
  )
}

# How far below a bin edge a magnitude still counts as on it. Only a value that
# was rounded once can have been meant for the edge, so magnitudes that show no
# sign of rounding are binned as they are.
edge_tolerance <- function(sample) {
  if (sample$step > 0 || length(sample$magnitude) < 100) {
    return(magnitude_tolerance)
  }
  rounded <- is_multiple(thin_sample(sample)$magnitude, 0.001)
  by_chance <- 2 * magnitude_tolerance / 0.001
  most <- stats::qbinom(0.9999, length(rounded), by_chance)
  if (sum(rounded) > most) magnitude_tolerance else 1e-12
}

# The step of a grid such as thirds, or that of a converted scale; else 0.
uneven_grid <- function(magnitude) {
  if (length(magnitude) < 20) {
    return(0)
  }
  gaps <- diff(sort(magnitude))
  gaps <- gaps[gaps > magnitude_tolerance]
  if (length(gaps) < 3 || min(gaps) < 0.01) {
    return(0)
  }
  steps <- round(gaps / min(gaps))
  step <- sum(gaps) / sum(steps)
  if (all(abs(gaps - steps * step) < 1e-2 * step)) step else 0
}

# The widest usual grid, coarser than the bins, whose values have far more
# events than their neighbours do; or NULL.
coarse_rounding <- function(sample, step, data) {
  step <- max(step, 0.001)
  lowest <- max(data$mc, min(sample$magnitude, Inf)) + step / 2
  # The events at `shift` from each multiple of `grid`, named by the multiple.
  piles <- function(grid, shift) {
    value <- sample$magnitude - shift
    rows <- which(value > lowest & is_multiple(value, grid))
    sums <- rowsum(sample$weight[rows], round(value[rows] / grid))
    stats::setNames(c(sums), rownames(sums))
  }
  stands_out <- function(grid) {
    on <- piles(grid, 0)
    if (length(on) < 2) {
      return(FALSE)
    }
    # A single peak suggests a saturated scale and not a grid, so the tallest is
    # left out. A change of threshold makes a count higher than only one of its
    # neighbours.
    tallest <- names(which.max(on))
    others <- function(pile) round(sum(pile[names(pile) != tallest]))
    beside <- max(others(piles(grid, -step)), others(piles(grid, step)))
    n <- others(on)
    chance <- stats::pbinom(n - 1, n + beside, 0.5, lower.tail = FALSE)
    n > 1.5 * beside && chance < 1e-4
  }
  # Multiples of 0.5 are tested only on a grid of 0.1 or coarser. On a finer
  # grid, an excess of multiples of 0.1 would look like one of 0.5 too.
  grids <- if (step >= 0.1) 0.5 else c(0.1, 0.01)
  usable <- grids > max(data$bin, step) + magnitude_tolerance &
    is_multiple(grids, step)
  Find(stands_out, grids[usable])
}

# Magnitudes that were converted from another scale and rounded again, such as
# round(0.85 * ML + 0.33, 2), keep the old bins in all but the last digit. They
# are put back on that grid.
on_converted_grid <- function(sample) {
  sample$slack <- 0
  values <- sparse_values(sample)
  grid <- if (!is.null(values)) fit_grid(values, sample$step)
  if (is.null(grid)) {
    return(sample)
  }
  position <- round((sample$magnitude - grid$anchor) / grid$bin)
  moved <- round(grid$anchor + grid$bin * position, 9)
  if (max(abs(moved - sample$magnitude), na.rm = TRUE) <= sample$step) {
    sample[c("magnitude", "slack", "step")] <- list(
      moved, sample$step, grid$bin
    )
    sample[c("min", "max")] <- as.list(range(moved, na.rm = TRUE))
  }
  sample
}

# The distinct magnitudes, if they lie far further apart than their last digit.
sparse_values <- function(sample) {
  if (sample$step == 0 || sample$step > 0.0101 || sample$n_known < 30) {
    return(NULL)
  }
  values <- sort(unique(round(thin_sample(sample, 2000)$magnitude, 4)))
  if (length(values) >= 5 && min(diff(values)) > max(2.5 * sample$step, 0.02)) {
    values
  }
}

# The evenly spaced grid, with as few digits as possible, from which no value
# differs by more than a rounding error; or NULL.
fit_grid <- function(values, step) {
  gaps <- diff(values)
  typical <- mean(gaps[gaps < 1.5 * min(gaps)])
  position <- cumsum(c(0, round(gaps / typical)))
  slope <- stats::cov(position, values) / stats::var(position)
  for (bin in round(slope, 2:4)) {
    offset <- range(values - bin * position)
    if (diff(offset) <= step * 1.05 + (bin == round(slope, 4)) * step / 2) {
      return(list(bin = bin, anchor = round(mean(offset), 3)))
    }
  }
}
