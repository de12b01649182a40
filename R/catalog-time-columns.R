# The time of each event, from whichever columns hold it: one, a date and a time
# of day, or up to seven parts; as text or as numbers.

number_formats <- c(
  days = "days", years = "decimal years", epoch = "seconds since 1970",
  epoch_ms = "milliseconds since 1970", spreadsheet = "spreadsheet dates",
  spreadsheet_1904 = "spreadsheet dates from 1904"
)

# Gives the `time` (NA where unreadable) and the positions of the columns `used`.
# `found` is from find_columns(), and `settings` from table_settings().
catalog_time <- function(x, found, settings) {
  at <- arrange_time_columns(x, found$at, settings)
  if (length(at) == 0) {
    stop_no_column("time", names(x), settings$name)
  }
  unit <- found$unit[at]
  settings$tz <- column_zone(unit, names(x), settings)
  settings$order <- column_date_order(names(x)[at], settings$time_format)
  part <- stats::setNames(x[at], names(at))
  time <- if (is.null(part[["time"]])) {
    add_time_of_day(date_reading(part, settings), part, settings)
  } else {
    whole_times(part[["time"]], unit[1], names(x)[at], settings)
  }
  if (is.list(time)) {
    time <- reading_in_utc(time, settings$tz)
  }
  list(time = time, used = unname(at))
}

# The columns to use, named by role: `time` alone, or parts.
arrange_time_columns <- function(x, at, settings) {
  has_date <- any(c("date", "year") %in% names(at))
  if ("time" %in% names(at)) {
    if (!has_date || !is_time_of_day(x, at, settings)) {
      return(at["time"])
    }
    at <- c(clock = at[["time"]], at[names(at) != "clock"])
  }
  date <- date_columns(x, at)
  if (length(date) == 0) {
    return(c(time = unname(at[names(at) == "days"])))
  }
  if (isTRUE(names(date) == "time")) {
    return(date)
  }
  clock <- clock_columns(x, at)
  if (length(clock) == 0 && "days" %in% names(at)) {
    return(c(time = at[["days"]]))
  }
  c(date, clock)
}

date_columns <- function(x, at) {
  pick <- function(...) at[intersect(c(...), names(at))]
  if (length(pick("year", "month", "day")) == 3) {
    whole <- length(pick("date")) == 1 && length(pick("hour", "clock")) == 0
    return(if (whole) pick("date") else pick("year", "month", "day"))
  }
  options <- list(
    pick("date"), c(time = unname(pick("decimal_year"))),
    if ("year" %in% names(at)) pick("year", "month", "day_of_year", "day")
  )
  Find(length, options)
}

clock_columns <- function(x, at) {
  if ("clock" %in% names(at)) {
    return(at["clock"])
  }
  if ("hour" %in% names(at) && !looks_like_clock(x[[at[["hour"]]]])) {
    parts <- c("hour", "minute", "second", "millisecond")
    return(at[intersect(parts, names(at))])
  }
  # Under an unknown name, it would leave every event at midnight.
  clocks <- which(vapply(x, looks_like_clock, NA, USE.NAMES = FALSE))
  if (length(clocks) > 1) {
    stop_aftershock("ambiguous", c(
      "The time of day could be any of the columns {.val {names(x)[clocks]}}.",
      i = "Say which with {.code columns = c(time = \"...\")}."
    ))
  }
  c(clock = clocks)
}

# Some values from all along a column, to judge its kind by.
sample_values <- function(x) {
  x <- x[unique(round(seq(1, length(x), length.out = min(length(x), 200))))]
  if (is_text(x)) as.character(x)[!is_missing_text(x)] else x[!is.na(x)]
}

mostly <- function(x) {
  length(x) > 0 && mean(x) >= 0.5
}

looks_like_clock <- function(x) {
  if (inherits(x, c("hms", "ITime"))) {
    return(TRUE)
  }
  if (inherits(x, "POSIXct")) {
    return(mostly(format(sample_values(x), "%F") == "1899-12-31"))
  }
  is_text(x) && mostly(grepl(
    "^ *\\d{1,2}(:|[.h]\\d\\d[.m]\\d)", plain_characters(sample_values(x)),
    perl = TRUE
  ) & !grepl("\\d{4}$|\\d[ T]\\d+:", sub("[.,]\\d+$|[+-]\\d+$", "", sample_values(x))))
}

looks_like_numbers <- function(x) {
  is.numeric(x) ||
    (is_text(x) && mostly(!is.na(read_numbers(sample_values(x))$value)))
}

# Whether `time`, beside a date, is only the time of day. In a file, numbers are
# so unless they keep step with the dates, as days do.
is_time_of_day <- function(x, at, settings) {
  time <- x[[at[["time"]]]]
  if (looks_like_clock(time) || (is_text(time) && all(is_missing_text(
    sample_values(time)
  )))) {
    return(TRUE)
  }
  if (!settings$is_file || isTRUE(settings$time_format %in% names(number_formats)) ||
    !looks_like_numbers(time)) {
    return(FALSE)
  }
  values <- sample_values(time)
  numbers <- read_numbers(values)$value
  padded <- all(grepl("^\\d{6}([.,]\\d*)?$", values))
  padded || numbers_are_clock(numbers[!is.na(numbers)], x, at)
}

numbers_are_clock <- function(numbers, x, at) {
  if (any(numbers < 0 | numbers > 240000)) {
    return(FALSE)
  }
  day <- x[at[intersect(c("date", "year", "month", "day"), names(at))]]
  n_days <- length(unique(do.call(paste, unname(day))))
  if (all(numbers < 1)) {
    return(n_days > 2 || "date" %in% names(at))
  }
  # Days since an origin rise or fall with the rows; hhmmss starts anew daily.
  in_step <- !is.unsorted(numbers) || !is.unsorted(rev(numbers))
  !anyNA(hhmmss_seconds(numbers)) && max(numbers) > 2400 &&
    (!in_step || max(numbers) > 1e5)
}

hhmmss_seconds <- function(x) {
  valid <- x %/% 100 %% 100 < 60 & x %% 100 < 61 & x >= 0 & x <= 240000
  ifelse(valid, x %/% 1e4 * 3600 + x %/% 100 %% 100 * 60 + x %% 100, NA)
}

# A zone in the header holds; then the user's; then the format's.
column_zone <- function(unit, all_names, settings) {
  unit <- gsub(" ", "", toupper(unit), fixed = TRUE)
  named <- unit %in% names(zone_abbreviations)
  unit[named] <- zone_abbreviations[unit[named]]
  stated <- unit[!is.na(fixed_offset(unit))]
  if (length(stated) > 0) {
    return(stated[1])
  }
  local <- any(grepl("LOCAL|^[A-Z]{1,3}[SD]T$|^LT$", unit)) ||
    any(plain_key(all_names) %in% c("timezone", "utcoffset"))
  if (local && is.null(settings$tz)) {
    warn_aftershock("time_zone", c(
      "The header suggests local times. Those without an offset were read as
       UTC.",
      i = "Give their zone as {.arg tz}."
    ))
  }
  settings$tz %||% "UTC"
}

# A header such as "Date (dd/mm/yyyy)" settles the order too.
column_date_order <- function(names, time_format) {
  if (isTRUE(time_format %in% date_orders)) {
    return(time_format)
  }
  patterns <- c(ymd = "yymmdd", dmy = "ddmmyy", mdy = "mmddyy")
  key <- plain_key(names)[1]
  Find(function(order) grepl(patterns[[order]], key), date_orders)
}

# Days, date-times or a reading, from the one column that holds them.
whole_times <- function(x, unit, name, settings) {
  if (length(x) == 0 && is_text(x)) {
    return(if (unit == "days") numeric() else new_reading(numeric()))
  }
  if (inherits(x, c("POSIXt", "Date", "difftime")) || !is_time_vector(x)) {
    return(convert_times(x, "UTC", name))
  }
  if (!looks_like_numbers(x)) {
    return(parse_times(as.character(x), settings$order, settings$tz))
  }
  numbers <- read_numbers(x)$value
  numbers[!is.finite(numbers)] <- NA
  format <- stated_number_format(unit, settings) %||%
    guess_number_format(numbers, name, settings)
  per_day <- c(
    s = 86400, sec = 86400, seconds = 86400, ms = 864e5, min = 1440,
    minutes = 1440, h = 24, hours = 24, yr = 1 / 365.25, years = 1 / 365.25
  )
  if (format != "days") {
    number_reading(numbers, format)
  } else if (unit %in% names(per_day)) {
    numbers / per_day[[unit]]
  } else {
    numbers
  }
}

stated_number_format <- function(unit, settings) {
  if (isTRUE(settings$time_format %in% names(number_formats))) {
    settings$time_format
  } else if (unit %in% c("days", "day", "d")) {
    "days"
  } else if (unit == "decimal year") {
    "years"
  }
}

# Numbers under a plain `time` are days unless they can't well be. Under a name
# such as `date` they are never days.
guess_number_format <- function(numbers, name, settings) {
  numbers <- sample_values(numbers)
  size <- if (length(numbers) > 0) stats::median(abs(numbers)) else 0
  calendar <- grepl("^dat|date|stamp|epoch|unix|fecha", plain_key(name))
  if (size > 1e7 && is_compact_date(numbers)) {
    return("compact")
  }
  if (size >= 1e8 || (calendar && size > 1e5)) {
    return(epoch_format(max(size, stats::quantile(abs(numbers), 0.9))))
  }
  if (!calendar && !settings$is_file) {
    return("days")
  }
  guess_calendar_format(numbers, name, calendar)
}

epoch_format <- function(size) {
  formats <- c("epoch", "epoch_ms", "epoch_us", "epoch_ns")
  formats[findInterval(size, c(2e10, 2e13, 2e16)) + 1]
}

guess_calendar_format <- function(numbers, name, calendar) {
  within <- function(low, high) {
    length(numbers) > 0 && mean(numbers >= low & numbers <= high) > 0.9
  }
  format <- if (within(if (calendar) -3000 else 1500, 2100)) {
    "years"
  } else if (calendar || within(15000, 60000)) {
    "spreadsheet"
  } else {
    return("days")
  }
  inform_aftershock(c(
    "Read the numbers in {.field {name}} as {number_formats[[format]]}.",
    i = "If they are something else, say what with {.arg time_format}."
  ))
  format
}

# yyyymmdd, yyyymmddhhmm or yyyymmddhhmmss
is_compact_date <- function(numbers) {
  text <- sprintf("%.0f", floor(numbers))
  shaped <- grepl("^(1\\d|20)\\d{6}(\\d{4}|\\d{6})?$", text)
  mean(shaped) > 0.9 &&
    mean(!is.na(parse_times(text[shaped], "ymd")$seconds)) > 0.9
}

number_reading <- function(x, format) {
  per_second <- c(epoch = 1, epoch_ms = 1e3, epoch_us = 1e6, epoch_ns = 1e9)
  reading <- if (format %in% names(per_second)) {
    new_reading(x / per_second[[format]], 0)
  } else if (format == "compact") {
    whole <- parse_times(sprintf("%.0f", floor(x)), "ymd")
    unit <- c(seconds_per_day, 60, 1)[findInterval(x, c(1e9, 1e13)) + 1]
    replace(whole, "seconds", list(whole$seconds + round(x %% 1 * unit, 2)))
  } else if (format == "years") {
    new_reading(decimal_year_seconds(x))
  } else {
    day_1970 <- if (format == "spreadsheet") 25569 else 24107
    new_reading(round((x - day_1970) * seconds_per_day, 3))
  }
  reading$seconds[which(abs(reading$seconds) > 2.5e11)] <- NA
  reading
}

# A double holds a decimal year to some microseconds, so the rest is noise.
decimal_year_seconds <- function(year) {
  start <- year_start(floor(year))
  round(start + year %% 1 * (year_start(floor(year) + 1) - start), 3)
}
