# Prepares the positions, location errors and magnitudes that the declustering
# methods pass to the C code, and checks them.

# `km_per_day` is the typical ratio of distance to time in a search. The index
# shapes its boxes to match, which makes searches faster.
index_input <- function(source, km_per_day, depth = FALSE, error = 0) {
  list(
    time = source$days,
    longitude = coordinate_column(source, "longitude", 360),
    latitude = coordinate_column(source, "latitude", 90),
    depth = if (depth) coordinate_column(source, "depth", 6371),
    error = if (any(error > 0)) rep_len(error, length(source$days)),
    km_per_day = if (is.finite(km_per_day)) km_per_day else 1
  )
}

coordinate_column <- function(source, name, limit) {
  values <- source$catalog[[name]]
  if (is.numeric(values) && !anyNA(values) && largest_size(values) <= limit) {
    return(as.double(values))
  }
  remedy <- if (name == "depth") {
    "Give {.code depth = FALSE} to use epicentres."
  } else {
    "Only {.val stochastic}, and {.val savage} with {.code km = Inf}, work
     without coordinates."
  }
  if (all(is.na(values))) {
    stop_aftershock("coordinates", c(
      "The method {.val {source$method}} needs {.field {name}}, and {.arg x}
       has none.",
      i = remedy
    ))
  }
  values <- check_numeric(values, name)
  unusable <- is.na(values) | abs(values) > limit
  bad <- which(unusable) # nolint: object_usage_linter.
  stop_aftershock("coordinates", c(
    "{.field {name}} is {values[bad[1]]} for the event at
     {format(source$catalog$time[bad[1]])}.",
    x = "{length(bad)} event{?s} ha{?s/ve} none from {-limit} to {limit}.",
    i = "Correct them, or leave them out with {.fn subset}."
  ))
}

# By default, hypocentres are used when every event has one.
check_depth_use <- function(depth, catalog) {
  if (is.null(depth)) {
    return(!is.null(catalog[["depth"]]) && !anyNA(catalog[["depth"]]))
  }
  check_flag(depth)
}

# Each event's location error in km, from a number or from named columns.
location_errors <- function(error, catalog) {
  if (!is.character(error)) {
    return(check_number(error, 0, 1e5))
  }
  check_choice(error, names(catalog), several = TRUE)
  squares <- lapply(error, function(name) {
    values <- check_within(catalog[[name]], 0, 1e5, name)
    replace(values, is.na(values), 0)^2
  })
  sqrt(Reduce(`+`, squares))
}

# The magnitudes of a method that needs them, with `unknown` in place of NA.
source_magnitudes <- function(source, unknown = -Inf) {
  magnitude <- source$catalog[["magnitude"]]
  if (all(is.na(magnitude))) {
    stop_aftershock("magnitude", c(
      "The method {.val {source$method}} needs magnitudes, and {.arg x} has
       none.",
      i = "{.val savage} and {.val single_link} work without them."
    ))
  }
  check_within(magnitude, -100, 100)
  replace(magnitude, is.na(magnitude), unknown)
}

# The Gutenberg-Richter law of a catalogue, for a default that a print or
# message then names: `mc`, `bin`, and `b`, NA if the magnitudes give none.
quiet_magnitude_law <- function(catalog, mc = NULL) {
  data <- suppressMessages(
    select_magnitudes(magnitude_sample(catalog), mc, NULL, x = catalog)
  )
  varied <- data$n > 1 && data$max - data$min > magnitude_tolerance
  beta <- if (varied) .Call(C_gr_solve, data$mean, data$bin, Inf) else NA_real_
  list(mc = data$mc, b = beta / log(10), bin = data$bin)
}
