# The bins of a CSEP experiment: square cells on one lattice of longitude and
# latitude, and magnitude bins, which the code calls classes. Every bin includes
# its lower edges.

# In degrees: a tenth of a millimetre, yet far more than any rounding error.
cell_edge_slack <- 1e-9

# How far from the lattice a listed centre may lie, as a share of a cell's side.
lattice_tolerance <- 0.01

# The row of `cells` that contains each place, or NA. Longitudes that differ by
# 360 are the same, so cells may cross the date line in either convention.
cell_of <- function(longitude, latitude, cells, size) {
  key <- lattice_key(cells, size)
  match(key(longitude, latitude), key(cells$longitude, cells$latitude))
}

# A function that numbers every square of the lattice on which the cells lie.
lattice_key <- function(cells, size) {
  west <- western_centre(cells$longitude) - size / 2 - cell_edge_slack
  south <- min(cells$latitude) - size / 2 - cell_edge_slack
  n_columns <- ceiling(360 / size) + 1
  function(longitude, latitude) {
    # The pole has no cell to its north.
    row <- floor((pmin(latitude, 90 - 2 * cell_edge_slack) - south) / size)
    row * n_columns + floor(degrees_east(longitude, west) / size)
  }
}

# Puts an angle between 0 and 360. This is quicker than `%%`.
degrees_east <- function(longitude, from) {
  east <- longitude - from
  east - 360 * floor(east / 360)
}

# The western edge of a region is at the end of the widest stretch of longitude
# that has no cells.
western_centre <- function(longitude) {
  around <- sort(unique(degrees_east(longitude, 0)))
  around[which.max(diff(c(around[length(around)] - 360, around)))]
}

# Each centre's degrees east and north of the westernmost and the southernmost.
lattice_offsets <- function(cells) {
  west <- western_centre(cells$longitude)
  list(
    degrees_east(cells$longitude, west - cell_edge_slack) - cell_edge_slack,
    cells$latitude - min(cells$latitude)
  )
}

# The smallest distance between centres. The longest span between centres is
# used to make it more precise.
detect_cell_size <- function(cells) {
  offsets <- lattice_offsets(cells)
  steps <- unlist(lapply(offsets, function(x) diff(sort(unique(x)))))
  steps <- steps[steps > 1e-6]
  if (length(steps) == 0) {
    stop_aftershock("argument", c(
      "One cell does not show how large the cells are.",
      i = "Give its side in degrees as {.arg size}."
    ))
  }
  span <- max(unlist(offsets))
  step <- mean(steps[steps < min(steps) * (1 + lattice_tolerance)])
  signif(span / round(span / step), 12)
}

# A data frame of `longitude` and `latitude`, from a table that names them or
# has just those two columns.
check_centres <- function(cells, arg = "cells") {
  wanted <- "a table of the cells' centres: longitude and latitude"
  if (!(is.data.frame(cells) || is.matrix(cells)) || nrow(cells) == 0) {
    stop_argument(arg, wanted, cells)
  }
  table <- as.data.frame(cells)
  at <- c(grep("^lon", names(table), TRUE), grep("^lat", names(table), TRUE))
  if (length(at) == 0 && ncol(table) == 2) {
    at <- 1:2
  }
  if (length(at) != 2 || !all(vapply(table[at], is.numeric, NA))) {
    stop_argument(arg, wanted, cells)
  }
  centres <- data.frame(
    longitude = as.double(table[[at[1]]]), latitude = as.double(table[[at[2]]])
  )
  possible <- abs(centres$longitude) <= 540 & abs(centres$latitude) <= 90
  if (!isTRUE(all(possible))) {
    stop_aftershock("argument", c(
      "Row {which(!possible %in% TRUE)[1]} of {.arg {arg}} is no place on
       Earth.",
      i = "Longitude comes first, then latitude, both in degrees."
    ))
  }
  centres
}

check_lattice <- function(cells, size) {
  steps <- do.call(cbind, lattice_offsets(cells)) / size
  astray <- which(rowSums(abs(steps - round(steps)) > lattice_tolerance) > 0)
  if (length(astray) > 0) {
    stop_aftershock("cells", c(
      "Cell {astray[1]} is not on a lattice of squares of
       {format_number(size)} degrees.",
      i = "The cells must be squares of one {.arg size}, in rows and columns."
    ))
  }
  twin <- anyDuplicated(cell_of(cells$longitude, cells$latitude, cells, size))
  if (twin > 0) {
    stop_aftershock("cells", "Cell {twin} is listed twice.")
  }
}

check_edges <- function(magnitude) {
  edges <- check_numeric(magnitude)
  if (length(edges) == 0 || !all(is.finite(edges)) ||
    any(diff(edges) <= magnitude_tolerance)) {
    stop_argument("magnitude", "the rising lower edges of the bins", magnitude)
  }
  edges
}

new_csep_bins <- function(cells, magnitude, size = NULL) {
  cells <- check_centres(cells)
  size <- check_number(size %||% detect_cell_size(cells), 1e-5, 360,
    arg = "size"
  )
  check_lattice(cells, size)
  list(cells = cells, magnitude = check_edges(magnitude), size = size)
}

# Each event's `cell`, NA outside them, and its `class` of magnitude, 0 below
# the first. The top bin has no upper edge.
bin_events <- function(events, bins) {
  list(
    cell = cell_of(events$longitude, events$latitude, bins$cells, bins$size),
    class = findInterval(events$magnitude + magnitude_tolerance, bins$magnitude)
  )
}

describe_bins <- function(bins) {
  paste0(
    format_count(nrow(bins$cells), "cell"), " of ", format_number(bins$size),
    if (bins$size == 1) " degree" else " degrees", ", and ",
    format_count(length(bins$magnitude), "magnitude bin"), " from M",
    format_magnitude(bins$magnitude[1])
  )
}
