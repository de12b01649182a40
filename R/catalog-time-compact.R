# Reads dates whose digits run together, such as 920628, and times that follow a
# pattern of strptime().

is_time_pattern <- function(time_format) {
  isTRUE(grepl("%", time_format, fixed = TRUE))
}

pattern_reading <- function(x, pattern) {
  text <- if (is.numeric(x)) format_exactly(x) else as.character(x)
  text <- plain_characters(text)
  sample <- format(
    .POSIXct(1e9, "UTC"), sub("%OS", "%S", pattern, fixed = TRUE)
  )
  # Text that was stored as a number has lost its leading and trailing zeros.
  if (grepl("^[0-9]+([.][0-9]+)?$", sample)) {
    digits <- nchar(c(strsplit(sample, ".", fixed = TRUE)[[1]], ""))
    zeros <- function(n) strrep("0", pmax(n, 0))
    whole <- sub("[.].*", "", text)
    decimals <- sub("^[^.]*[.]?", "", text)
    decimals <- paste0(decimals, zeros(digits[2] - nchar(decimals)))
    text <- paste0(
      zeros(digits[1] - nchar(whole)), whole, ifelse(nzchar(decimals), ".", ""),
      decimals
    )
  }
  # strptime() ignores any text after the pattern. Adding a mark to the end of
  # both makes it match the whole text.
  pattern <- sub("%S(?![.%])", "%OS", pattern, perl = TRUE)
  time <- with_decimal_point(
    strptime(paste0(text, "|"), paste0(pattern, "|"), "UTC")
  )
  if (grepl("%y", pattern, fixed = TRUE)) {
    time$year <- as.integer(add_century(time$year %% 100) - 1900)
  }
  new_reading(
    as.double(as.POSIXct(time)), if (grepl("%z", pattern)) 0 else NA_real_
  )
}

# Splits the digits of whole numbers into parts of the given `widths`, with a
# separator between them.
spelled_digits <- function(numbers, widths) {
  text <- sprintf(paste0("%0", sum(widths), ".0f"), floor(numbers))
  marks <- c("", "-", "-", " ", ":", ":")
  parts <- Map(function(mark, last, width) {
    paste0(mark, substr(text, last - width + 1, last))
  }, marks[seq_along(widths)], cumsum(widths), widths)
  text <- do.call(paste0, unname(parts))
  replace(text, is.na(numbers) | numbers < 0 | numbers >= 10^sum(widths), NA)
}

# Whether nearly all are dates, with parts of these widths in one of `orders`.
spell_dates <- function(numbers, widths, orders) {
  text <- spelled_digits(numbers, widths)
  any(vapply(orders, function(order) {
    reading <- suppressMessages(parse_times(text, order))
    mean(!is.na(reading$seconds) & reading$carried == 0) > 0.9
  }, NA))
}

# The ways to write a date in this many digits: the `widths` of its parts, and
# their possible `orders`. Six digits or fewer must be known to be a `date`.
compact_layouts <- function(digits, date, orders) {
  clock <- rep(2, max(ceiling(digits / 2) - 4, 0))
  layouts <- list(
    list(widths = c(4, 2, 2, clock), orders = intersect(orders, "ymd")),
    list(widths = c(2, 2, 4, clock), orders = setdiff(orders, "ymd")),
    list(widths = c(2, 2, 2, if (digits > 6) c(2, clock)), orders = orders)
  )
  layouts[c(
    digits %in% c(8, 12, 14), digits %in% c(7:8, 11:14),
    digits %in% c(if (date) 3:6, 9:12)
  )]
}

# A reading (see catalog-time.R) if `numbers` are compact dates, or NULL.
# `calendar` says that the column's name is that of a date, and `order` is the
# user's.
compact_reading <- function(numbers, name, calendar, order) {
  some <- sample_values(numbers)
  digits <- nchar(sprintf("%.0f", floor(max(some, 0))))
  layouts <- Filter(
    function(x) spell_dates(some, x$widths, x$orders) && in_history(some, x),
    compact_layouts(digits, calendar || !is.null(order), order %||% date_orders)
  )
  if (length(layouts) == 0) {
    return(NULL)
  }
  widths <- layouts[[1]]$widths
  if (is.null(order) && could_be_counts(some, widths)) {
    if (digits > 6) warn_guess(name, some[1], "a count since 1970")
    return(NULL)
  }
  if (length(layouts) > 1) {
    warn_guess(name, some[1], spelled_digits(some[1], widths))
  }
  text <- spelled_digits(numbers, widths)
  reading <- parse_times(text, if (widths[1] == 4) "ymd" else order)
  reading$seconds <- reading$seconds + compact_fraction(numbers, widths, name)
  reading
}

# A year of four digits must be a likely one, and more so where it comes last.
in_history <- function(some, layout) {
  at <- match(4, layout$widths)
  year <- some %/% 10^sum(layout$widths[seq_along(layout$widths) > at]) %% 1e4
  is.na(at) || mean(year >= (if (at == 1) 1000 else 1800) & year <= 2100) > 0.9
}

# With years of two digits, a few counts of seconds or of days, as in a
# spreadsheet or in MATLAB, can pass for dates by chance.
could_be_counts <- function(some, widths) {
  rival <- sum(widths) > 6 || all(some < 6e4) || all(some > 7e5 & some < 7.5e5)
  !4 %in% widths && length(unique(floor(some))) < 5 && rival
}

warn_guess <- function(name, number, reading) {
  warn_aftershock("guess", c(
    "The numbers in {.field {name}} can be read in more than one way.
     {format_exactly(number)} was taken as {reading}.",
    i = "Say how they are written with {.arg time_format}, as in
         {.code time_format = \"%y%m%d%H%M%S\"}."
  ))
}

# The seconds that decimals add. After a date they are hhmmss, if they all can
# be, or else a fraction of the day.
compact_fraction <- function(numbers, widths, name) {
  fraction <- numbers %% 1
  if (length(widths) > 3) {
    return(round(fraction * if (length(widths) == 6) 1 else 60, 2))
  }
  clock <- hhmmss_seconds(round(fraction * 1e6, 1))
  if (all(fraction == 0, na.rm = TRUE) || anyNA(clock[!is.na(numbers)])) {
    return(round(fraction * seconds_per_day, 2))
  }
  inform_aftershock(c(
    "Read the decimals in {.field {name}} as hours, minutes and seconds.",
    i = "If they are a fraction of the day, give
         {.code time_format = \"day_fraction\"}."
  ))
  clock
}
