# Square cells over a region, and the events that a fit expects in them.

# The centres `x` and `y` of cells of a round `size` that cover the region's
# box, about `across` along its longer side.
region_cells <- function(region, size = NULL, across = 25) {
  box <- region_box(region)
  size <- size %||% round_size(max(diff(box$x), diff(box$y)) / across)
  span <- lapply(box, function(ends) {
    c(floor(ends[1] / size + 1e-9), ceiling(ends[2] / size - 1e-9))
  })
  if (diff(span$x) * diff(span$y) > 4e6) {
    stop_aftershock("argument", c(
      "Cells of {size} would number over four million.",
      i = "Give larger ones."
    ))
  }
  centres <- lapply(span, function(ends) {
    signif((seq(ends[1], ends[2] - 1) + 0.5) * size, 12)
  })
  c(centres, list(size = size, planar = region$planar))
}

round_size <- function(size) {
  steps <- c(1, 2, 5, 10) * 10^floor(log10(size))
  steps[which.min(abs(log(steps / size)))]
}

# The cells' centres, with `x` changing fastest.
cell_centres <- function(cells) {
  list(
    longitude = rep(cells$x, length(cells$y)),
    latitude = rep(cells$y, each = length(cells$x))
  )
}

# The position of each place among cell_centres(), or NA.
cell_numbers <- function(places, cells) {
  east <- places$longitude - cells$x[1] + cells$size * (0.5 + 1e-9)
  column <- floor((if (cells$planar) east else east %% 360) / cells$size)
  row <- floor((places$latitude - cells$y[1]) / cells$size + 0.5 + 1e-9)
  within <- column >= 0 & column < length(cells$x) & row >= 0 &
    row < length(cells$y)
  ifelse(within, 1 + column + row * length(cells$x), NA)
}

count_in_cells <- function(places, cells) {
  tabulate(cell_numbers(places, cells), length(cells$x) * length(cells$y))
}

# The expected events are scattered as many evenly spread points, and counted.
expected_in_cells <- function(fit, cells) {
  theta <- coef(fit)
  events <- with_exposure(fit$events)
  region <- events$space$region
  data <- space_data(events)
  n <- min(max(200 * fit$nobs, 2e5), 2e6)
  places <- background_places(events$space$background, region, n, even_stream())
  background <- fit$n_background * count_in_cells(places, cells) / n

  offspring <- cumsum(
    source_productivity(theta, data) * source_areas(theta, events, data)[, 1]
  )
  total <- offspring[length(offspring)]
  if (total == 0) {
    return(background)
  }
  parents <- take_points(
    data$sources[c("longitude", "latitude", "excess")],
    findInterval(total * (seq_len(n) - 0.5) / n, offspring) + 1
  )
  u <- even_uniforms(n, 2)
  square <- theta[["D"]] * exp(theta[["gamma"]] * parents$excess) *
    expm1(-log(u[, 1]) / (theta[["q"]] - 1))
  places <- displaced(parents, pmin(square, 1e100), u[, 2], region$planar)
  inside <- in_region(places$longitude, places$latitude, region)
  background + total * count_in_cells(take_points(places, inside), cells) / n
}

spatial_residuals <- function(fit, size = NULL) {
  events <- fit$events
  cells <- region_cells(events$space$region, size)
  places <- take_points(
    events[c("longitude", "latitude")], counted_rows(events)
  )
  table <- data.frame(
    cell_centres(cells),
    observed = count_in_cells(places, cells),
    expected = expected_in_cells(fit, cells)
  )
  # The signed root of the deviance stays near normal where few are expected.
  deviance <- 2 * (
    stats::dpois(table$observed, table$observed, log = TRUE) -
      stats::dpois(table$observed, pmax(table$expected, 1e-6), log = TRUE)
  )
  table$residual <- sign(table$observed - table$expected) *
    sqrt(pmax(deviance, 0))
  table$residual[table$observed + table$expected == 0] <- NA
  structure(table, cells = cells)
}
