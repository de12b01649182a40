# Decides which lines of a table are events, which are faulty rows, and which
# are neither, such as comments and footers.

# Each record is a "row" to be read; "nothing"; a "remark" to be left out with
# a message; or a fault: "ragged", "cut" or "runaway".
classify_records <- function(records, columns, text, layout, source, settings) {
  at <- find_columns(columns, settings$columns)$at
  width <- length(columns)
  # Editors trim the tabs of empty fields from the end of a line.
  needed <- max(
    if (layout$separator == "\t") at else which(nzchar(layout$names))
  )
  whole <- records$count >= needed & records$used <= width
  kind <- c("ragged", "row")[whole + 1]
  lead <- at[intersect(time_lead_roles, names(at))][1]
  dated <- grepl("[0-9]", columns[[if (is.na(lead)) 1 else lead]],
    perl = TRUE, useBytes = TRUE
  )
  # A row of totals may also have a sum in the column of years, and so look
  # dated.
  last <- utils::tail(seq_along(dated), 5)
  dated[last] <- dated[last] & !grepl(total_row, text(last), perl = TRUE)
  marked <- records$first %in% utf8ToInt(comment_marks)
  # If every row starts with a comment mark, the mark is part of an id.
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

# A row that starts with #N/A, #DIV/0! or the like is not a comment.
spreadsheet_error <- "^\"?#(N/A|[A-Z/0]+[!?]|##+(?=[,;\t]))"

classify_odd <- function(kind, text, cells, marked, layout) {
  kind[marked & !grepl(spreadsheet_error, text, perl = TRUE)] <- "remark"
  empty <- Reduce(`&`, lapply(cells, function(x) !nzchar(x))) & kind == "row"
  rule <- !grepl("(*UTF)[^-=_+*~|,;:\"\\s\u00a0\u3000]", text, perl = TRUE)
  header <- plain_key(substr(text, 1, 100))
  whole_header <- plain_key(paste(layout$names, collapse = ""))
  again <- nchar(header) >= min(nchar(whole_header), 30) &
    startsWith(whole_header, header)
  kind[empty | rule | again] <- "nothing"
  kind
}

total_row <- "(?i)^[\",;\\s]*(grand )?(totals?|sum|mean|average|count)\\b"

# Words below the last event, without the numbers that an event would have.
is_footer <- function(text, measured) {
  text <- plain_characters(substr(text, 1, 200))
  numbers <- lapply(measured, function(x) !is.na(read_numbers(x)$value))
  tally <- "^\\(?[0-9,]+ +(rows?|events?|earthquakes?|records?)\\b"
  timed <- grepl("^[^ ]*[,;|]\"?[0-9]{4}[-/]", text)
  grepl(paste0(total_row, "|", tally), text, perl = TRUE) |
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
  # Editors may have trimmed empty fields from the rows before it too.
  usual <- if (kind[n] == "ragged") Inf else records$count[max(n - 1, 1)]
  short <- count < min(length(columns), usual)
  cells <- vapply(columns, `[`, "", n)
  open_quote <- any(grepl("^\"[^\"]*$", cells)) &
    nchar(gsub("[^\"]", "", text(n))) %% 2 == 1
  # A lone word may be a footer, or the start of a row that starts with an id.
  lone_word <- grepl("^[[:alnum:]_.-]+[,;|\t]?[0-9]*$", text(n))
  could_be_row <- kind[n] != "remark" | (lone_word & !isTRUE(lead == 1))
  replace(kind, n[(short | open_quote) & could_be_row], "cut")
}

# A cut inside the last value leaves every field in place. It shows only if the
# rows before agree on the form of that value.
warn_if_last_value_short <- function(source, layout) {
  if (ends_with_newline(source$bytes)) {
    return(invisible())
  }
  width <- length(layout$names)
  end <- split_records(
    last_bytes(source$bytes, 4000), layout$separator, width, 1
  )
  cells <- utils::tail(end$cells[[width]], 20)
  n <- length(cells)
  form <- gsub("[0-9]", "0", sub("^-?[0-9]+(?=[.,])", "", cells,
    perl = TRUE,
    useBytes = TRUE
  ), useBytes = TRUE)
  usual <- unique(form[-n])
  decimal <- grepl("^[-0.,:TZ +]*[.,:][-0:TZ +]+$", usual, useBytes = TRUE)
  if (n > 3 && end$count[length(end$count)] == width &&
    identical(decimal, TRUE) &&
    nchar(form[n], "bytes") < nchar(usual, "bytes")) {
    warn_aftershock(
      "truncated", "{source$name} may be cut off: its last value,
      {.val {shorten(cells[n], 30)}}, is shorter than those before it."
    )
  }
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
  new_faults(
    source$head_lines[rows], above[rows], "an event precedes the header"
  )
}
