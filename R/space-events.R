# The selection step of the space-time model.
#
# The events inside the region are selected as for any time model, and their
# `longitude` and `latitude` hold planar coordinates too. `events$space` adds
#   region       see space-region.R
#   outside      `time`, `excess`, `longitude`, `latitude` and `row` of the
#                events beyond it, which trigger and are not counted
#   coordinates  the names of the planar columns, or NULL
#   background   see space-background.R
#   density      the background's density at each counted event
#   lists        what the near-linear sum was made from; see space-data.R

most_space_events <- 1e6

# A catalogue in which the planar columns are not mistaken for degrees.
space_catalog <- function(x, coordinates) {
  check_given(x)
  if (is.null(coordinates)) {
    return(as_catalog(x))
  }
  if (!is.character(coordinates) || length(unique(coordinates)) != 2) {
    stop_argument("coordinates", "the names of two columns", coordinates)
  }
  check_class(x, "data.frame", "a data frame", "x")
  check_choice(coordinates, names(x), TRUE, "coordinates")
  if (inherits(x, "quake_catalog")) {
    return(as_catalog(x))
  }
  as_catalog(x, columns = c(longitude = NA, latitude = NA))
}

catalog_places <- function(x, coordinates) {
  columns <- coordinates %||% c("longitude", "latitude")
  places <- lapply(columns, function(name) {
    if (all(is.na(x[[name]]))) {
      stop_aftershock("coordinates", c(
        "The space-time model needs {.field {name}}, and {.arg x} has none.",
        i = "Name planar columns in {.arg coordinates}, or fit the times alone
             with {.fn fit_etas}."
      ))
    }
    values <- check_numeric(x[[name]], name)
    replace(values, !is.finite(values), NA)
  })
  stats::setNames(places, c("longitude", "latitude"))
}

# Whether each row of a catalogue lies in the region; NA without a place.
rows_inside <- function(places, region) {
  inside <- !is.na(places$longitude + places$latitude)
  known <- which(inside)
  inside[!inside] <- NA
  inside[known] <- in_region(
    places$longitude[known], places$latitude[known], region
  )
  inside
}

stop_empty_region <- function(places, region) {
  swapped <- stats::setNames(rev(places), names(places))
  stop_aftershock("polygon", c(
    "{.arg polygon} contains none of the events.",
    i = if (any(rows_inside(swapped, region), na.rm = TRUE)) {
      "Its two coordinates seem to be swapped, or else those of {.arg x} are.
       Longitude comes first."
    } else {
      "Check that it has the same coordinates as {.arg x}."
    }
  ))
}

# The events of `x` from mc up, on `clock`. `select` takes the rows inside the
# region, and returns their events.
events_in_region <- function(x, clock, region, coordinates, select) {
  places <- catalog_places(x, coordinates)
  inside <- rows_inside(places, region)
  rows <- which(inside)
  if (length(rows) == 0) {
    stop_empty_region(places, region)
  }
  events <- select(x[rows, , drop = FALSE])
  events$row <- rows[events$row]
  events[names(places)] <- take_points(places, events$row)
  days <- days_on(clock, x[["time"]])
  usable <- days <= events$end & x$magnitude >= events$mc - magnitude_tolerance
  beyond <- which(usable & !inside)
  events$space <- list(
    region = region, coordinates = coordinates,
    outside = c(
      list(time = days[beyond], excess = x$magnitude[beyond] - events$mc),
      take_points(places, beyond), list(row = beyond)
    )
  )
  n_unplaced <- sum(usable & is.na(inside), na.rm = TRUE)
  if (n_unplaced > 0) {
    events$notes <- c(events[["notes"]], note(
      "location", "Left out ", format_count(n_unplaced, "event"),
      " without an epicentre."
    ))
  }
  if (length(beyond) + length(events$time) > most_space_events) {
    stop_aftershock("too_many_events", c(
      "The space-time model takes at most {format_whole(most_space_events)}
       events.",
      i = "Raise {.arg mc}, or shorten the catalogue."
    ))
  }
  events
}

select_space_events <- function(x, mc, start, end, polygon, coordinates,
                                completeness) {
  check_one_catalog(x)
  if (all(is.na(x$magnitude))) {
    stop_aftershock(
      "magnitude", "The ETAS model needs magnitudes, and {.arg x} has none."
    )
  }
  places <- catalog_places(x, coordinates)
  placed <- !is.na(places$longitude + places$latitude)
  large <- which(placed & x$magnitude >= c(if (is.numeric(mc)) mc, -Inf)[1])
  region <- check_region(
    polygon, !is.null(coordinates),
    take_points(places, if (length(large) > 2) large else placed)
  )
  clock <- first_event_clock(x)
  given <- period_defaults(completeness, clock, mc, start)
  # The catalogue covers the region up to its last event, wherever that lies.
  end <- end %||% if (!is.null(polygon)) as_days(max(days_on(clock, x$time)))
  events_in_region(x, clock, region, coordinates, function(inside) {
    events <- cut_events(inside, clock, given$mc, given$start, end)
    apply_completeness(events, completeness, add_blind_time, TRUE)
  })
}

# How coarsely places were rounded: the `step` in their own coordinates, its
# `size` as a distance, and which events are `tied` in place with another. NULL
# if none is.
place_rounding <- function(events) {
  planar <- events$space$region$planar
  key <- complex(real = events$longitude, imaginary = events$latitude)
  repeated <- duplicated(key)
  if (!any(repeated) || sum(!repeated) < 2) {
    return(NULL)
  }
  tied <- key %in% key[repeated]
  place <- place_matrix(events$longitude, events$latitude, planar)
  gaps <- neighbour_distances(place[, !repeated], 1)[tied[!repeated]]
  unit <- if (planar) 1 else km_per_degree
  step <- stats::median(gaps) / unit
  if (!planar) {
    steps <- c(1, 0.5, 0.25, 0.2, 0.1, 0.05, 0.02, 1 / 60, 0.01, 0.001)
    multiple <- outer(c(Re(key[tied]), Im(key[tied])), steps, `/`)
    on_grid <- colMeans(abs(multiple - round(multiple)) < 0.01) > 0.9
    step <- c(steps[on_grid & steps < 2 * step], step)[1]
  }
  list(step = step, size = step * unit, tied = tied)
}

# Tied places make the likelihood grow without limit as D goes to 0. That does
# no harm while the search stays at a maximum well above the rounding.
has_collapsed <- function(theta, rounding) {
  !is.null(rounding) && sqrt(theta[["D"]]) <
    rounding$size * if (mean(rounding$tied) > 0.02) 0.25 else 1e-3
}

# Tied events move to even positions within the cell that they were rounded to.
spread_ties <- function(events, rounding) {
  rows <- which(rounding$tied)
  shift <- (even_uniforms(length(rows), 2) - 0.5) * rounding$step
  events$longitude[rows] <- events$longitude[rows] + shift[, 1]
  events$latitude[rows] <- events$latitude[rows] + shift[, 2]
  events$notes <- c(events[["notes"]], note(
    "rounded", format_count(length(rows), "event"), " share an epicentre with ",
    "another, which drove D towards 0. They were spread over cells of ",
    format_number(rounding$step, 2),
    if (!events$space$region$planar) " degrees",
    ", so D now reflects that rounding as well as the aftershock zones."
  ))
  events
}
