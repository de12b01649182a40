# The region of a space-time model. It is a list of
#   rings    its outlines, each a list of `lon` and `lat`, with the region on
#            their left. Without any, it is the whole globe
#   planar   whether `lon` and `lat` are the coordinates of a plane
#   area     in square kilometres, or in the plane's own unit
# Edges are straight in the coordinates, as in in_polygon().

most_corners <- 20000

# `polygon` is the user's. `places` gives the default: a box around them.
check_region <- function(polygon, planar, places) {
  rings <- if (is.null(polygon)) {
    default_rings(places, planar)
  } else if (inherits(polygon, c("sf", "sfc", "sfg"))) {
    sf_rings(polygon, planar)
  } else if (planar) {
    list(planar_ring(polygon))
  } else {
    list(check_polygon(polygon))
  }
  rings <- lapply(rings, tidy_ring, planar)
  signs <- ifelse(vapply(rings, function(x) isTRUE(x[["hole"]]), NA), -1, 1)
  areas <- vapply(rings, ring_area, 0, planar)
  if (any(areas == 0)) {
    stop_aftershock("polygon", "{.arg polygon} encloses no area.")
  }
  turned <- sign(areas) != signs
  rings[turned] <- lapply(rings[turned], function(ring) {
    replace(ring, c("lon", "lat"), lapply(ring[c("lon", "lat")], rev))
  })
  area <- if (length(rings) > 0) {
    sum(signs * abs(areas))
  } else {
    4 * pi * earth_radius_km^2
  }
  list(rings = rings, planar = planar, area = area)
}

default_rings <- function(places, planar) {
  lon <- places$longitude
  lon <- range(if (planar) lon else unwrap_longitudes(lon))
  lat <- range(places$latitude)
  if (diff(lon) == 0 || diff(lat) == 0) {
    stop_aftershock("coordinates", c(
      "The events all share one coordinate, so they cover no area.",
      i = "Check the coordinates, or fit the times alone with {.fn fit_etas}."
    ))
  }
  if (!planar && diff(lon) > 330) {
    return(list())
  }
  # A wider margin would count as quiet land that the catalogue never covered.
  lon <- lon + c(-0.001, 0.001) * diff(lon)
  lat <- lat + c(-0.001, 0.001) * diff(lat)
  if (!planar) lat <- pmin(pmax(lat, -90), 90)
  list(box_ring(lon, lat))
}

# The outline of a box, from the ranges of its two coordinates.
box_ring <- function(lon, lat) {
  list(lon = lon[c(1, 2, 2, 1)], lat = lat[c(1, 1, 2, 2)], literal = TRUE)
}

planar_ring <- function(polygon) {
  corners <- if (is.matrix(polygon)) as.data.frame(polygon) else polygon
  if (is.list(corners) && all(c("x", "y") %in% names(corners))) {
    corners <- corners[c("x", "y")]
  }
  if (!are_corners(corners)) {
    stop_argument("polygon", "the x and y of three or more corners", polygon)
  }
  list(
    lon = check_within(corners[[1]], -1e30, 1e30, "polygon's x"),
    lat = check_within(corners[[2]], -1e30, 1e30, "polygon's y")
  )
}

sf_rings <- function(polygon, planar) {
  check_installed("sf", "an sf region")
  shape <- sf::st_geometry(polygon)
  kinds <- as.character(sf::st_geometry_type(shape))
  if (length(kinds) == 0 || !all(kinds %in% c("POLYGON", "MULTIPOLYGON"))) {
    stop_aftershock("polygon", "An sf {.arg polygon} must have only polygons.")
  }
  if (!planar && !is.na(sf::st_crs(shape))) {
    shape <- sf::st_transform(shape, 4326)
  }
  # Features may overlap or share borders. They are joined on the flat map, on
  # which the edges are straight.
  shape <- sf::st_set_crs(shape, NA)
  if (!all(sf::st_is_valid(shape) %in% TRUE) && length(shape) > 1) {
    stop_aftershock("polygon", "{.arg polygon} crosses itself.")
  }
  parts <- sf::st_cast(
    if (length(shape) > 1) sf::st_union(shape) else shape, "POLYGON"
  )
  unlist(recursive = FALSE, lapply(parts, function(part) {
    lapply(seq_along(part), function(k) {
      corners <- part[[k]][, 1:2, drop = FALSE]
      ring <- if (planar) planar_ring(corners) else check_polygon(corners)
      c(ring, hole = k > 1)
    })
  }))
}

ring_widths <- function(ring, planar) {
  if (planar) diff(c(ring$lon, ring$lon[1])) else edge_widths(ring)
}

# The ring without repeated corners. It must not cross itself.
tidy_ring <- function(ring, planar) {
  rise <- diff(c(ring$lat, ring$lat[1]))
  kept <- ring_widths(ring, planar) != 0 | rise != 0
  ring[c("lon", "lat")] <- list(ring$lon[kept], ring$lat[kept])
  if (sum(kept) > most_corners) {
    stop_aftershock("polygon", c(
      "{.arg polygon} has over {format_whole(most_corners)} corners.",
      i = "Simplify it."
    ))
  }
  if (sum(kept) < 3) {
    stop_aftershock("polygon", "{.arg polygon} encloses no area.")
  }
  crossing <- first_crossing(ring_path(ring, planar))
  if (!is.null(crossing)) {
    stop_aftershock("polygon", c(
      "{.arg polygon} crosses itself, in the edges that leave its corners
       {which(kept)[crossing]}.",
      i = "List the corners in order around the region."
    ))
  }
  ring
}

# The closed outline, with no jump at the date line.
ring_path <- function(ring, planar) {
  list(
    x = ring$lon[1] + cumsum(c(0, ring_widths(ring, planar))),
    y = c(ring$lat, ring$lat[1])
  )
}

first_crossing <- function(path) {
  x <- path$x
  y <- path$y
  n <- length(x) - 1
  # Which side of the edges `i` the points `j` lie on.
  side <- function(i, j) {
    sign((x[i + 1] - x[i]) * (y[j] - y[i]) - (y[i + 1] - y[i]) * (x[j] - x[i]))
  }
  for (i in seq_len(n - 2)) {
    j <- seq(i + 2, n)
    j <- j[side(i, j) * side(i, j + 1) < 0 & j - i < n - 1]
    j <- j[side(j, i) * side(j, i + 1) < 0]
    if (length(j) > 0) {
      return(c(i, j[1]))
    }
  }
}

# Positive for a ring that runs anticlockwise. A ring around a pole holds the
# nearer pole.
ring_area <- function(ring, planar) {
  width <- ring_widths(ring, planar)
  rise <- diff(c(ring$lat, ring$lat[1]))
  middle <- ring$lat + rise / 2
  if (planar) {
    return(-sum(width * (middle - middle[1])))
  }
  half <- rise * pi / 360
  mean_sine <- sinpi(middle / 180) * ifelse(half == 0, 1, sin(half) / half)
  turn <- sum(width)
  pole <- if (abs(turn) > 180) 2 * (sum(width * middle) / turn >= 0) - 1 else 0
  earth_radius_km^2 * pi / 180 * sum(width * (pole - mean_sine))
}

in_region <- function(lon, lat, region) {
  inside <- rep(length(region$rings) == 0, length(lon))
  for (ring in region$rings) {
    inside <- xor(inside, if (region$planar) {
      # A small copy of the plane's ring can pass for one in degrees.
      size <- max(diff(range(ring$lon)), diff(range(ring$lat)))
      x <- function(x) pmin(pmax((x - ring$lon[1]) / size, -2), 2)
      y <- function(y) (y - ring$lat[1]) / size
      in_polygon(x(lon), y(lat), list(lon = x(ring$lon), lat = y(ring$lat)))
    } else {
      in_polygon(lon, lat, ring)
    })
  }
  inside
}

# The outlines as `x` and `y` with NA between them, side by side on one map.
region_outline <- function(region) {
  paths <- lapply(region$rings, ring_path, region$planar)
  if (length(paths) == 0) {
    return(
      list(x = c(-180, 180, 180, -180, -180), y = 90 * c(-1, -1, 1, 1, -1))
    )
  }
  x <- lapply(paths, function(path) {
    turns <- round((mean(range(path$x)) - mean(range(paths[[1]]$x))) / 360)
    c(path$x - if (region$planar) 0 else 360 * turns, NA)
  })
  list(x = unlist(x), y = unlist(lapply(paths, function(path) c(path$y, NA))))
}

# A box that holds the region: the ranges `x` and `y`.
region_box <- function(region) {
  box <- lapply(region_outline(region), range, na.rm = TRUE)
  if (!region$planar) {
    poles <- c(-90, 90)
    box$y <- range(box$y, poles[in_region(c(0, 0), poles * (1 - 1e-9), region)])
    box$x[2] <- min(box$x[2], box$x[1] + 360)
  }
  box
}

describe_region <- function(region) {
  paste0(
    "Region: ", if (length(region$rings) == 0) "the whole globe, ",
    format_whole(signif(region$area, 3)),
    if (region$planar) " square units of the plane" else " square km"
  )
}
