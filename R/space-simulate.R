# Simulation of the space-time model; src/space-cascade.h has the cascades.

random_uniforms <- function(n, k) {
  matrix(stats::runif(n * k), n)
}

# The events that can trigger in a window that opens at `start`.
space_history <- function(events, start) {
  sources <- space_sources(events)
  take_points(sources, sources$time <= start)
}

# `nsim` catalogues of the `window`: the `time`, `excess`, `longitude`,
# `latitude` and `sim` of each event, whether it lies `inside` the region, and
# which catalogues were `capped` at `max_events`. NULL past `max_total` events.
space_cascades <- function(theta, events, history, window, magnitudes, nsim,
                           max_events, max_total = max_events) {
  region <- events$space$region
  days <- window$end - window$start
  if (nsim * theta[["mu"]] * days > max_total) {
    return(NULL)
  }
  counts <- as.double(stats::rpois(nsim, theta[["mu"]] * days))
  places <- background_places(
    events$space$background, region, sum(counts), random_uniforms
  )
  background <- list(
    place = place_matrix(places$longitude, places$latitude, region$planar),
    time = window$end - days * stats::runif(sum(counts))
  )
  # C counts magnitudes from their lowest class, which may lie above mc.
  offset <- magnitude_offset(magnitudes, events)
  history$excess <- history$excess - offset
  theta[c("K", "D")] <- theta[c("K", "D")] *
    exp(theta[c("alpha", "gamma")] * offset)
  run <- .Call(C_space_cascades, history, background, space_shape(theta), list(
    K = theta[["K"]], start = window$start, end = window$end, counts = counts,
    radius = if (region$planar) 0 else earth_radius_km,
    magnitudes = magnitude_law_for_c(magnitudes),
    max_events = as.double(max_events), max_total = min(max_total, 1e8)
  ))
  if (is.null(run)) {
    return(NULL)
  }
  drawn <- c(
    list(time = run$events[4, ], excess = run$events[5, ]),
    place_coordinates(run$events, region$planar),
    list(sim = rep.int(seq_len(nsim), run$size))
  )
  drawn$inside <- in_region(drawn$longitude, drawn$latitude, region)
  list(events = drawn, capped = run$capped)
}

simulate_space_law <- function(theta, events, magnitudes, max_events) {
  history <- space_history(events, events$start)
  run <- space_cascades(
    theta, events, history, events, magnitudes, 1, max_events
  )
  if (!is.null(run) && !run$capped) run$events[names(run$events) != "sim"]
}

# Drawn events as a user gets them: with the names of their own coordinates, and
# without those beyond the region unless `events$space$keep_outside` says so.
present_space_events <- function(drawn, events) {
  space <- events$space
  if (!isTRUE(space[["keep_outside"]])) {
    drawn <- take_points(drawn[names(drawn) != "inside"], drawn$inside)
  }
  if (space$region$planar) {
    names(drawn)[match(c("longitude", "latitude"), names(drawn))] <-
      space$coordinates
  } else if (any(events$longitude > 180)) {
    drawn$longitude <- drawn$longitude %% 360
  }
  drawn
}
