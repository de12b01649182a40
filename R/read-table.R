# Delimited tables. Every line below the header becomes a row, is reported as a
# fault, or is seen to hold no event.

read_table <- function(source, settings) {
  layout <- find_layout(source, settings)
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
  columns <- name_columns(columns, settings$columns)
  new_table(
    if (layout$format == "scedc") decode_scedc(columns) else columns,
    layout$format, records$line[rows], function(at) text(rows[at]),
    rbind(rows_above_header(source, layout), faults),
    tz = if (layout$format == "jma") "+09:00"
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

# Each record is a "row" to be read; "nothing"; a "remark" to be left out with
# a message; or a fault: "ragged", "cut" or "runaway".
classify_records <- function(records, columns, text, layout, source, settings) {
  at <- find_columns(columns, settings$columns)$at
  width <- length(columns)
  # Editors trim the tabs of empty fields from the end of a line.
  needed <- max(if (layout$separator == "\t") at else which(nzchar(layout$names)))
  whole <- records$count >= needed & records$used <= width
  kind <- c("ragged", "row")[whole + 1]
  lead <- at[intersect(names(column_aliases)[1:6], names(at))][1]
  dated <- grepl("[0-9]", columns[[if (is.na(lead)) 1 else lead]],
    perl = TRUE, useBytes = TRUE
  )
  marked <- records$first %in% utf8ToInt("#%!/<`")
  # Where every row starts so, the mark is part of an id.
  if (!isTRUE(lead == 1) && all(marked[whole & dated])) {
    marked[whole & dated] <- FALSE
  }
  odd <- which(!whole | !dated | marked)
  cells <- take_rows(columns, odd)
  kind[odd] <- classify_odd(kind[odd], text(odd), cells, marked[odd], layout)
  kind[odd[kind[odd] == "remark" & !(whole & dated)[odd]]] <- "nothing"
  measured <- cells[at[intersect(measured_columns, names(at))]]
  last_row <- max(which(kind == "row" & dated), 0)
  footer <- odd > last_row & kind[odd] != "nothing" & last_row > 0 &
    is_footer(text(odd), measured)
  kind[odd[footer]] <- "remark"
  long <- which(records$last_line > records$line)
  kind[long[swallows_rows(text(long), layout)]] <- "runaway"
  mark_cut_off(kind, records, columns, text, source$bytes, lead)
}

classify_odd <- function(kind, text, cells, marked, layout) {
  kind[marked & !grepl("^\"?#(N/A|[A-Z/0]+[!?]|##+[,;\t])", text)] <- "remark"
  empty <- Reduce(`&`, lapply(cells, function(x) !nzchar(x))) & kind == "row"
  rule <- !grepl("(*UTF)[^-=_+*~|,;:\"\\s\u00a0\u3000]", text, perl = TRUE)
  header <- plain_key(substr(text, 1, 100))
  whole_header <- plain_key(paste(layout$names, collapse = ""))
  again <- nchar(header) >= min(nchar(whole_header), 30) &
    startsWith(whole_header, header)
  kind[empty | rule | again] <- "nothing"
  kind
}

# Words below the last event, without the numbers that an event would have.
is_footer <- function(text, measured) {
  text <- plain_characters(substr(text, 1, 200))
  numbers <- lapply(measured, function(x) !is.na(read_numbers(x)$value))
  total <- "^[\",; ]*(grand )?(totals?|sum|mean|average|count)\\b"
  tally <- "^\\(?[0-9,]+ +(rows?|events?|earthquakes?|records?)\\b"
  timed <- grepl("^[^ ]*[,;|]\"?[0-9]{4}[-/]", text)
  grepl(paste0(total, "|", tally), text, ignore.case = TRUE) |
    (grepl("^[\",; ]*[^-+.0-9\",; ]", text) & !timed &
      !Reduce(`|`, numbers, FALSE))
}

# Two stray quotes would make one field of all the rows between them.
swallows_rows <- function(text, layout) {
  marks <- nchar(text) - nchar(gsub(layout$separator, "", text, fixed = TRUE))
  vapply(strsplit(text, "[\r\n]+"), function(lines) {
    sum(looks_like_row(lines)) > 1
  }, NA) & marks >= 2 * (length(layout$names) - 1)
}

# A file that stops in mid-line shows it by too few fields or an open quote.
mark_cut_off <- function(kind, records, columns, text, bytes, lead) {
  n <- length(kind)
  if (n == 0 || ends_with_newline(bytes) || kind[n] == "nothing") {
    return(kind)
  }
  count <- records$count[n]
  short <- count < min(length(columns), records$count[max(n - 1, 1)]) ||
    (kind[n] == "ragged" && count < length(columns))
  last_cell <- columns[[min(count, length(columns))]][n]
  open_quote <- grepl("^\"[^\"]*$", last_cell) && !endsWith(text(n), "\"")
  # A lone word may be a footer, or the start of a row that starts with an id.
  could_be_row <- kind[n] != "remark" ||
    (!isTRUE(lead == 1) && grepl("^[[:alnum:]_.-]+[,;|\t]?[0-9]*$", text(n)))
  if ((short || open_quote) && could_be_row) replace(kind, n, "cut") else kind
}

describe_faults <- function(kind, count, layout) {
  problem <- paste0(
    "there ", ifelse(count == 1, "is 1 field", paste("are", count, "fields")),
    " instead of ", max(which(nzchar(layout$names)))
  )
  problem[kind == "cut"] <- "the file ends in mid-row"
  problem[kind == "runaway"] <- "a quote opens and runs on over other rows"
  problem
}

inform_left_out <- function(line, text, kind, name) {
  remarks <- which(kind == "remark")
  if (length(remarks) > 0) {
    inform_aftershock(c(
      "Left out {format_count(length(remarks), 'line')} of {name} as a footer or
       a comment.",
      i = "Line {line[remarks[1]]} is: {shorten(text(remarks[1]), 60)}"
    ))
  }
}

# Events above the header, as when a file was sorted with its header in it.
rows_above_header <- function(source, layout) {
  above <- source$head[seq_len(max(layout$above - 1, 0))]
  fields <- vapply(above, count_fields, 0, layout$separator, USE.NAMES = FALSE)
  filled <- vapply(above, function(line) {
    mean(grepl("^[-+]?[0-9]", split_line(line, layout$separator)))
  }, 0, USE.NAMES = FALSE)
  rows <- which(
    looks_like_row(above) & fields == length(layout$names) & filled > 0.4
  )
  new_faults(source$head_lines[rows], above[rows], "an event precedes the header")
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
