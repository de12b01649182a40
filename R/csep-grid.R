# The class `forecast_grid`: the expected number of events in each cell and
# magnitude bin. read_forecast() documents its fields.

# `window` is NULL, or contains the start and the end as date-times or days.
new_forecast_grid <- function(cells, magnitude, rate, size, window = NULL) {
  bins <- new_csep_bins(cells, magnitude, size)
  shape <- c(nrow(bins$cells), length(bins$magnitude))
  if (!is.numeric(rate) || !identical(dim(as.matrix(rate)), shape)) {
    stop_argument(
      "rate", "a matrix with one row per cell and one column per bin", rate
    )
  }
  check_rates(rate)
  if (!is.null(window)) {
    window <- list(start = window[[1]], end = window[[2]])
  }
  structure(
    list(
      cells = bins$cells, magnitude = bins$magnitude,
      rate = matrix(as.double(rate), shape[1]), size = bins$size,
      window = window
    ),
    class = "forecast_grid"
  )
}

check_rates <- function(rate) {
  wrong <- rate[!(is.finite(rate) & rate >= 0)]
  if (length(wrong) > 0) {
    stop_argument("rate", "finite and at least 0", wrong[1])
  }
}

is_rate_table <- function(x) {
  is.data.frame(x) && "rate" %in% names(x) && is.null(member_column(x))
}

# The inverse of as.data.frame(). Rows of one bin add up, as layers of depth do,
# and a bin without a row has the rate 0.
grid_from_table <- function(table, size, arg) {
  centres <- check_centres(table, arg)
  centres[] <- lapply(centres, round, 10)
  magnitude <- round(check_numeric(table[["magnitude"]], "magnitude"), 10)
  edges <- check_edges(sort(unique(magnitude), na.last = TRUE))
  rate <- check_numeric(table[["rate"]], "rate")
  check_rates(rate)
  place <- first_equal_row(centres)
  first <- which(!duplicated(place))
  bin <- match(place, place[first]) +
    length(first) * (match(magnitude, edges) - 1)
  rates <- sum_by(rate, bin, length(first) * length(edges))
  new_forecast_grid(centres[first, ], edges, matrix(rates, length(first)), size)
}

# The sum of `x` in each of the groups 1 to `n`.
sum_by <- function(x, group, n) {
  replace(numeric(n), unique(group), rowsum(x, group, reorder = FALSE))
}

# The grid's rates in `bins`, which may leave cells out and merge bins.
rates_in_bins <- function(grid, bins, arg) {
  cells <- bins$cells
  rows <- cell_of(cells$longitude, cells$latitude, grid$cells, grid$size)
  shift <- c(
    degrees_east(grid$cells$longitude[rows], cells$longitude - 180) - 180,
    grid$cells$latitude[rows] - cells$latitude, grid$size - bins$size
  )
  if (!isTRUE(all(abs(shift) <= lattice_tolerance * grid$size))) {
    stop_aftershock("cells", c(
      "{.arg {arg}} has no rate for some of the cells that are tested.",
      i = "Give {.arg cells} that it shares. It has {describe_bins(grid)}."
    ))
  }
  gaps <- abs(outer(bins$magnitude, grid$magnitude, "-"))
  foreign <- bins$magnitude[rowSums(gaps <= magnitude_tolerance) == 0]
  if (length(foreign) > 0) {
    stop_aftershock("magnitude", c(
      "No magnitude bin of {.arg {arg}} starts at {foreign[1]}.",
      i = "Choose {.arg magnitude} among its edges: {grid$magnitude}."
    ))
  }
  class <- findInterval(grid$magnitude + magnitude_tolerance, bins$magnitude)
  merged <- lapply(seq_along(bins$magnitude), function(k) {
    rowSums(grid$rate[rows, class == k, drop = FALSE])
  })
  do.call(cbind, merged)
}

#' @export
print.forecast_grid <- function(x, ...) {
  by_cell <- rowSums(x$rate)
  top <- which.max(by_cell)
  cat_lines(c(
    paste("Forecast on a grid of", describe_bins(x)),
    if (!is.null(x$window)) paste("Window:", format_span(x$window)),
    paste0(
      "Expected events: ", format_number(sum(by_cell)), " in all, and ",
      format_number(by_cell[top]), " in the most active cell, at longitude ",
      format_number(x$cells$longitude[top], 7), " and latitude ",
      format_number(x$cells$latitude[top], 7)
    ),
    if (any(by_cell == 0)) {
      paste("No event is expected in", format_count(sum(by_cell == 0), "cell"))
    }
  ))
  invisible(x)
}

#' @export
as.data.frame.forecast_grid <- function(x, ...) {
  n_classes <- length(x$magnitude)
  data.frame(
    longitude = rep(x$cells$longitude, each = n_classes),
    latitude = rep(x$cells$latitude, each = n_classes),
    magnitude = rep(x$magnitude, nrow(x$cells)), rate = c(t(x$rate))
  )
}
