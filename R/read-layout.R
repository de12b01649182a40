# Finds where a table starts, what separates its fields, and what they are
# called. A layout is a list of the `separator`, the column `names`, and the
# number of lines to `skip` before the rows.

separators <- c(",", ";", "\t", "|", " ")

# Column names that identify a format.
format_signatures <- list(
  fdsn = c("eventid", "time", "magauthor"),
  comcat = c("magtype", "nst", "dmin"),
  csep = c("timestring", "catalogid"), hmtk = c("eventid", "sigmamagnitude"),
  iscgem = c("smajax", "sminax"), scedc = c("yyymmdd", "evid"),
  geonet = c("publicid", "origintime"), emsc = c("regionname", "magnitudetype"),
  horus = c("mw", "sigmw"), jma = "\u5730\u9707\u306e\u767a\u751f\u65e5"
)

find_layout <- function(source, settings) {
  head <- source$head
  is_row <- looks_like_row(head)
  layout <- if (!identical(settings$format, "zmap")) {
    find_header(head, is_row, given_columns(settings$columns))
  }
  layout <- layout %||% headerless_layout(head, is_row, settings)
  if (is.null(layout)) {
    stop_no_layout(source, is_row, settings)
  }
  check_limit(length(layout$names), "columns", source$name)
  layout$skip <- c(0, source$head_lines)[layout$above + 1]
  keys <- plain_key(layout$names)
  fits <- function(format) all(format_signatures[[format]] %in% keys)
  layout$format <- settings$format %||% layout$format %||%
    Find(fits, names(format_signatures)) %||% "csv"
  layout
}

# Rows of events, unlike titles and headers, contain dates or several numbers.
looks_like_row <- function(lines) {
  broken <- paste0(spreadsheet_error, "(?=[,;|\t]| +-?[0-9])")
  lines <- sub(broken, "NA", substr(lines, 1, 200), perl = TRUE)
  lines <- gsub("\\([^()]*\\)", "", plain_characters(lines))
  number <- "(^|[,;| ])\"?[-+]?[0-9][-0-9.:/TZ+eE]*\"?(?=$|[,;| ])"
  numbers <- lengths(gregexpr(number, lines, perl = TRUE))
  grepl(number, lines, perl = TRUE) & !grepl("^ *[#%!]", lines) &
    (numbers >= 3 | grepl("^[^A-Za-z]*[0-9]", lines) |
      grepl("[,;|].*[0-9]:[0-9]", lines))
}

split_line <- function(line, separator) {
  bytes <- charToRaw(line)
  width <- split_records(bytes, separator, 0)$count[1]
  width <- min(width, read_limits[["columns"]] + 1, na.rm = TRUE)
  vapply(split_records(bytes, separator, width)$cells, `[`, "", 1)
}

count_fields <- function(lines, separator) {
  split_records(charToRaw(paste(lines, collapse = "\n")), separator, 0)$count
}

commonest <- function(x) {
  values <- unique(x)
  values[which.max(tabulate(match(x, values)))]
}

# The header is the line above the rows that names most of what a catalogue has.
find_header <- function(head, is_row, columns) {
  # A title line may look like a row of data, but not many such lines in
  # succession.
  above <- which(!is_row & cumsum(is_row) < 20)
  time_words <- unlist(column_aliases[time_lead_roles], use.names = FALSE)
  hint <- paste(
    c("\\b[ty]\\b|lat|mag", time_words[nchar(time_words) > 1]),
    collapse = "|"
  )
  if (is.null(columns)) {
    above <- above[grepl(hint, paste(
      tolower(head[above]), plain_key(substr(head[above], 1, 2000))
    ), perl = TRUE)]
  }
  best <- list(score = 0)
  for (at in utils::tail(above[above <= 300 + which.max(is_row)], 200)) {
    rows <- utils::head(head[is_row & seq_along(head) > at], 20)
    present <- vapply(separators, grepl, NA, head[at], fixed = TRUE)
    # Blanks are only padding in a line that has other separators.
    present[[" "]] <- present[[" "]] && !grepl("[,;|].*[,;|]", head[at])
    for (separator in union(separators[present], ",")) {
      layout <- judge_header(head[at], rows, separator, columns)
      if (layout$score > best$score) best <- c(layout, above = at)
    }
  }
  if (best$score > 0) best
}

judge_header <- function(line, rows, separator, columns) {
  bare <- sub("^(\"?) *(#+|%+|//|!) *(?=[^ ,;|\t])", "\\1", line, perl = TRUE)
  names <- split_line(bare, separator)
  if (separator == " ") {
    names <- join_name_words(names)
  }
  named <- match_names(names)
  roles <- calendar_runs(named$key, named$role)
  roles <- setdiff(
    roles[!named$weak | (separator != " " & length(names) > 1)], c(NA, "scale")
  )
  chosen <- if (is.character(columns)) locate_columns(columns, names)
  roles <- union(roles, names(chosen)[!is.na(chosen)])
  # Without a known name for the time, the column must be found by its values,
  # or else there is an error.
  timed <- any(time_lead_roles %in% roles) ||
    all(c("latitude", "longitude") %in% roles, length(rows) > 0)
  if (!timed && !all(is.numeric(columns), length(roles) > 0)) {
    return(list(score = 0))
  }
  names <- align_names(names, rows, separator)
  width <- commonest(count_fields(rows, separator))
  fits <- isTRUE(
    width >= max(which(nzchar(names))) & width <= length(names) + 1
  )
  scales <- sum(named$key %in% names(magnitude_scales))
  score <- length(roles) + min(scales, 1) + (bare == line) / 2
  # Prose has such words too, but seldom as many fields as the rows have.
  if (all(!fits, score < 0.6 * length(names), separator == " ")) {
    return(list(score = 0))
  }
  list(score = score + 3 * fits, separator = separator, names = names)
}

# Even where blanks separate the fields, "Depth (km)" and "Event ID" are one
# name each.
join_name_words <- function(names) {
  pair <- plain_key(paste0(c("", names[-length(names)]), names))
  second <- grepl("^[[(]", names) | pair %in% c("eventid", "origintime")
  name <- cumsum(!second | seq_along(names) == 1)
  unname(vapply(split(names, name), paste, "", collapse = " "))
}

# Rows may have a field that the header lacks: the time of day where blanks
# separate it from its date, or the row names that write.table() adds.
align_names <- function(names, rows, separator) {
  if (length(rows) == 0) {
    return(names)
  }
  cells <- split_line(rows[1], separator)
  if (length(cells) <= length(names)) {
    return(names)
  }
  roles <- match_names(names)$role
  at <- which(roles %in% c("time", "date"))
  if (all(separator == " ", length(at) == 1, !"clock" %in% roles) &&
    looks_like_clock(cells[at + 1])) {
    return(append(names[-at], c(
      sub("^[^([]*", "date ", names[at]), "time"
    ), at - 1))
  }
  numbered <- all(
    grepl("^\"[0-9]+\"", rows), length(cells) == length(names) + 1
  )
  c(if (numbered) "", names)
}

stop_no_layout <- function(source, is_row, settings) {
  if (isTRUE(settings$format %in% names(fixed_headers))) {
    stop_not_format(source, settings$format)
  }
  first <- max(which.max(is_row) - 1, 1) # nolint: object_usage_linter.
  stop_aftershock(if (any(is_row)) "column" else "format", c(
    "Can't find a catalogue in {source$name}: it has no known format, and no
     header that names a time.",
    i = "Line {source$head_lines[first]} is: {shorten(source$head[first], 60)}",
    i = if (any(is_row)) {
      "Give the columns by name or position, as in
       {.code columns = c(time = 1, magnitude = 4)}."
    }
  ))
}
