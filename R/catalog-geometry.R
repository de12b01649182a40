# Distances and regions on a spherical Earth. Angles are in degrees.

earth_radius_km <- 6371
km_per_degree <- earth_radius_km * pi / 180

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

# The same angle, expressed between -180 and 180. An angle of exactly 180 or
# -180 keeps its sign.
wrap_degrees <- function(angle) {
  angle - 360 * round(angle / 360)
}

# How far east each edge runs: the shorter way round, unless the polygon is
# marked as `literal`.
edge_widths <- function(polygon) {
  step <- diff(c(polygon$lon, polygon$lon[1]))
  # A band from -180 to 180 would have no width by the shorter way round.
  if (isTRUE(polygon[["literal"]]) || all(wrap_degrees(step) == 0)) {
    step
  } else {
    wrap_degrees(step)
  }
}

# An edge between longitudes -100 and 100 could go either way round the globe.
# The way that encloses the main shock is taken, unless the shorter way gives a
# small region beside the main shock.
polygon_around <- function(polygon, lon, lat) {
  literal <- c(polygon, list(literal = TRUE))
  if (length(lon + lat) == 0 || is.na(lon + lat) ||
    in_polygon(lon, lat, polygon) || !in_polygon(lon, lat, literal)) {
    return(polygon)
  }
  width <- diff(range(cumsum(edge_widths(polygon))))
  beside <- min(abs(wrap_degrees(polygon$lon - lon))) < 10
  if (width < 60 && beside) polygon else literal
}

# The same shape, larger or smaller about the mean of its corners.
scale_polygon <- function(polygon, factor) {
  scaled <- function(x) mean(x) + factor * (x - mean(x))
  lon <- polygon$lon[1] + cumsum(c(0, utils::head(edge_widths(polygon), -1)))
  if (abs(sum(edge_widths(polygon))) > 180) {
    return(polygon)
  }
  list(lon = scaled(lon), lat = scaled(polygon$lat), literal = TRUE)
}

# Whether points lie in or on a polygon whose edges are straight in longitude
# and latitude. A point is on the north pole's side of it if an even number of
# edges cross its meridian to the north.
in_polygon <- function(lon, lat, polygon) {
  following <- c(seq_along(polygon$lon)[-1], 1)
  step <- edge_widths(polygon)
  rise <- polygon$lat[following] - polygon$lat
  mean_latitude <- sum(step * (polygon$lat + rise / 2)) / sum(step)
  inside <- rep(abs(sum(step)) > 180 && mean_latitude >= 0, length(lon))
  on_edge <- logical(length(lon))
  tolerance <- 1e-9
  for (i in seq_along(step)) {
    west <- if (step[i] < 0) following[i] else i
    width <- abs(step[i])
    # The small shift makes a point on the meridian of a corner count as east of
    # that corner, despite rounding.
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

# Shifts longitudes by 360 so that they have no jump at the date line. The
# circle is cut at the widest stretch without events.
unwrap_longitudes <- function(lon) {
  sorted <- sort(lon %% 360)
  gaps <- diff(c(sorted, sorted[1] + 360))
  if (max(gaps) < 30) {
    return(wrap_degrees(lon))
  }
  west <- sorted[which.max(gaps) %% length(sorted) + 1]
  wrap_degrees(west) + (lon %% 360 - west) %% 360
}

# The westernmost, median and easternmost longitude, as the catalogue writes
# them. Across the date line the first is then the largest.
longitude_range <- function(lon) {
  lon <- lon[is.finite(lon)]
  unwrapped <- unwrap_longitudes(lon)
  if (diff(range(lon)) <= diff(range(unwrapped)) + 1e-9) {
    return(stats::quantile(lon, 0:2 / 2, names = FALSE))
  }
  ends <- stats::quantile(unwrapped, 0:2 / 2, names = FALSE)
  if (any(lon > 180)) ends %% 360 else wrap_degrees(ends)
}

check_polygon <- function(polygon) {
  if (is.null(polygon)) {
    return(NULL)
  }
  corners <- if (is.matrix(polygon)) as.data.frame(polygon) else polygon
  if (is.list(corners)) {
    roles <- match_names(rlang::names2(corners))$role
    named <- match(c("longitude", "latitude"), roles)
    corners <- as.list(corners)[if (anyNA(named)) TRUE else named]
  }
  if (!are_corners(corners)) {
    wanted <- "the longitudes and latitudes of three or more corners"
    stop_argument("polygon", wanted, polygon)
  }
  beyond_pole <- function(x) is.numeric(x) && any(abs(x) > 90)
  if (beyond_pole(corners[[2]]) && !beyond_pole(corners[[1]])) {
    stop_aftershock("argument", c(
      "{.arg polygon's latitudes} must be between -90 and 90.",
      i = "Its two coordinates seem to be swapped. Longitude comes first."
    ))
  }
  list(
    lon = check_within(corners[[1]], -360, 360, "polygon's longitudes"),
    lat = check_within(corners[[2]], -90, 90, "polygon's latitudes")
  )
}

are_corners <- function(x) {
  is.list(x) && length(x) == 2 && length(x[[1]]) == length(x[[2]]) &&
    length(x[[1]]) >= 3 && !anyNA(x, recursive = TRUE)
}
