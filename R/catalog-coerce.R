#' Make an earthquake catalogue
#'
#' Turns a data frame, or a vector of times, into a catalogue: a data frame of
#' class `quake_catalog`, sorted by time. Every fitting function calls it on its
#' input, so you seldom need to. It follows the rules of [read_catalog()], and
#' so takes the data frames of the packages SAPP and ETAS as they are.
#'
#' One rule differs from that for files: a numeric `time` is days, unless it is
#' as large as a count of seconds since 1970 or `time_format` says otherwise.
#'
#' A catalogue keeps its class through `[`, [subset()], [rbind()] and dplyr, as
#' long as `time` and `magnitude` remain.
#'
#' @inheritSection read_catalog Columns
#' @param x A data frame, or a vector of times. Times are numeric days,
#'   date-times, dates, or text such as `"2003-07-26 00:13:08"`.
#' @param tz A string: the time zone of times that state none, as a name from
#'   [OlsonNames()] or an offset such as `"+09:00"`.
#' @inheritParams read_catalog
#' @returns A `quake_catalog` with the columns `time` (POSIXct in UTC, or
#'   numeric days) and `magnitude` (`NA` where unknown) and, where known,
#'   `longitude`, `latitude`, `depth` (km, down), `magnitude_type`,
#'   `event_type` and `id`. Other columns follow.
#' @seealso [quake_catalog] for printing, summaries and plots.
#' @examples
#' as_catalog(data.frame(
#'   Time = c("2024-01-01 07:18:41", "2024-01-01 07:10:09"),
#'   Mag = c(6.1, 7.6)
#' ))
#'
#' # Local time in two columns, the day first, and an unusual name
#' notes <- data.frame(date = "06/04/2009", time = "03:32:40", size = "6,1")
#' as_catalog(notes, c(magnitude = "size"), "Europe/Rome", time_format = "dmy")
#' @export
as_catalog <- function(x, columns = NULL, tz = "UTC", time_format = NULL,
                       bad_rows = "stop") {
  check_given(x)
  zone_given <- !missing(tz)
  if (zone_given) {
    tz <- check_time_zone(tz)
  }
  if (is.null(columns) && is.null(time_format) && is_intact_catalog(x)) {
    return(sort_catalog(x))
  }
  settings <- table_settings(columns, if (zone_given) tz, time_format, bad_rows)
  settings$in_days <- inherits(x, "quake_catalog")
  if (!is.data.frame(x)) {
    if (!is_time_vector(x)) {
      stop_argument("x", "a data frame or a vector of times", x)
    }
    if (is.numeric(x) && !could_be_years(x[!is.na(x)], settings)) {
      settings$time_format <- time_format %||% "days"
    }
    x <- list(time = x)
  }
  table <- standardize_table(lapply(x, identity), settings)
  skipped <- settle_bad_rows(table$problems, settings)
  finish_catalog(table$columns, skipped)
}

# The user's choices, checked. `name` is how messages call the table.
table_settings <- function(columns, tz, time_format, bad_rows) {
  formats <- c(date_orders, names(number_formats))
  list(
    columns = check_columns(columns), tz = tz,
    time_format = if (!is.null(time_format)) check_choice(time_format, formats),
    skip = check_choice(bad_rows, c("stop", "skip")) == "skip",
    is_file = FALSE, name = "`x`"
  )
}

measured_columns <- c("magnitude", "longitude", "latitude", "depth")

# Gives the `columns` of the readable rows, under standard names and in their
# own order, and the `problems` of the other rows.
standardize_table <- function(x, settings) {
  found <- find_columns(x, settings$columns)
  time <- catalog_time(x, found, settings)
  measures <- read_measures(x, found)
  labels <- found$at[names(found$at) %in% catalog_columns[6:8]]
  columns <- c(
    list(time = time$time), measures$columns,
    stats::setNames(x[labels], names(labels))
  )
  columns[["magnitude"]] <- columns[["magnitude"]] %||%
    rep(NA_real_, length(time$time))
  others <- x[-c(time$used, measures$used, labels)]
  clash <- names(others) %in% names(columns)
  names(others)[clash] <- paste0(names(others)[clash], "_original")
  columns <- c(columns, others)
  unread <- if (!is.finite(sum(as.double(time$time)))) {
    which(!is.finite(time$time))
  }
  problems <- rbind(
    cell_problems(x[time$used], unread, "time"), measures$problems
  )
  if (!is.null(problems)) {
    problems <- problems[!duplicated(problems$row), ]
    problems <- problems[order(problems$row), ]
    columns <- take_rows(columns, -problems$row)
  }
  list(
    columns = columns, problems = problems,
    has_magnitude = "magnitude" %in% names(measures$columns)
  )
}

take_rows <- function(columns, rows) {
  lapply(columns, function(x) {
    if (length(dim(x)) == 2) x[rows, , drop = FALSE] else x[rows]
  })
}

# NULL if there are no `rows`. `cells` are the columns that were read together.
cell_problems <- function(cells, rows, role, fault = NULL) {
  if (length(rows) == 0) {
    return(NULL)
  }
  text <- lapply(unname(cells), function(x) strtrim_safely(x[rows], 40))
  text <- encodeString(trimws(do.call(paste, text)), quote = "\"")
  fault <- fault %||%
    if (role == "time") "is not a valid time" else "is not a finite number"
  data.frame(
    row = rows, kind = if (role == "time") "time" else "column",
    problem = paste("the", role, text, fault)
  )
}

# Stops at the bad rows of a data frame, or lets them be skipped.
settle_bad_rows <- function(problems, settings) {
  if (is.null(problems)) {
    return(NULL)
  }
  rows <- data.frame(row = problems$row, problem = problems$problem)
  report_bad_rows(rows, paste("row", rows$row), problems$kind[1], settings$skip)
}

# `rows` has a `problem` and perhaps the `text` of each row; `place` says where.
report_bad_rows <- function(rows, place, kind, skip) {
  shown <- seq_len(min(nrow(rows), 3))
  bullets <- rbind(
    x = sprintf("In {place[%d]}, {rows$problem[%d]}.", shown, shown),
    " " = if (!is.null(rows[["text"]])) {
      sprintf("{shorten(rows$text[%d], 70)}", shown)
    }
  )
  bullets <- stats::setNames(c(bullets), rep(rownames(bullets), length(shown)))
  if (!skip) {
    stop_aftershock(kind, rows = rows, c(
      if (kind == "truncated") {
        "The file is cut off."
      } else {
        "Can't read {format_count(nrow(rows), 'row')}."
      },
      bullets,
      i = "To go on without such rows, use {.code bad_rows = \"skip\"}."
    ))
  }
  warn_aftershock("skipped", c(
    "Skipped {format_count(nrow(rows), 'unreadable row')}.", bullets,
    i = "{.code attr(x, \"skipped\")} lists them all."
  ))
  rows
}

# Text fit for one line of a message or a table.
shorten <- function(text, width) {
  text <- encodeString(strtrim_safely(text, width + 1), na.encode = FALSE)
  long <- which(nchar(text, "width") > width)
  text[long] <- paste0(strtrim(text[long], width - 3), "...")
  text
}

finish_catalog <- function(columns, skipped = NULL) {
  columns[["magnitude"]] <- clean_magnitudes(columns[["magnitude"]])
  if (!is.null(columns[["depth"]])) {
    columns[["depth"]] <- clean_depths(columns[["depth"]])
  }
  catalog <- new_catalog(columns)
  warn_notes(catalog_doubts(catalog))
  attr(catalog, "skipped") <- skipped
  catalog
}
