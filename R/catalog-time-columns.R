# The time of each event, from whichever columns hold it: one, a date and a time
# of day, or up to seven parts; as text or as numbers.

# Gives the `time` (NA where unreadable) and the positions of the columns that
# it `used`. `found` is from find_columns(), `settings` from table_settings().
catalog_time <- function(x, found, settings) {
  if (is_settled_time(x, found, settings)) {
    time <- convert_times(x[["time"]], "UTC", "time")
    return(list(time = time, used = found$at[["time"]]))
  }
  at <- arrange_time_columns(x, found, settings)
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

# The usual data frame needs no thought, and every fit may bring one.
is_settled_time <- function(x, found, settings) {
  time <- x[["time"]]
  are_days <- is.numeric(time) && largest_size(time) < 1e7 &&
    !could_be_years(sample_values(time), settings)
  !settings$is_file && is.null(c(settings$columns, settings$time_format)) &&
    !any(c("date", "year") %in% names(found$at)) &&
    (inherits(time, "POSIXct") || are_days)
}

# The columns to use, named by role: `time` alone, or parts.
arrange_time_columns <- function(x, found, settings) {
  at <- recast_time_roles(x, found$at)
  has_date <- any(c("date", "year") %in% names(at)) &
    !found$unit[at["time"]] %in% "days"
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

recast_time_roles <- function(x, at) {
  has <- function(...) c(...) %in% names(at)
  # A decimal year is often rounded, so its month and day are the better guide.
  if (all(!has("year"), has("month", "day"))) {
    names(at)[names(at) == "decimal_year"] <- "year"
  }
  if (has("time") && any(has("clock", "hour")) &&
    is_bare_date(x[[at[["time"]]]])) {
    at <- c(date = at[["time"]], at[!names(at) %in% c("time", "date")])
  }
  at
}

is_bare_date <- function(x) {
  date <- "^\\d+([-/])\\d+\\1\\d+$"
  inherits(x, "Date") || (is_text(x) && mostly(grepl(date, sample_values(x))))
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
  x <- x[thinned_rows(length(x), 200)]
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
  # 03.19.53 is a time of day, but 03.07.2019 and 03.07.19 08:00 are not.
  clock <- "^\\d\\d?(:|[.h]\\d\\d[.m]\\d\\d([.,]\\d+)?s?$)"
  is_text(x) &&
    mostly(grepl(clock, plain_characters(sample_values(x)), perl = TRUE))
}

looks_like_numbers <- function(x) {
  is.numeric(x) ||
    (is_text(x) && mostly(!is.na(read_numbers(sample_values(x))$value)))
}

# Whether `time`, beside a date, is only the time of day.
is_time_of_day <- function(x, at, settings) {
  time <- x[[at[["time"]]]]
  blank <- is_text(time) && length(sample_values(time)) == 0
  if (blank || looks_like_clock(time)) {
    return(TRUE)
  }
  stated <- isTRUE(settings$time_format %in% names(number_formats))
  settings$is_file && !stated && looks_like_numbers(time) &&
    numbers_are_clock(x, at, settings)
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
