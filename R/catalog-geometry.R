# Distances and regions on a spherical Earth. Angles are in degrees.

earth_radius_km <- 6371

# This form of the haversine keeps its precision at the antipode too.
great_circle_km <- function(lon1, lat1, lon2, lat2) {
  across <- cospi(lat1 / 180) * cospi(lat2 / 180) * sinpi((lon2 - lon1) / 360)^2
  near <- sinpi((lat2 - lat1) / 360)^2 + across
  far <- cospi((lat2 - lat1) / 360)^2 - across
  2 * earth_radius_km * atan2(sqrt(pmax(near, 0)), sqrt(pmax(far, 0)))
}

# The three coordinates of places on a sphere of radius 1.
unit_vectors <- function(lon, lat) {
  ring <- cospi(lat / 180)
  list(ring * cospi(lon / 180), ring * sinpi(lon / 180), sinpi(lat / 180))
}

# The same angle from -180 to 180. Half a turn keeps its sign.
wrap_degrees <- function(angle) {
  angle - 360 * round(angle / 360)
}

# Whether points lie in or on a polygon whose edges are straight in longitude
# and latitude. A point is on the north pole's side of it if an even number of
# edges cross its meridian to the north.
in_polygon <- function(lon, lat, polygon) {
  following <- c(seq_along(polygon$lon)[-1], 1)
  step <- polygon$lon[following] - polygon$lon
  # Only a band from -180 to 180 would have no width by the shorter way round.
  if (any(wrap_degrees(step) != 0)) {
    step <- wrap_degrees(step)
  }
  rise <- polygon$lat[following] - polygon$lat
  mean_latitude <- sum(step * (polygon$lat + rise / 2)) / sum(step)
  inside <- rep(abs(sum(step)) > 180 && mean_latitude >= 0, length(lon))
  on_edge <- logical(length(lon))
  tolerance <- 1e-9
  for (i in seq_along(step)) {
    west <- if (step[i] < 0) following[i] else i
    width <- abs(step[i])
    # The shift puts a point on a corner's meridian surely east of the corner.
    east_by <- (lon - polygon$lon[west] + tolerance) %% 360
    if (width > 0) {
      edge <- polygon$lat[west] + sign(step[i]) * rise[i] * east_by / width
      inside <- xor(inside, east_by < width & edge > lat)
      touches <- abs(edge - lat) < tolerance * (1 + 2 * abs(rise[i]) / width)
    } else {
      touches <- abs(lat - polygon$lat[i] - rise[i] / 2) <=
        abs(rise[i]) / 2 + tolerance
    }
    on_edge <- on_edge | (touches & east_by <= width + 2 * tolerance)
  }
  inside | on_edge
}

# Longitudes without a jump: the cut is made at their widest gap.
unwrap_longitudes <- function(lon) {
  sorted <- sort(lon %% 360)
  gaps <- diff(c(sorted, sorted[1] + 360))
  if (max(gaps) < 30) {
    return(wrap_degrees(lon))
  }
  west <- sorted[which.max(gaps) %% length(sorted) + 1]
  wrap_degrees(west) + (lon %% 360 - west) %% 360
}
