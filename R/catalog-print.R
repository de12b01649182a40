#' Print, summarise and plot a catalogue
#'
#' `print()` shows a catalogue's extent and its first and last events.
#' `summary()` adds the range of each measure, the counts of magnitude and event
#' types, and any signs of trouble, such as repeated events. `plot()` draws:
#'
#' * `"magnitude"`: magnitude against time;
#' * `"cumulative"`: the cumulative number of events;
#' * `"map"`: the epicentres, sized by magnitude. After [decluster()], the six
#'   largest clusters each have a colour, and other events are grey;
#' * `"depth"`: a histogram of the depths.
#'
#' The largest event is marked by a star, or by a dotted line in the cumulative
#' plot.
#'
#' @param x,object A [catalogue][as_catalog()].
#' @param n A number: the largest number of events to print. By default, a
#'   catalogue of up to 20 events is printed whole, and a longer one shows 10.
#'   `as.data.frame(x)` prints every row and column.
#' @param which One or more of the plots above. The default is all for which `x`
#'   has data.
#' @param ... For `plot()`, graphical arguments such as `main`, `xlim` or `col`;
#'   `xlim` may be dates. Otherwise ignored.
#' @param coast `TRUE` or `FALSE`: whether the map shows coastlines, which come
#'   from the package maps. By default it does if that package is installed and
#'   the map spans at least one degree of latitude.
#' @returns `print()` and `plot()` return `x`, invisibly. `summary()` returns a
#'   list of `n`, the number of events; `ranges`, a data frame of the `min`,
#'   `median`, `max` and number `missing` of each measure; and the named counts
#'   `magnitude_types` and `event_types`.
#' @order 1
#' @examples
#' miyagi2003
#' plot(miyagi2003)
#'
#' # These times are Japanese clock times, although they are labelled UTC
#' summary(japan_jma)
#' plot(japan_jma, "map")
#' @name quake_catalog
NULL

# An edit may have left the class on something that is no longer a catalogue.
is_showable <- function(x) {
  time <- x[["time"]]
  (is.numeric(time) || inherits(time, "POSIXct")) &&
    is.numeric(x[["magnitude"]])
}

#' @rdname quake_catalog
#' @export
print.quake_catalog <- function(x, n = NULL, ...) {
  if (!is_showable(x)) {
    print(as.data.frame(x), ...)
    return(invisible(x))
  }
  n <- if (is.null(n)) {
    if (nrow(x) <= 20) 20 else 10
  } else {
    floor(check_number(n, 0, finite = FALSE))
  }
  cat_lines(describe_catalog(x))
  if (min(n, nrow(x)) > 0) {
    cat_events(x, n)
  }
  invisible(x)
}

describe_catalog <- function(x) {
  formats <- format_labels[attr(x, "format")]
  skipped <- NROW(attr(x, "skipped"))
  magnitude <- x[["magnitude"]]
  missing <- sum(is.na(magnitude))
  sizes <- c(
    if (missing < nrow(x)) {
      limits <- format_magnitude(round(range(magnitude, na.rm = TRUE), 2))
      paste0("M", paste(unique(limits), collapse = " to "))
    },
    if (missing > 0) {
      paste(format_whole(missing), "without a magnitude")
    }
  )
  c(
    toString(c(paste("Catalogue of", format_count(nrow(x), "event")), sizes)),
    describe_span(x[["time"]]), describe_set(x),
    describe_query(attr(x, "query")),
    if (length(formats) > 0) paste("Read as", toString(formats)),
    describe_column_map(attr(x, "columns")),
    if (skipped > 0) paste("Skipped", format_count(skipped, "unreadable row"))
  )
}

describe_span <- function(time) {
  if (!any(is.finite(time))) {
    return(NULL)
  }
  ends <- range(time[is.finite(time)])
  if (!inherits(time, "POSIXct")) {
    return(paste("From day", paste(format_days(ends), collapse = " to day ")))
  }
  days <- diff(as.double(ends)) / seconds_per_day
  length <- if (days > 1000) {
    paste(format_number(days / 365.25, 3), "years")
  } else {
    paste(format_number(days, 3), "days")
  }
  paste0(
    "From ", sub(" UTC", "", format_date_time(ends[1])), " to ",
    format_date_time(ends[2]), " (", length, ")"
  )
}

describe_event <- function(x, row) {
  time <- x[["time"]][row]
  paste(
    paste0("M", format_magnitude(x[["magnitude"]][row])),
    if (has_dates(x)) "at" else "on day",
    if (has_dates(x)) format_date_time(time) else format_days(time)
  )
}

# The first and last events, in as many columns as fit the console.
cat_events <- function(x, n) {
  first <- seq_len(if (n < nrow(x)) ceiling(n / 2) else nrow(x))
  last <- if (n < nrow(x)) seq.int(to = nrow(x), length.out = n %/% 2)
  rows <- c(first, last)
  cells <- lapply(take_rows(as.list(x), rows), format_cells)
  labels <- format(c("", attr(x, "row.names")[rows]))
  columns <- Map(function(name, text) {
    text <- c(shorten(name, 24), text)
    paste0(strrep(" ", max(nchar(text, "width")) - nchar(text, "width")), text)
  }, names(x), cells)
  widths <- vapply(columns, function(text) nchar(text[1], "width") + 1, 0)
  fits <- nchar(labels[1]) + cumsum(widths) <= getOption("width")
  fits[1] <- TRUE
  lines <- do.call(paste, c(list(labels), unname(columns[fits])))
  writeLines(append(lines, if (n < nrow(x)) "...", length(first) + 1))
  if (!all(fits)) {
    rest <- shorten(names(x)[!fits], 24)
    cat_lines(paste0(
      format_count(length(rest), "more column"), ": ",
      toString(c(utils::head(rest, 8), if (length(rest) > 8) "..."))
    ))
  }
}

format_cells <- function(x) {
  text <- if (inherits(x, "POSIXct")) {
    format_iso(x, second_digits(x, 0:2), " ")
  } else if (!is.atomic(x) || !is.null(dim(x))) {
    rep(paste0("<", class(x)[1], ">"), NROW(x))
  } else if (is.numeric(x)) {
    format(zapsmall_if_finite(x), digits = 6, scientific = 4)
  } else {
    shorten(as.character(x), 24)
  }
  replace(text, is.na(text), "NA")
}

# One tiny value would otherwise give a whole column ten decimals.
zapsmall_if_finite <- function(x) {
  known <- is.finite(x)
  replace(x, known, zapsmall(x[known], 7))
}

#' @rdname quake_catalog
#' @export
summary.quake_catalog <- function(object, ...) {
  if (!is_showable(object)) {
    return(summary(as.data.frame(object), ...))
  }
  measures <- Filter(
    is.numeric, as.list(object)[intersect(measured_columns, names(object))]
  )
  ranges <- vapply(measures, function(x) {
    c(stats::quantile(x, 0:2 / 2, na.rm = TRUE, names = FALSE), sum(is.na(x)))
  }, c(min = 0, median = 0, max = 0, missing = 0))
  if (any(is.finite(measures[["longitude"]]))) {
    ranges[1:3, "longitude"] <- longitude_range(measures$longitude)
  }
  sized <- !is.na(object[["magnitude"]])
  structure(
    list(
      n = nrow(object), ranges = as.data.frame(t(ranges)),
      magnitude_types = count_values(object[["magnitude_type"]][sized]),
      event_types = count_values(object[["event_type"]]),
      heading = describe_catalog(object),
      largest = if (any(sized)) describe_event(object, find_mainshock(object)),
      notes = catalog_doubts(object)
    ),
    class = "quake_catalog_summary"
  )
}

#' @export
print.quake_catalog_summary <- function(x, ...) {
  cat_lines(c(x$heading, sprintf("The largest is %s", x$largest)))
  cat("\n")
  labels <- sub("^depth$", "depth (km)", row.names(x$ranges))
  cat_table(lapply(x$ranges, format_number, 6), labels)
  mix <- function(title, counts) {
    if (length(counts) > 0) paste0(title, ": ", describe_counts(counts, 10))
  }
  types <- c(
    mix("Magnitude types", x$magnitude_types),
    mix("Event types", x$event_types)
  )
  if (length(c(types, x$notes)) > 0) {
    cat("\n")
  }
  cat_lines(types)
  cat_notes(x$notes)
  invisible(x)
}
