#' @rdname quake_catalog
#' @export
plot.quake_catalog <- function(x, which = NULL, ...) {
  catalog <- as_catalog(x)
  if (nrow(catalog) == 0) {
    stop_aftershock("no_events", "{.arg x} has no events.")
  }
  data <- catalog_plot_data(catalog)
  available <- names(Filter(length, data))
  which <- check_choice(which %||% available, names(data), TRUE, "which")
  if (!all(which %in% available)) {
    stop_aftershock(
      "column", "{.arg x} has no data for {.val {setdiff(which, available)}}."
    )
  }
  draw_panels(which, function(panel) {
    draw <- switch(panel,
      magnitude = draw_catalog_magnitudes,
      cumulative = draw_catalog_count,
      map = draw_catalog_map,
      depth = draw_catalog_depths
    )
    draw(data[[panel]], ...)
  })
  invisible(x)
}

# A data frame for each panel, or NULL where the catalogue has nothing to show.
catalog_plot_data <- function(x) {
  known <- function(...) {
    columns <- lapply(c(...), function(name) x[[name]])
    if (all(vapply(columns, is.numeric, NA))) {
      which(is.finite(Reduce(`+`, columns)))
    }
  }
  events <- data.frame(
    time = x[["time"]], magnitude = x[["magnitude"]],
    largest = seq_len(nrow(x)) %in% which.max(x[["magnitude"]])
  )
  sized <- known("magnitude")
  placed <- known("longitude", "latitude")
  deep <- known("depth")
  list(
    magnitude = if (length(sized) > 0) events[sized, ],
    cumulative = cbind(events, count = seq_len(nrow(x))),
    map = if (length(placed) > 0) {
      cbind(
        events[placed, ],
        longitude = unwrap_longitudes(x[["longitude"]][placed]),
        latitude = x[["latitude"]][placed]
      )
    },
    depth = if (length(deep) > 0) depth_classes(x[["depth"]][deep])
  )
}

depth_classes <- function(depth) {
  edges <- pretty(range(depth) + c(0, 1e-6), 25, min.n = 1)
  if (diff(range(depth)) == 0) {
    edges <- depth[1] + c(-0.5, 0.5)
  }
  class <- findInterval(depth, edges, all.inside = TRUE)
  data.frame(
    from = edges[-length(edges)], to = edges[-1],
    count = tabulate(class, length(edges) - 1)
  )
}

# Whether the user has left the axis below for us to label.
is_own_axis <- function(...) {
  given <- list(...)
  is.null(given[["xaxt"]]) && !isFALSE(given[["axes"]])
}

open_time_plot <- function(time, defaults, ...) {
  dated <- inherits(time, "POSIXct")
  axis <- if (dated) {
    list(xlab = "Time (UTC)", xaxt = "n")
  } else {
    list(xlab = "Time (days)")
  }
  limits <- range(as.double(time))
  if (limits[1] == limits[2]) {
    limits <- limits + c(-1, 1) * if (dated) seconds_per_day else 1
  }
  open_plot(c(list(xlim = limits), axis, defaults), ...)
  if (dated && is_own_axis(...)) {
    limits <- graphics::par("usr")[1:2]
    years <- 1970 + limits / (365.2425 * seconds_per_day)
    if (abs(diff(years)) > 5) {
      years <- pretty(years)
      graphics::axis(1, year_start(years), years)
    } else {
      at <- pretty(.POSIXct(limits, "UTC"), 4)
      graphics::axis(1, as.double(at), date_labels(at))
    }
  }
}

# As much of each date as the spacing of the ticks calls for.
date_labels <- function(at) {
  step <- as.double(at[2]) - as.double(at[1])
  format(at, tz = "UTC", if (step >= 28 * seconds_per_day) {
    "%b %Y"
  } else if (step >= seconds_per_day) {
    "%d %b %Y"
  } else if (step >= 60) {
    "%d %b %H:%M"
  } else {
    "%H:%M:%S"
  })
}

# Draws points once for each spot that a device could tell apart, since a large
# catalogue would otherwise take minutes and make a huge file.
draw_events <- function(x, y, size, largest, ...) {
  style <- data_style(...)
  if (is.null(list(...)[["col"]])) {
    style$col <- plot_colours[["second"]]
  }
  if (is.null(list(...)[["cex"]])) {
    style$cex <- size
  }
  if (length(x) > 2e4 && all(lengths(style[c("col", "pch")]) == 1)) {
    spot <- list(
      round(500 * graphics::grconvertX(x, to = "npc")),
      round(500 * graphics::grconvertY(y, to = "npc")),
      rep_len(round(style$cex, 1), length(x))
    )
    shown <- !is_repeated_row(spot)
  } else {
    shown <- TRUE
  }
  style$cex <- rep_len(style$cex, length(x))[shown]
  draw_points(x[shown], y[shown], style)
  graphics::points(
    x[largest], y[largest],
    pch = 8, cex = 1.4, lwd = 2, col = plot_colours[["model"]]
  )
}

# Smaller points for more events, and larger ones for larger magnitudes.
point_sizes <- function(magnitude) {
  above <- magnitude - stats::median(magnitude, na.rm = TRUE)
  growth <- 1.4^pmin(pmax(replace(above, is.na(above), -1), -1), 4)
  min(0.8, max(0.25, 3 / length(magnitude)^0.25)) * growth
}

draw_catalog_magnitudes <- function(data, ...) {
  open_time_plot(data$time, list(
    ylim = range(data$magnitude), ylab = "Magnitude", main = "Magnitudes"
  ), ...)
  draw_events(
    as.double(data$time), data$magnitude, point_sizes(data$magnitude),
    data$largest,
    ...
  )
}

draw_catalog_count <- function(data, ...) {
  n <- nrow(data)
  open_time_plot(data$time, list(
    ylim = c(0, n), ylab = "Number of events", main = "Cumulative count",
    las = if (n >= 1e4) 0 else 1
  ), ...)
  time <- as.double(data$time)
  graphics::abline(
    v = time[data$largest], lty = 3, col = plot_colours[["model"]]
  )
  rows <- thinned_rows(n, 1e4)
  graphics::lines(
    time[c(1, rows)], c(0, data$count[rows]),
    type = "s", lwd = 2, col = list(...)[["col"]] %||% plot_colours[["second"]]
  )
}

draw_catalog_map <- function(data, ...) {
  middle <- mean(range(data$latitude))
  open_plot(list(
    xlim = range(data$longitude), ylim = range(data$latitude), xaxt = "n",
    yaxp = if (diff(range(data$longitude)) > 180) c(-90, 90, 4),
    asp = 1 / max(cospi(middle / 180), 0.05), main = "Epicentres",
    xlab = "Longitude (degrees east)", ylab = "Latitude (degrees north)"
  ), ...)
  if (is_own_axis(...)) {
    at <- graphics::axTicks(1)
    graphics::axis(1, at, format_number(wrap_degrees(at), 7))
  }
  draw_events(
    data$longitude, data$latitude, point_sizes(data$magnitude), data$largest,
    ...
  )
}

draw_catalog_depths <- function(data, ...) {
  open_plot(list(
    xlim = c(0, max(data$count)), ylim = c(max(data$to), min(data$from)),
    xlab = "Number of events", ylab = "Depth (km)", main = "Depths"
  ), ...)
  data <- data[data$count > 0, ]
  colour <- list(...)[["col"]] %||% plot_colours[["second"]]
  graphics::rect(
    0, data$from, data$count, data$to,
    col = colour, border = colour
  )
}
