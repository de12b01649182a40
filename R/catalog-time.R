# Times as numeric days or as POSIXct in UTC.

seconds_per_day <- 86400

check_time_zone <- function(tz) {
  tz <- check_string(tz)
  if (tz != "UTC" && !tz %in% OlsonNames()) {
    stop_argument("tz", "a time zone listed by OlsonNames()", tz)
  }
  tz
}

is_time_vector <- function(x) {
  inherits(x, c("POSIXt", "Date", "difftime")) ||
    (is.null(dim(x)) && (is.numeric(x) || is.character(x) || is.factor(x)))
}

# Finite days or date-times; `name` is the column or argument they came from.
as_times <- function(x, tz, name) {
  if (!is_time_vector(x)) {
    stop_argument(name, "days, dates or date-times", x)
  }
  time <- if (inherits(x, "difftime")) {
    as.double(x, units = "days")
  } else if (is.numeric(x)) {
    as.double(x)
  } else if (inherits(x, c("POSIXt", "Date"))) {
    .POSIXct(as.double(as.POSIXct(x)), "UTC")
  } else {
    parse_iso_times(as.character(x), tz)
  }
  if (!all(is.finite(time))) {
    stop_bad_times(x, which(!is.finite(time)), name)
  }
  time
}

stop_bad_times <- function(x, rows, name) {
  place <- if (length(x) > 1) paste(" in row", rows[1]) else ""
  stop_aftershock("time", c(
    paste0(
      "{.arg {name}} is {describe_value(as.vector(x[rows[1]]))}", place,
      ", which is not a finite time."
    ),
    x = if (length(rows) > 1) "{length(rows)} rows have no usable time.",
    i = "Give days, or date-times such as {.val 2003-07-26 00:13:08}."
  ))
}

# NA where the text is not a whole ISO 8601 date or date-time.
parse_iso_times <- function(text, tz) {
  parts <- utils::strcapture(
    paste0(
      "^ *([0-9]{4})[-/]([0-9]{1,2})[-/]([0-9]{1,2})",
      "(?:[T ]+([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}(?:[.][0-9]+)?))?)?",
      " *(Z|UTC|[+-][0-9]{2}:?[0-9]{2})? *$"
    ),
    text,
    list(y = 0, m = 0, d = 0, hour = 0, minute = 0, second = 0, zone = ""),
    perl = TRUE
  )
  clock <- lapply(parts[4:6], function(part) replace(part, is.na(part), 0))
  read_in <- function(zone) {
    as.double(ISOdatetime(
      parts$y, parts$m, parts$d, clock$hour, clock$minute, clock$second, zone
    ))
  }
  offset <- suppressWarnings(as.integer(sub(":", "", parts$zone)))
  offset[is.na(offset)] <- 0
  offset <- sign(offset) * (abs(offset) %/% 100 * 60 + abs(offset) %% 100) * 60
  seconds <- ifelse(parts$zone == "", read_in(tz), read_in("UTC") - offset)
  .POSIXct(seconds, "UTC")
}

format_date_time <- function(time) {
  format(time, "%Y-%m-%d %H:%M:%S UTC", tz = "UTC")
}
