# Judges what kind of values a column contains, such as dates or numbers, from a
# sample of them.

# A sample of values, spread over the whole column.
sample_values <- function(x) {
  x <- x[thinned_rows(length(x), 200)]
  if (is_text(x)) as.character(x)[!is_missing_text(x)] else x[!is.na(x)]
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

is_bare_date <- function(x) {
  date <- "^(\\d+([-/])\\d+\\2\\d+|(19|20)\\d{6})$"
  (looks_like_dates(x) && !has_clock_text(x)) ||
    ((is_text(x) || is.numeric(x)) && mostly(grepl(date, sample_values(x))))
}

looks_like_dates <- function(x) {
  if (inherits(x, c("POSIXt", "Date"))) {
    return(!looks_like_clock(x))
  }
  date <- "^(\\d{4}([-/.])\\d\\d?\\2\\d\\d?|\\d\\d?([-/.])\\d\\d?\\3\\d{4})"
  is_text(x) && mostly(grepl(date, sample_values(x), perl = TRUE))
}

# A sample of numbers, spread over the whole column. It is empty unless the
# column mostly contains numbers.
sample_numbers <- function(x) {
  if (!is.null(dim(x)) || is.object(x) && !is.factor(x) ||
    !looks_like_numbers(x)) {
    return(numeric())
  }
  value <- read_numbers(sample_values(x))$value
  value[is.finite(value)]
}

all_within <- function(value, low, high, whole = FALSE) {
  length(value) > 0 &&
    all(value >= low & value <= high & (!whole | value == round(value)))
}

# Times of day that are written as hhmm or hhmmss.
is_packed_clock <- function(x) {
  value <- sample_numbers(x)
  padded <- is_text(x) && mostly(grepl("^0\\d{3}", sample_values(x)))
  length(value) > 0 && (padded || mean(value > 24) > 0.3)
}

has_clock_text <- function(x) {
  if (inherits(x, "POSIXct")) {
    return(any(format(sample_values(x), "%T") != "00:00:00"))
  }
  values <- if (is_text(x)) sample_values(x)
  mostly(grepl("\\d:\\d", values, perl = TRUE)) &&
    !all(
      grepl("[ T](00?:00(:00[.0]*)?Z?|12:00(:00)? AM)$", values, perl = TRUE)
    )
}
