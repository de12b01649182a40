#' Read a forecast in one of CSEP's formats
#'
#' Reads a set of simulated catalogues or a grid of rates, and tells them apart
#' by their content. Either may be compressed with gzip, bzip2, xz or zip.
#'
#' A set has the comma-separated columns `lon`, `lat`, `mag`, `time_string`,
#' `depth`, `catalog_id` and `event_id`, with or without a header. Catalogues
#' are numbered from 0, and a number without events is an empty catalogue.
#'
#' A grid has no header, and ten columns separated by spaces: the edges of a bin
#' in longitude, latitude, depth and magnitude, then the expected number of
#' events in the whole period, and a flag that is 1 if the cell is tested. Rows
#' with the flag 0 are left out, with a message. Layers of depth are added up.
#' The cells must be squares of one size, and the top magnitude bin is taken to
#' have no upper edge.
#'
#' @param file A path, a URL or a connection.
#' @returns A set is a [catalogue][as_catalog()] with a column `catalog_id`, and
#'   it records how many catalogues it contains, including empty ones. A grid is
#'   a list of class `forecast_grid`:
#'   * `cells`: a data frame of the centres' `longitude` and `latitude`.
#'   * `size`: the side of a cell, in degrees.
#'   * `magnitude`: the lower edges of the bins.
#'   * `rate`: a matrix of expected numbers, with one row per cell and one
#'     column per magnitude bin.
#'   * `window`: a list of its `start` and `end`, or `NULL` for a grid read from
#'     a file.
#'   * `depth`: for a grid read from a file, its least and greatest depth in km.
#'
#'   `as.data.frame()` of a grid has a row for each cell and bin, with
#'   `longitude`, `latitude`, `magnitude` and `rate`.
#' @source The formats are those of pyCSEP 0.7.0, the toolkit of the
#'   Collaboratory for the Study of Earthquake Predictability.
#' @seealso [csep_tests()], [write_forecast()]
#' @aliases forecast_grid
#' @examples
#' grid <- read_forecast(textConnection(c(
#'   "13.0 13.1 42.0 42.1 0 30 4.95 5.05 0.020 1",
#'   "13.0 13.1 42.0 42.1 0 30 5.05 10.0 0.080 1",
#'   "13.1 13.2 42.0 42.1 0 30 4.95 5.05 0.005 1",
#'   "13.1 13.2 42.0 42.1 0 30 5.05 10.0 0.020 1"
#' )))
#' grid
#' as.data.frame(grid)
#' @export
read_forecast <- function(file) {
  check_given(file)
  if (!rlang::is_string(file) && !inherits(file, "connection")) {
    stop_argument("file", "one path, URL or connection", file)
  }
  source <- unpacked_source(load_source(file))
  source$bytes <- decode_text(source, NULL)
  source <- with_head(source)
  first <- c(source$head[!startsWith(source$head, "#")], "")[1]
  if (grepl(",", first, fixed = TRUE)) {
    read_csep_set(source)
  } else {
    read_csep_grid(source)
  }
}

unpacked_source <- function(source) {
  budget <- unpacking_budget(source)
  nesting <- 0
  while (!is.null(packing <- detect_packing(source$bytes))) {
    nesting <- nesting + 1
    check_limit(nesting, "archive_depth", source$name)
    members <- if (packing == "zip") {
      unzip_source(source, budget)
    } else {
      list(decompress(source, packing, budget))
    }
    if (length(members) != 1) {
      stop_aftershock("format", c(
        "The archive {source$name} contains {length(members)} files.",
        i = "Unpack it, and read one forecast at a time."
      ))
    }
    source <- members[[1]]
  }
  source
}

# Unlike read_catalog(), this need not guess whether the numbers name
# catalogues.
read_csep_set <- function(source) {
  settings <- c(table_settings(NULL, NULL, NULL, "stop"), is_file = TRUE)
  each_doubt_once({
    parts <- read_parts(source, settings)
    catalog <- join_parts(parts, settings)
  })
  id <- c(parts[[1]][["empty"]], catalog[["catalog_id"]])
  if (!is.numeric(id) || length(id) == 0 ||
    !isTRUE(all(id >= 0 & id < 1e7 & id == round(id)))) {
    stop_aftershock("format", c(
      "{source$name} is not a CSEP forecast: it has no {.field catalog_id} that
       numbers catalogues from 0.",
      i = "Read observed events with {.fn read_catalog}."
    ))
  }
  new_catalog_set(catalog, max(id) + 1)
}

grid_file_columns <- c(
  "west", "east", "south", "north", "top", "bottom", "magnitude", "m_end",
  "rate", "flag"
)

read_csep_grid <- function(source) {
  rows <- read_grid_rows(source)
  refuse <- function(wrong, problem) {
    if (any(wrong)) stop_grid_line(source, which(wrong)[1], problem)
  }
  refuse(!is.finite(Reduce(`+`, rows)), "has a value that is not a number")
  refuse(rows$rate < 0, "has a negative rate")
  refuse(!rows$flag %in% 0:1, "has a flag that is not 0 or 1")
  refuse(pmax(-rows$south, rows$north) > 90, "has a latitude beyond a pole")
  sides <- cbind(degrees_east(rows$east, rows$west), rows$north - rows$south)
  unequal <- abs(sides - sides[1]) > lattice_tolerance * sides[1]
  refuse(
    sides[, 2] <= 0 | rowSums(unequal) > 0,
    "has a cell that is not a square of the first one's width"
  )
  refuse(
    is_repeated_row(rows[c("west", "south", "top", "magnitude")]),
    "repeats an earlier bin"
  )
  size <- round(mean(sides), 11)
  rows <- tested_rows(rows, source$name)
  table <- data.frame(
    longitude = rows$west + size / 2, latitude = rows$south + size / 2,
    rows[c("magnitude", "rate")]
  )
  grid <- grid_from_table(table, size, "file")
  n_listed <- nrow(table) - sum(is_repeated_row(table[1:3]))
  if (n_listed < length(grid$rate)) {
    warn_aftershock("truncated", c(
      "{source$name} gives no rate for
       {format_count(length(grid$rate) - n_listed, 'bin')} of its cells.",
      i = "Such bins have the rate 0. The file may be cut off."
    ))
  }
  grid$depth <- range(rows$top, rows$bottom)
  grid
}

read_grid_rows <- function(source) {
  connection <- rawConnection(source$bytes)
  on.exit(close(connection))
  columns <- lapply(stats::setNames(nm = grid_file_columns), function(name) 0)
  columns$rate <- ""
  rows <- or_else(
    with_exact_rates(scan(
      connection, columns,
      multi.line = FALSE, comment.char = "#", quote = "", quiet = TRUE
    )),
    function(reason) NULL
  )
  if (length(rows$rate) == 0) {
    text <- sub("#.*", "", read_lines(source)$text)
    fields <- strsplit(trimws(text), "[ \t]+")
    wrong <- lengths(fields) != 10
    unread <- is.na(suppressWarnings(as.double(unlist(fields))))
    wrong[rep(seq_along(fields), lengths(fields))[unread]] <- TRUE
    stop_grid_line(source, c(which(wrong), 1)[1], "does not have ten numbers")
  }
  rows
}

# scan() does not always round 17 digits correctly. R's conversion gets only
# what ours refuses, such as "NaN", and warns if that is no number either.
with_exact_rates <- function(rows) {
  rate <- .Call(C_parse_numbers, rows$rate)
  rate[is.na(rate)] <- as.double(rows$rate[is.na(rate)])
  rows$rate <- rate
  rows
}

stop_grid_line <- function(source, row, problem) {
  lines <- read_lines(source)
  if (length(lines$line) == 0) {
    stop_empty(source$name)
  }
  stop_aftershock("format", c(
    "Can't read {source$name} as a CSEP grid: line {lines$line[row]}
     {problem}.",
    i = "It is: {shorten(lines$text[row], 70)}",
    i = "The columns are {.code lon0 lon1 lat0 lat1 depth0 depth1 mag0 mag1 rate
         flag}."
  ))
}

tested_rows <- function(rows, name) {
  n_untested <- sum(rows$flag == 0)
  if (n_untested == length(rows$flag)) {
    stop_aftershock("empty", "No cell of {name} has the flag 1, for tested.")
  }
  if (n_untested > 0) {
    inform_aftershock(
      "Left out {format_count(n_untested, 'row')} of {name} with the flag 0."
    )
  }
  take_rows(rows, rows$flag == 1)
}

# The bytes of a forecast from as_csep_forecast(), in each of the formats.

csep_grid_bytes <- function(forecast) {
  grid <- forecast$grid
  if (is.null(grid)) {
    stop_aftershock("argument", "{.arg x} contains no grid to write.")
  }
  # Rounding writes an edge as 42.1 where the arithmetic gives
  # 42.099999999999994.
  limits <- function(from, to) {
    paste(format_exactly(round(from, 10)), format_exactly(round(to, 10)))
  }
  half <- grid$size / 2
  depth <- grid[["depth"]] %||% c(0, 30)
  cells <- paste(
    limits(grid$cells$longitude - half, grid$cells$longitude + half),
    limits(grid$cells$latitude - half, grid$cells$latitude + half),
    limits(depth[1], depth[2])
  )
  edges <- grid$magnitude
  classes <- limits(edges, c(edges[-1], max(10, edges + 0.1)))
  n <- length(grid$rate)
  columns <- list(
    rep(cells, each = length(edges)), rep_len(classes, n), c(t(grid$rate)),
    rep(1, n)
  )
  list(.Call(C_format_table, columns, "ssss", " ", ""))
}

csep_set_bytes <- function(forecast, origin) {
  events <- forecast$events
  if (is.null(events)) {
    stop_aftershock("argument", "{.arg x} contains no catalogues to write.")
  }
  if (is.null(events[["time"]])) {
    stop_aftershock("column", "{.arg x} has no {.field time}.")
  }
  if (!inherits(events$time, "POSIXct") && length(events$time) > 0) {
    events$time <- time_on(dated_clock(forecast$clock, origin), events$time)
  }
  names(events)[names(events) == "member"] <- "sim"
  csep_bytes(new_catalog_set(data.frame(events), forecast$size))
}
