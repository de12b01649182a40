# Times that are written as numbers.

number_formats <- c(
  days = "days", years = "decimal years", epoch = "seconds since 1970",
  epoch_ms = "milliseconds since 1970", spreadsheet = "spreadsheet dates",
  spreadsheet_1904 = "spreadsheet dates from 1904"
)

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
  if (size >= ifelse(calendar, 1e5, 1e8)) {
    return(epoch_format(max(size, stats::quantile(abs(numbers), 0.9))))
  }
  if (!calendar && !settings$is_file && !could_be_years(numbers, settings)) {
    return("days")
  }
  guess_calendar_format(numbers, name, calendar)
}

# A catalogue that is already in days stays so, wherever they lie. So do a few
# numbers, which say too little.
could_be_years <- function(numbers, settings) {
  !isTRUE(settings[["in_days"]]) && length(numbers) >= 10 &&
    all(numbers >= 1500 & numbers <= 2100)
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

# Numbers that keep step with the dates beside them are whole times: days, or
# decimal years. Others must be fractions of a day, hhmm or hhmmss.
numbers_are_clock <- function(x, at, settings) {
  time <- x[[at[["time"]]]]
  numbers <- read_numbers(time)$value
  day <- day_numbers(x, at, settings)
  known <- is.finite(numbers + day)
  day <- day[known]
  numbers <- numbers[known]
  if (!all(any(known), numbers >= 0, numbers <= 240000)) {
    return(FALSE)
  }
  in_step <- diff(range(numbers - day)) < 2
  if (all(numbers < 1)) {
    return(!all(in_step, min(numbers) < 0.01, diff(range(day)) == 1))
  }
  are_years <- all(abs(numbers - 1970 - day / 365.2425) < 1)
  if (any(are_years, in_step & !is_hhmmss(time))) {
    return(FALSE)
  }
  if (!mostly(!is.na(clock_seconds(time)))) {
    stop_aftershock("ambiguous", c(
      "The numbers in {.field {names(x)[at[['time']]]}} are neither days that
       match the dates beside them, nor times of day as hhmm or hhmmss.",
      i = "If they are whole times, say how with {.arg time_format}."
    ))
  }
  TRUE
}

# Each row's date, in days since 1970.
day_numbers <- function(x, at, settings) {
  date <- date_columns(x, at[names(at) != "decimal_year"])
  settings$order <- column_date_order(names(x)[date], settings$time_format)
  settings$tz <- settings$tz %||% "UTC"
  reading <- suppressMessages(
    date_reading(stats::setNames(x[date], names(date)), settings)
  )
  if (is.list(reading)) floor(reading$seconds / seconds_per_day) else NA
}

is_hhmmss <- function(x) {
  mostly(grepl("^\\d{6}([.,]\\d*)?$", sample_values(x)))
}

# Seconds since midnight, from numbers.
clock_seconds <- function(x) {
  numbers <- read_numbers(x)$value
  if (is_hhmmss(x) || largest_size(numbers) > 2400) {
    hhmmss_seconds(numbers)
  } else if (largest_size(numbers) < 1) {
    round(numbers * seconds_per_day, 3)
  } else {
    whole <- numbers %% 1 == 0 & largest_size(numbers) > 24
    hhmmss_seconds(ifelse(whole, 100 * numbers, NA))
  }
}

hhmmss_seconds <- function(x) {
  valid <- x %/% 100 %% 100 < 60 & x %% 100 < 61 & x >= 0 & x <= 240000
  ifelse(valid, x %/% 1e4 * 3600 + x %/% 100 %% 100 * 60 + x %% 100, NA)
}
