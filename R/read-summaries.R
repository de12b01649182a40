# Reads formats with a line for each event whose fields may run together: the
# Centennial catalogue, and the summary lines of HYPO71, HYPOINVERSE and FPFIT.

centennial_record <- paste0(
  "^(.{0,14}?)(\\d{4}) +(\\d+) +(\\d+) +(\\d+) +(\\d+) +(\\d+\\.\\d\\d) *",
  "(-?\\d+\\.\\d{3}) *(-?\\d+\\.\\d{3}) *(-?\\d+\\.\\d)([ \\d]{4})([ \\d]{4})",
  "([ \\d]\\d\\.\\d) (..)"
)

hypo71_record <- paste0(
  "^(\\d\\d|\\d{4})([ \\d]\\d)([ \\d]\\d) ([ \\d]{2})([ \\d]\\d)",
  "([- \\d]{3}\\.\\d\\d)",
  "([ \\d]{2}\\d)([ NSns-])([ \\d]{2}\\.\\d\\d)([ \\d]{3}\\d)([ EWew-])",
  "([ \\d]{2}\\.\\d\\d)([- \\d]{4}\\.\\d\\d).(.)(.{5})"
)

# `as_columns` takes the groups that `pattern` finds in the whole records.
read_records_by <- function(source, format, pattern, as_columns) {
  lines <- read_lines(source)
  parts <- capture_groups(lines$text, pattern)
  parts[] <- trimws(parts)
  rows <- which(!is.na(parts[, 1]))
  if (length(rows) == 0) {
    stop_not_format(source, format)
  }
  # Above the first record, a line that does not look like one is a title.
  bad <- setdiff(seq_along(lines$text), rows)
  bad <- bad[bad > rows[1] | looks_like_row(lines$text[bad])]
  lines_table(
    as_columns(parts[rows, , drop = FALSE]), format, lines, rows, bad,
    bad == length(lines$text) & !ends_with_newline(source$bytes)
  )
}

named_columns <- function(parts, names) {
  stats::setNames(lapply(seq_along(names), function(j) parts[, j]), names)
}

# The first of its magnitudes is the preferred one.
read_centennial <- function(source) {
  read_records_by(source, "centennial", centennial_record, function(parts) {
    named_columns(parts, c(
      "author", time_roles[-1], "latitude", "longitude", "depth", "region",
      "stations", "magnitude", "magnitude_type"
    ))
  })
}

# Without a letter, latitudes are north and longitudes west.
read_hypo71 <- function(source) {
  read_records_by(source, "hypo71", hypo71_record, function(parts) {
    angle <- function(j, usual) {
      side <- toupper(parts[, j + 1])
      side[side %in% c("", "-")] <- usual
      paste(parts[, j], parts[, j + 2], side)
    }
    parts[, 4] <- sub("^$", "0", parts[, 4])
    c(named_columns(parts, time_roles[-1]), list(
      latitude = angle(7, "N"), longitude = angle(10, "W"), depth = parts[, 13],
      magnitude = parts[, 15]
    ))
  })
}
