# Known events in random layouts, for the readers' property test.

random_events <- function(n) {
  side <- sample(c(-1, 1), 2, TRUE)
  data.frame(
    time = .POSIXct(
      sort(round(runif(1, 4e8, 1.5e9) + runif(n, 0, 2e8))), "UTC"
    ),
    magnitude = round(runif(n, 2, 7), 1),
    longitude = side[1] * round(runif(1, 5, 170) + runif(n, 0, 3), 3),
    latitude = side[2] * round(runif(1, 5, 60) + runif(n, 0, 3), 3),
    depth = round(runif(n, 1, 90), 1)
  )
}

one_of <- function(...) {
  options <- list(...)
  options[[sample.int(length(options), 1)]]
}

# One column under one of these names, or now and then under an unknown one.
column_called <- function(values, ...) {
  unknown <- paste0(
    "k", paste(sample(c("b", "f", "j", "v", "w"), 4), collapse = "")
  )
  stats::setNames(list(values), if (runif(1) < 0.07) unknown else one_of(...))
}

random_date <- function(at) {
  part <- function(pattern, ...) column_called(at(pattern), ...)
  parts <- c(
    part("%Y", "Year", "YYYY", "yr", "Y"), part("%m", "Month", "MM", "mo", "M"),
    part("%d", "Day", "DD", "dy", "D")
  )
  one_of(
    parts, rev(parts), parts[c(2, 3, 1)],
    c(parts[1], part("%j", "doy", "Day of year")),
    part(
      one_of(
        "%F", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y%m%d", "%y%m%d", "%d%m%Y"
      ),
      "Date", "Fecha", "Origin date", "event_date"
    )
  )
}

random_clock <- function(at) {
  part <- function(pattern, ...) column_called(at(pattern), ...)
  second <- part("%S", "Second", "SS", "s", "sec")
  half <- ifelse(as.integer(at("%H")) < 12, "AM", "PM")
  one_of(
    part(one_of("%T", "%H%M%S"), "Time", "Hora", "hhmmss", "Origin time"),
    c(
      part("%H", "Hour", "HH", "h"), part("%M", "Min", "MM", "m", "mi"), second
    ),
    c(part(one_of("%H%M", "%H:%M"), "HrMn", "Time", "hhmm"), second),
    c(part("%I:%M:%S", "Time"), column_called(half, "AM/PM"))
  )
}

random_time <- function(time) {
  at <- function(pattern) format(time, pattern)
  local <- function(pattern) format(time + 9 * 3600, pattern)
  pair <- function(at, names) stats::setNames(list(at("%F"), at("%T")), names)
  one_of(
    c(random_date(at), random_clock(at)), c(random_date(at), random_clock(at)),
    c(random_date(at), random_clock(at)),
    column_called(
      one_of(
        at("%FT%TZ"), at("%Y%m%d%H%M%S"), at("%y%m%d%H%M%S"), c(unclass(time))
      ),
      "time", "DateTime", "Origin Time (UTC)", "timestamp", "date"
    ),
    stats::setNames(list(local("%F %T")), one_of(
      "Time (JST)", "Time (UTC+9)", "Time (Asia/Tokyo)", "Local time",
      "Time (Japan)", "time_jst", "Date-Time (Tokyo time)"
    )),
    c(
      pair(local, one_of(c("Date", "Time"), c("Local date", "Local time"))),
      pair(at, c("Date UTC", "Time UTC"))[one_of(1:2, 2)]
    )
  )
}

random_angle <- function(value, name, letters) {
  names <- list(name, toupper(substr(name, 1, 3)), paste(name, "(deg)"))
  called <- function(x) do.call(column_called, c(list(x), names))
  side <- letters[1 + (value < 0)]
  minutes <- column_called(
    round(60 * (abs(value) %% 1), 2), paste0(substr(name, 1, 3), "_min")
  )
  one_of(
    called(value), called(value), called(paste(abs(value), side)),
    c(called(abs(value)), column_called(side, paste(letters, collapse = "/"))),
    c(called(trunc(value)), minutes)
  )
}

# Groups of columns come in any order.
random_layout <- function(events) {
  n <- nrow(events)
  groups <- list(
    random_time(events$time),
    c(
      random_angle(events$latitude, "Latitude", c("N", "S")),
      random_angle(events$longitude, "Longitude", c("E", "W"))
    ),
    one_of(
      column_called(
        events$depth, "Depth", "Depth (km)", "Prof. (Km)", "depth_km"
      ),
      list(`Depth (m)` = 1000 * events$depth),
      list(`Depth [mi]` = events$depth / 1.609344),
      list(`Depth (fathoms)` = events$depth / 0.0018288)
    ),
    stats::setNames(
      list(events$magnitude), one_of("Mag", "ML", "M", "Ms", "Mw")
    ),
    list(No = seq_len(n), RMS = round(runif(n), 2), Place = rep("Here", n))[
      runif(3) < 0.4
    ]
  )
  do.call(c, sample(groups))
}

layout_verdict <- function(code, events) {
  x <- tryCatch(
    suppressMessages(code),
    aftershock_warning = function(w) NULL, aftershock_error = function(e) NULL
  )
  if (is.null(x)) {
    return("reported")
  }
  same <- vapply(names(events), function(name) {
    length(x[[name]]) == nrow(events) &&
      isTRUE(all(abs(as.double(x[[name]]) - as.double(events[[name]])) < 2e-4))
  }, NA)
  if (all(same)) "equal" else "misread"
}
