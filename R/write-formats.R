# The lines of a catalogue in each format that can be written.

# Apostrophes before such a start count too, so that the guard can be undone.
formula_start <- "^'*\\s*[-=+@\t\r]"

guard_formulas <- function(text) {
  risky <- grep(formula_start, text, perl = TRUE)
  replace(text, risky, paste0("'", text[risky]))
}

# The shortest of 15 and 17 digits that gives the same number back.
format_exactly <- function(x) {
  x <- as.double(x)
  text <- sprintf("%.15g", x)
  lossy <- which(.Call(C_parse_numbers, text) != x)
  text[lossy] <- sprintf("%.17g", x[lossy])
  replace(text, is.na(x), NA)
}

# Quoted also where a reader would trim it, split it or take it for a comment.
quote_fields <- function(text, separator) {
  special <- paste0("[\"\r\n;\t", separator, "]|^[ #]| $")
  rows <- grep(special, text, perl = TRUE)
  text[rows] <- paste0("\"", gsub("\"", "\"\"", text[rows], fixed = TRUE), "\"")
  text
}

# One column as text, with "" for NA. `protect` makes free text fit the format.
field_text <- function(x, name, protect, zone = "Z") {
  if (inherits(x, "POSIXlt")) {
    x <- as.POSIXct(x)
  }
  if (!is.atomic(x) || length(x) != NROW(x)) {
    stop_aftershock("column", c(
      "Can't write the column {.field {name}}, which is a list or a matrix.",
      i = "Leave it out, or turn it into text."
    ))
  }
  text <- if (inherits(x, "POSIXct")) {
    paste0(format_iso(x, second_digits(x, c(3, 6))), zone, recycle0 = TRUE)
  } else if (is.numeric(x) || inherits(x, "difftime")) {
    format_exactly(x)
  } else {
    protect(guard_formulas(strtrim_safely(x, .Machine$integer.max)))
  }
  replace(text, is.na(x), "")
}

delimited_lines <- function(columns, separator, protect, zone = "Z") {
  fields <- Map(field_text, columns, names(columns), list(protect), zone)
  header <- field_text(names(columns), "names", protect)
  c(
    paste(header, collapse = separator),
    do.call(paste, c(unname(fields), sep = separator))
  )
}

protect_csv <- function(text) {
  quote_fields(text, ",")
}

# The first of `names` that `x` has, in any spelling, or else `default`.
column_or <- function(x, names, default = NA) {
  at <- stats::na.omit(match(plain_key(names), plain_key(names(x))))
  if (length(at) > 0) x[[at[1]]] else rep(default, nrow(x))
}

csv_lines <- function(x) {
  columns <- lapply(x, identity)
  if (!has_dates(x)) {
    names(columns)[names(columns) == "time"] <- "time_days"
  }
  delimited_lines(columns, ",", protect_csv)
}

csep_lines <- function(x) {
  columns <- lapply(
    c("longitude", "latitude", "magnitude", "time", "depth"), column_or,
    x = x
  )
  # CSEP counts catalogues from 0, and simulate() from 1.
  catalog <- x[["catalog_id"]] %||% (column_or(x, "sim", 1) - 1)
  columns <- c(columns, list(catalog, column_or(x, "id")))
  names(columns) <- fixed_headers$csep
  delimited_lines(take_rows(columns, order(catalog)), ",", protect_csv, "")
}

fdsn_lines <- function(x) {
  sources <- as.list(stats::setNames(nm = fixed_headers$fdsn))
  sources[c("EventID", "Depth/km", "MagType", "EventLocationName")] <- list(
    "id", "depth", "magnitude_type", c("EventLocationName", "place")
  )
  if (is.null(x[["event_type"]])) {
    sources$EventType <- NULL
  }
  lines <- each_doubt_once(
    delimited_lines(lapply(sources, column_or, x = x), "|", protect_fdsn, "")
  )
  replace(lines, 1, paste0("#", lines[1]))
}

# The format has no quoting.
protect_fdsn <- function(text) {
  if (any(grepl("[|\r\n]", text))) {
    warn_aftershock(
      "text", "FDSN text can't hold bars or line breaks. They became spaces."
    )
  }
  gsub("[|\r\n]", " ", text)
}

zmap_lines <- function(x) {
  at <- split_times(x[["time"]])
  start <- year_start(at$year)
  passed <- (as.double(x[["time"]]) - start) / (year_start(at$year + 1) - start)
  # Rounding must not carry the last instant of a year into the next.
  at$year <- sprintf("%.12f", at$year + pmin(pmax(passed, 0), 1 - 1e-12))
  at$second <- round(at$second, 6)
  errors <- fixed_headers$zmap[11:13]
  has_errors <- any(plain_key(errors) %in% plain_key(names(x)))
  names <- fixed_headers$zmap[seq_len(if (has_errors) 13 else 10)]
  fields <- lapply(names, function(name) {
    value <- at[[name]] %||% check_numeric(column_or(x, name), name)
    text <- if (is.character(value)) value else format_exactly(value)
    replace(text, is.na(text), "NaN")
  })
  do.call(paste, c(fields, sep = "\t"))
}
