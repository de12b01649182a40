# Delimited tables. Every line below the header becomes a row, is reported as a
# fault, or is seen to hold no event.

read_table <- function(source, settings) {
  layout <- find_layout(source, settings)
  table <- read_regular_table(source, layout, settings) %||%
    read_irregular_table(source, layout, settings)
  warn_if_last_value_short(source, layout)
  table$columns <- name_columns(table$columns, settings$columns)
  if (layout$format == "scedc") {
    table$columns <- decode_scedc(table$columns)
  }
  table$faults <- rbind(rows_above_header(source, layout), table$faults)
  table$tz <- if (layout$format == "jma") "+09:00"
  table
}

comment_marks <- "#%!/<`"

# Most large files have nothing but plain numbers and ISO times where those
# belong. C then converts them as it goes; at the first surprise, this is NULL.
read_regular_table <- function(source, layout, settings) {
  split <- function(width, most = Inf) {
    split_records(source$bytes, layout$separator, width, layout$skip, most)
  }
  start <- stats::setNames(split(length(layout$names), 200)$cells, layout$names)
  found <- find_columns(start, settings$columns)
  kinds <- regular_kinds(start, found)
  columns <- if (!is.null(kinds) && layout$format != "jma") {
    .Call(
      C_read_regular, source$bytes, layout$separator, as.double(layout$skip),
      paste(kinds, collapse = ""), comment_marks
    )
  }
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

# The kinds of call-read.h. A typed time or year is what shows that no row is a
# footer or a second header, so without one this is NULL.
regular_kinds <- function(start, found) {
  at <- found$at
  kinds <- rep("s", length(start))
  numbers <- c(measured_columns, if (!"time" %in% names(at)) time_roles[-1])
  kinds[c(at[names(at) %in% numbers], found$scales)] <- "n"
  times <- at[names(at) %in% c(time_lead_roles, time_roles)]
  # Beside a date, the digits of a number show whether it is a time of day.
  alone <- isTRUE(names(times) %in% c("time", "days", "decimal_year"))
  if (alone && !is.na(.Call(C_parse_numbers, start[[times]][1]))) {
    replace(kinds, times, "g")
  } else if ("time" %in% names(at)) {
    if (grepl(":", start[[at[["time"]]]][1], fixed = TRUE)) {
      replace(kinds, at[["time"]], "t")
    }
  } else if ("year" %in% names(at)) {
    kinds
  }
}

read_irregular_table <- function(source, layout, settings) {
  records <- read_records(source, layout)
  text <- record_text(source$bytes, records)
  columns <- stats::setNames(records$cells, layout$names)
  columns <- take_units_row(columns)
  if (layout$separator == " ") {
    records <- join_last_words(records, columns, text)
    columns[[length(columns)]] <- records$cells[[length(columns)]]
  }
  kind <- classify_records(records, columns, text, layout, source, settings)
  inform_left_out(records$line, text, kind, source$name)
  bad <- which(kind %in% c("ragged", "cut", "runaway"))
  faults <- new_faults(
    records$line[bad], text(bad),
    describe_faults(kind[bad], records$count[bad], layout),
    kind[bad] == "cut"
  )
  rows <- which(kind == "row")
  if (length(rows) < length(kind)) {
    columns <- take_rows(columns, rows)
  }
  new_table(
    columns, layout$format, function(at) records$line[rows[at]],
    function(at) text(rows[at]), faults
  )
}

read_records <- function(source, layout) {
  width <- length(layout$names)
  # A real table spends a byte on each cell, if only for its separator.
  most <- ceiling(max(1e6, 4 * length(source$bytes)) / width)
  records <- split_records(
    source$bytes, layout$separator, width, layout$skip, most
  )
  if (length(records$line) == most) {
    stop_aftershock(
      "format", "The lines of {source$name} don't have the {width} fields of
      its header."
    )
  }
  records
}

# A second header row of units joins the first, and is then like an empty row.
take_units_row <- function(columns) {
  first <- vapply(columns, `[`, "", 1)
  units <- gsub("^[[(]|[])]$", "", first)
  known <- paste0(
    "(*UTF)^(k?m|deg.*|\u00b0.?|s|sec|days?|utc.*|gmt|units?|[ydmhs:/. -]{5,})$"
  )
  if (anyNA(first) || any(grepl("^[-+]?[0-9]", first)) ||
    !any(grepl(known, tolower(units), perl = TRUE))) {
    return(columns)
  }
  standard <- nzchar(units) & !is.na(match_names(names(columns))$role)
  names(columns)[standard] <- paste0(names(columns), " (", units, ")")[standard]
  lapply(columns, replace, 1, "")
}

# Between blanks, a name of a place may fill the rest of the line.
join_last_words <- function(records, columns, text) {
  width <- length(columns)
  last <- plain_key(names(columns)[width])
  if (grepl("place|region|location|name|comment|remark|area|note", last)) {
    long <- which(records$count > width)
    start <- sprintf("^\\s*(\\S+\\s+){%d}", width - 1)
    rest <- trimws(sub(start, "", text(long), perl = TRUE))
    records$cells[[width]] <- replace(columns[[width]], long, rest)
    records$count[long] <- records$used[long] <- width
  } else {
    records$cells[[width]] <- columns[[width]]
  }
  records
}

# Columns without a name are dropped if empty, unless positions must hold.
name_columns <- function(columns, chosen) {
  unnamed <- !nzchar(names(columns))
  names(columns) <- as_labels(names(columns))
  unnamed <- unnamed | is.na(names(columns))
  names(columns)[unnamed] <- paste0("V", which(unnamed))
  unnamed[unnamed] <- !vapply(columns[unnamed], function(x) any(nzchar(x)), NA)
  if (is.numeric(chosen)) {
    unnamed[seq_along(unnamed) <= max(chosen)] <- FALSE
  }
  columns[!unnamed]
}

# Other values pass unchanged.
translate_codes <- function(x, codes) {
  known <- x %in% names(codes)
  replace(x, known, codes[x[known]])
}

decode_scedc <- function(columns) {
  key <- plain_key(names(columns))
  if (!all(c("mag", "m", "et") %in% key)) {
    return(columns)
  }
  at <- match(c("mag", "m", "et"), key)
  names(columns)[at] <- c("magnitude", "magnitude_type", "event_type")
  columns$magnitude[columns$magnitude_type == "n"] <- ""
  columns$magnitude_type <- translate_codes(columns$magnitude_type, c(
    e = "Me", w = "Mw", b = "mb", s = "Ms", l = "ML", lr = "MLr", c = "Mc",
    h = "Mh", d = "Md", n = ""
  ))
  columns$event_type <- translate_codes(columns$event_type, c(
    eq = "earthquake", le = "earthquake", re = "earthquake", ts = "earthquake",
    qb = "quarry blast", sn = "sonic boom", nt = "nuclear explosion",
    ex = "explosion", uk = "not reported"
  ))
  columns
}
