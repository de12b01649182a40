# A fast path for reading a table that has no faults.

# Most large files have nothing but plain numbers and times where those belong.
# C then converts them as it goes; if it meets anything unexpected other than a
# footer, the result is NULL.
read_regular_table <- function(source, layout, settings) {
  split <- function(width, most = Inf) {
    split_records(source$bytes, layout$separator, width, layout$skip, most)
  }
  start <- stats::setNames(split(length(layout$names), 200)$cells, layout$names)
  found <- find_columns(start, settings$columns)
  kinds <- regular_kinds(start, found, settings$time_format)
  if (is.null(kinds) || layout$format == "jma") {
    return(NULL)
  }
  columns <- read_above_footer(source, layout, kinds, settings)
  for (at in which(kinds == "t" & !is.null(columns))) {
    zone <- column_zone(found$unit[at], layout$names, settings)
    columns[[at]] <- reading_in_utc(columns[[at]], zone)
    if (anyNA(columns[[at]])) columns <- NULL
  }
  labels <- if (is.character(columns[[1]])) utils::tail(columns[[1]], 5)
  if (!is.null(columns) && !any(grepl(total_row, labels, perl = TRUE))) {
    new_table(
      stats::setNames(columns, layout$names), layout$format,
      function(rows) split(0)$line[rows],
      function(rows) record_text(source$bytes, split(0))(rows)
    )
  }
}

# The columns, or NULL. What follows the first odd line is judged as in any
# table, beside the row above it, and must contain no event and no fault.
read_above_footer <- function(source, layout, kinds, settings) {
  read <- function(last) {
    .Call(
      C_read_regular, source$bytes, layout$separator, c(layout$skip, last),
      paste(kinds, collapse = ""), comment_marks
    )
  }
  odd <- read(Inf)
  if (is.list(odd)) {
    return(odd)
  }
  layout_below <- replace(layout, "skip", odd - 10)
  below <- split_records(source$bytes, layout$separator, 0, odd, 500)
  if (odd - layout$skip < 200 || length(below$line) == 500) {
    return(NULL)
  }
  end <- read_irregular_table(source, layout_below, settings)
  rows <- end$line(seq_along(end$columns[[1]]))
  columns <- if (is.null(end$faults) && all(rows < odd)) read(odd - 1)
  if (is.list(columns)) columns
}

# The kind of each column, as call-read.h defines them. A column that must parse
# as a time, date or year is what proves that no row is a footer or a second
# header. Without such a column, the result is NULL.
regular_kinds <- function(start, found, time_format = NULL) {
  at <- found$at
  kinds <- rep("s", length(start))
  numbers <- c(measured_columns, if (!"time" %in% names(at)) time_roles[-1])
  numbers <- c(at[names(at) %in% numbers], found$scales)
  commas <- !has_decimal_points(start[numbers]) &&
    any(grepl(",", unlist(start[numbers], use.names = FALSE), fixed = TRUE))
  kinds[numbers] <- if (commas) "c" else "n"
  times <- at[names(at) %in% c(time_lead_roles, time_roles, "half_day")]
  lead <- at[intersect(c("date", "time", "days", "decimal_year"), names(at))][1]
  if (is.na(lead)) {
    return(if ("year" %in% names(at)) kinds)
  }
  # Beside a date, the digits of a number show whether it is a time of day.
  alone <- all(
    length(times) == 1, names(lead) != "date", !is_time_pattern(time_format)
  )
  replace(kinds, lead, if (alone) whole_time_kind(start[[lead]][1]) else "d")
}

whole_time_kind <- function(first) {
  if (!is.na(.Call(C_parse_numbers, first)) && !grepl("^0[0-9]", first)) {
    "g"
  } else if (holds_dates(first) && grepl(":", first, fixed = TRUE)) {
    "t"
  } else {
    "d"
  }
}
