# A threshold that falls with time after each main shock. In `events`,
# `completeness` is a list of
#   from, lift  the threshold is mc + lift[k] in (from[k], from[k + 1]]
#   b           the b-value of the events above it
#   constants, n_dropped   for the print

completeness_presets <- list(
  california = c(F = 1, G = 4.5, H = 0.75), world = c(F = 0.5, G = 0.25, H = 1)
)

check_completeness <- function(completeness) {
  if (is.character(completeness)) {
    choice <- check_choice(completeness, names(completeness_presets))
    return(completeness_presets[[choice]])
  }
  limits <- list(
    lower = c(F = 0, G = -10, H = 0.1), upper = c(F = 2, G = 10, H = 5)
  )
  constants <- check_parameters(completeness, limits)
  if (length(constants) != 3) {
    stop_argument(
      "completeness", "three numbers named F, G and H", completeness
    )
  }
  constants[c("F", "G", "H")]
}

# Drops the events below the threshold. `b` is estimated unless it is given.
apply_completeness <- function(events, completeness, b = NULL) {
  if (is.null(completeness)) {
    return(events)
  }
  constants <- check_completeness(completeness)
  if (events$clock$reversed) {
    stop_aftershock("argument", "{.arg completeness} is not for foreshocks.")
  }
  shocks <- list(
    time = c(0, events[["secondary"]]$time),
    magnitude = c(
      check_mainshock_magnitude(events$clock, "Mc(t)"),
      events[["secondary"]]$magnitude
    )
  )
  grid <- magnitude_grid(events)
  events$completeness <- completeness_steps(shocks, constants, grid)
  lift <- completeness_lift(events, events$time)
  kept <- lift == 0 | events$magnitude >= grid$mc + lift - magnitude_tolerance
  n_before <- events$n
  events <- take_events(events, kept)
  if (is.null(b) && events$n < 2) {
    stop_aftershock("too_few_events", "Too few events lie above Mc(t).")
  }
  events$completeness <- c(events$completeness, list(
    b = b %||% fitted_magnitudes(events)$b, constants = constants,
    n_dropped = n_before - events$n
  ))
  events
}

# The lowest class `mc` and the width `bin`, even where events are too few.
magnitude_grid <- function(events) {
  grid <- if (events$n > 1) fitted_magnitudes(events)
  grid[c("mc", "bin")] %||% list(mc = events$mc, bin = 0)
}

completeness_steps <- function(shocks, constants, grid) {
  step <- if (grid$bin > 0) snap_to_class(0.1, 0, grid$bin) else 0.1
  known <- which(!is.na(shocks$magnitude))
  # For each shock, the times at which the threshold falls to 0, 1, ... steps.
  # It starts no higher than the shock itself.
  falls <- lapply(known, function(j) {
    size <- shocks$magnitude[j]
    n_steps <- max(ceiling((size - grid$mc) / step - 1e-6), 0)
    level <- grid$mc + step * (seq_len(n_steps) - 1)
    height <- constants[["F"]] * size - constants[["G"]] - level
    shocks$time[j] + 10^(height / constants[["H"]])
  })
  from <- sort(unique(c(shocks$time, unlist(falls))))
  n_steps <- Map(function(onset, times) {
    (from >= onset) * (length(times) - findInterval(from, rev(times)))
  }, shocks$time[known], falls)
  list(from = from, lift = round(step * do.call(pmax, n_steps), 9))
}

# How far the threshold lies above mc at each time.
completeness_lift <- function(events, time) {
  steps <- events[["completeness"]]
  if (is.null(steps)) {
    return(0)
  }
  c(0, steps$lift)[findInterval(time, steps$from, left.open = TRUE) + 1]
}

# The share of events that is counted, as decay_law() takes it.
exposure_of <- function(events, b = events[["completeness"]]$b) {
  steps <- events[["completeness"]]
  if (!is.null(steps)) list(from = steps$from, weight = 10^(-b * steps$lift))
}

describe_completeness <- function(completeness) {
  if (!is.null(completeness)) {
    constants <- completeness$constants
    paste0(
      "Mc(t) with ", toString(paste(names(constants), "=", constants)),
      " leaves out ", format_count(completeness$n_dropped, "early event")
    )
  }
}
