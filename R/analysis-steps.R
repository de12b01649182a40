# What the steps of analyse_sequence() share, and those that describe and
# forecast the sequence; see run_steps().

need <- function(condition, reason) {
  if (!isTRUE(condition)) {
    stop_aftershock("skipped", "{reason}")
  }
}

aftershocks_of <- function(analysis, start = 0) {
  analysis$days[analysis$days$time > start, ]
}

short <- function(x) {
  format_number(signif(x, 2))
}

with_limits <- function(fit, name) {
  limits <- confint(fit, name)
  range <- if (all(is.finite(limits))) {
    sprintf("95%%: %.2f to %.2f", limits[1], limits[2])
  } else {
    "poorly known"
  }
  sprintf("%s = %.2f (%s)", name, coef(fit)[[name]], range)
}

sequence_step <- function(analysis, settings) {
  after <- aftershocks_of(analysis)
  largest <- which.max(after$magnitude)
  outranked <- isTRUE(after$magnitude[largest] > analysis$clock$magnitude)
  list(finding = paste0(
    format_count(nrow(after), if (outranked) "later event" else "aftershock"),
    if (is.finite(analysis$radius)) {
      paste(" within", short(analysis$radius), "km")
    },
    if (!is.null(analysis[["polygon"]])) " in the polygon",
    " in ", format_number(analysis$end, 3), " days.",
    if (length(largest) > 0) {
      paste0(
        if (outranked) " A larger event followed, of M" else " The largest is M",
        format_magnitude(round(after$magnitude[largest], 1 + outranked)),
        ", on day ", short(after$time[largest]),
        if (outranked) ", so this one was a foreshock", "."
      )
    }
  ))
}

extent_step <- function(analysis, settings) {
  x <- aftershocks_of(analysis)
  placed <- which(is.finite(x[["longitude"]] + x[["latitude"]]))
  need(length(placed) >= 10, "Fewer than 10 aftershocks have an epicentre.")
  # Points in space have no trouble at the date line or the poles.
  points <- do.call(
    cbind, unit_vectors(x$longitude[placed], x$latitude[placed])
  )
  axes <- stats::prcomp(earth_radius_km * points)$x
  size <- apply(axes[, 1:2], 2, function(km) {
    diff(stats::quantile(km, c(0.025, 0.975)))
  })
  known <- if (!looks_like_metres(c(x[["depth"]], NA))) x[["depth"]]
  depth <- stats::quantile(
    c(known, NA_real_), c(0.05, 0.95),
    na.rm = TRUE, names = FALSE
  )
  extent <- data.frame(
    length = max(size), width = min(size), top = depth[1], bottom = depth[2]
  )
  list(extent = extent, finding = paste0(
    "About ", short(extent$length), " km by ", short(extent$width), " km",
    if (!anyNA(depth)) {
      paste0(", mostly ", short(depth[1]), " to ", short(depth[2]), " km deep")
    }, "."
  ))
}

forecast_step <- function(analysis, settings) {
  omori <- analysis[["omori"]]
  need(!is.null(omori), "It needs the Omori fit.")
  need(!analysis$rejected, "Omori's law was rejected, so it can't forecast.")
  outlook <- forecast(omori)
  week <- outlook[abs(outlook$to - outlook$from - 7) < 1e-6, ]
  likely <- paste(
    format_whole(week$lower[1]), "to", format_whole(week$upper[1])
  )
  list(forecast = outlook, finding = paste0(
    "In the week after day ", format_number(analysis$end, 3), ": ", likely,
    " events",
    if (nrow(week) > 2) {
      paste0(
        " of M", week$magnitude[1], "+, and a chance of ",
        format_chance(week$probability[3]), " of M", week$magnitude[3], "+"
      )
    }, ". This is not an official warning."
  ))
}
