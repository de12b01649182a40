#' Make an earthquake catalogue
#'
#' Turns a data frame, or a vector of times, into a catalogue: a data frame of
#' class `quake_catalog`, sorted by time. Every fitting function calls it on its
#' input, so you seldom need to.
#'
#' Columns are recognised by their usual names in any letter case, such as
#' `mag` for `magnitude` and `lon` for `longitude`. A `date` column beside a
#' `time` column of clock times is joined to it. Other columns are kept.
#'
#' A catalogue keeps its class through `[`, [subset()], [rbind()] and dplyr, as
#' long as `time` and `magnitude` remain.
#'
#' @param x A data frame, or a vector of times. Times are numeric days,
#'   date-times, dates, or ISO 8601 text such as `"2003-07-26 00:13:08"`.
#' @param columns A named character vector that maps standard names to the
#'   columns of `x`, such as `c(magnitude = "ML")`.
#' @param tz A string: the time zone of text that gives none itself.
#' @returns A `quake_catalog` with the columns `time` (POSIXct in UTC, or
#'   numeric days) and `magnitude` (`NA` where unknown) and, where known,
#'   `longitude`, `latitude`, `depth` (km, down), `magnitude_type`,
#'   `event_type` and `id`.
#' @examples
#' as_catalog(data.frame(
#'   Time = c("2024-01-01 07:18:41", "2024-01-01 07:10:09"),
#'   Mag = c(6.1, 7.6)
#' ))
#' @export
as_catalog <- function(x, columns = NULL, tz = "UTC") {
  check_given(x)
  tz <- check_time_zone(tz)
  if (is.null(columns) && is_intact_catalog(x)) {
    return(sort_catalog(x))
  }
  if (!is.data.frame(x)) {
    if (!is_time_vector(x)) {
      stop_argument("x", "a data frame or a vector of times", x)
    }
    x <- list(time = x)
  }
  x <- standardize_names(lapply(x, identity), columns)
  x[["time"]] <- catalog_time(x, tz)
  x[["magnitude"]] <- x[["magnitude"]] %||% rep(NA_real_, length(x[["time"]]))
  measured <- c("magnitude", "longitude", "latitude", "depth")
  for (name in intersect(measured, names(x))) {
    x[[name]] <- numeric_column(x[[name]], name)
  }
  new_catalog(x)
}

column_aliases <- list(
  time = c("time", "datetime", "origintime", "days", "t"),
  magnitude = c("magnitude", "mag", "m"),
  longitude = c("longitude", "long", "lon"),
  latitude = c("latitude", "lat"),
  depth = c("depth", "depthkm"),
  magnitude_type = c("magnitudetype", "magtype"),
  event_type = "eventtype",
  id = c("id", "eventid")
)

standardize_names <- function(x, columns = NULL) {
  if (!is.null(columns)) {
    if (!is.character(columns) || !rlang::is_named(columns)) {
      stop_argument("columns", "a named character vector", columns)
    }
    check_choice(names(columns), catalog_columns, TRUE, "names(columns)")
    check_choice(unname(columns), names(x), TRUE, "columns")
    displaced <- names(x) %in% setdiff(names(columns), columns)
    chosen <- match(columns, names(x))
    names(x)[displaced] <- paste0(names(x)[displaced], "_original")
    names(x)[chosen] <- names(columns)
  }
  plain <- gsub("[^a-z]", "", tolower(names(x)))
  for (name in setdiff(catalog_columns, names(x))) {
    found <- match(column_aliases[[name]], plain, nomatch = 0)
    names(x)[utils::head(found[found > 0], 1)] <- name
  }
  x
}

# The magnitudes of a data frame in its own row order. It needs no times.
magnitude_column <- function(x) {
  magnitude <- standardize_names(as.list(x))[["magnitude"]]
  if (is.null(magnitude)) {
    stop_no_column("magnitude", names(x))
  }
  numeric_column(magnitude, "magnitude")
}

stop_no_column <- function(name, found) {
  stop_aftershock("column", c(
    "{.arg x} has no {name} column among {.val {found}}.",
    i = "Name it with {.code as_catalog(x, columns = c({name} = \"...\"))}."
  ))
}

catalog_time <- function(x, tz) {
  time <- x[["time"]]
  date <- x[tolower(names(x)) == "date"]
  if (length(date) > 0 && is.null(time)) {
    time <- date[[1]]
  } else if (length(date) > 0 && is_clock_time(time)) {
    time <- paste(date[[1]], time)
  }
  if (is.null(time)) {
    stop_no_column("time", names(x))
  }
  as_times(time, tz, "time")
}

is_clock_time <- function(x) {
  (is.character(x) || is.factor(x)) && all(grepl("^ *[0-9]{1,2}:", x))
}

numeric_column <- function(x, name) {
  x <- check_numeric(x, name)
  bad <- which(is.infinite(x))
  if (length(bad) > 0) {
    stop_aftershock("column", c(
      "{.field {name}} is infinite in row {bad[1]}.",
      i = "Use {.code NA} for an unknown value."
    ))
  }
  x
}
