#' Read an earthquake catalogue
#'
#' Reads the files that agencies serve and that people save, and tells their
#' format by their content. It seldom needs more than `file`.
#'
#' @section Formats:
#' * `"csv"`: any table with a header, separated by commas, semicolons, tabs,
#'   bars or spaces.
#' * `"comcat"`, `"geonet"`, `"emsc"`, `"iscgem"`, `"hmtk"`, `"horus"`: the
#'   tables of the USGS, GeoNet, EMSC, ISC-GEM, OpenQuake's toolkit and HORUS.
#' * `"fdsn"`, `"csep"`, `"scedc"`: FDSN event text, and CSEP and SCEDC
#'   listings, with or without a header.
#' * `"zmap"`: longitude, latitude, year, month, day, magnitude, depth, hour,
#'   minute and, if present, second and three errors.
#' * `"geojson"`: as served by the USGS, INGV, GeoNet and EMSC; also plain JSON
#'   records.
#' * `"quakeml"`: versions 1.0 to 1.2. It needs the package xml2.
#' * `"jma"`: JMA's hypocentre records, and the CSV of its intensity database,
#'   both in Japanese time.
#' * `"ndk"`: the records of the Global CMT project.
#' * `"xlsx"`: a table in a workbook. It needs the package readxl.
#'
#' Any of them may be packed by gzip, bzip2, xz or zip.
#'
#' QuakeML gives the preferred origin, or else the first, with its depth
#' converted from metres. NDK gives the reference hypocentre, with the centroid
#' in other columns, and \eqn{M_w = (2/3)(\log_{10} M_0 - 16.1)}{Mw = (2/3)
#' (log10 M0 - 16.1)} for the moment in dyne-cm. Where an event has several
#' magnitudes and none is preferred, it gets a moment magnitude, else Ms, else
#' the first listed, with a message.
#'
#' Titles, comments, rules and empty rows are passed over. A footer, or a row
#' that was commented out, is left out with a message.
#'
#' @section Columns:
#' Columns are known by their usual names, in any letter case or spacing and
#' with or without a unit: `Mag`, `Mw`, `Lon`, `Depth (m)`, `Time UTC`. Other
#' columns are kept. Numbers may have decimal commas, and coordinates may have
#' minutes and hemispheres.
#'
#' The time may be one column, a date beside a time of day, or year, month, day,
#' hour, minute and second. Fractions of a second are kept. Hour 24, and minutes
#' and seconds in the sixties, carry over. The calendar is Gregorian throughout,
#' and the year before 1 is 0. A two-digit year is the latest that is not in the
#' future.
#'
#' Events without a magnitude stay, as `NA`; codes such as -9.9 and 99 become
#' `NA` with a warning. Depths that are nearly all negative change sign. There
#' is also a warning, but no change, for repeated events, quarry blasts and
#' other non-earthquakes, a pile of magnitudes at 0, and depths that look like
#' metres.
#'
#' @section Limits:
#' A file may hold 1 GB, and unpack to 1 GB; `options(aftershock.max_bytes = )`
#' sets another limit, up to 2e9. Beyond 64 MB, it may unpack to 200 times its
#' size. Archives may nest 3 deep and hold 10,000 files, JSON and XML may nest
#' 256 deep, and a table may have 2,000 columns and a sheet 50 million cells.
#' XML with a document type
#' declaration is refused, so no entity is ever fetched or expanded.
#'
#' @param file One or more paths or URLs, a connection, or a list of these.
#'   Several are joined into one catalogue.
#' @param format A string from the list below. Left out, it is detected.
#' @param tz A string: the time zone of times that state none, as a name from
#'   [OlsonNames()] or an offset such as `"+09:00"`. The default is UTC, or
#'   Japanese time for JMA's files. A zone in a column's name overrides it.
#' @param columns A named vector of column names or positions, for columns that
#'   are not recognised, such as `c(magnitude = "size")`. Its names are those of
#'   a catalogue's columns, or `date`, `year`, `month`, `day`, `hour`, `minute`
#'   and `second`.
#' @param time_format A string, for times that don't show how they are written.
#'   For dates such as 03/04/2010 it is their order: `"dmy"`, `"mdy"` or
#'   `"ymd"`. For numbers it is `"days"`, `"years"` (decimal), `"epoch"` or
#'   `"epoch_ms"` (seconds or milliseconds since 1970), `"spreadsheet"` or
#'   `"spreadsheet_1904"`. Left out, numbers are told by their size.
#' @param bad_rows What an unreadable row does: `"stop"` with an error that
#'   shows it, or `"skip"` with a warning.
#' @param encoding A string from [iconvlist()], for a file in a legacy code
#'   page. Left out, such a file is read as Windows-1252, with a message.
#'   Unicode is detected.
#' @param sheet The name or number of a workbook's sheet. The default is the
#'   first that holds a catalogue.
#' @returns A [catalogue][as_catalog()]. If rows were skipped, its attribute
#'   `skipped` is a data frame of their `file`, `line` (in JSON and XML, the
#'   number of the event), `text` and `problem`. The error for bad rows has the
#'   same data frame as its field `rows`.
#' @seealso [write_catalog()], [select_sequence()], [quake_catalog],
#'   `vignette("catalogs")`
#' @examples
#' file <- system.file("extdata", "japan-2003.csv", package = "aftershock")
#' read_catalog(file)
#'
#' # As a spreadsheet might save it
#' saved <- c(
#'   "Central Italy, 2009",
#'   "Date;Time;Mw;Depth (km)",
#'   "07/04/2009;19:47:37;5,5;17",
#'   "06/04/2009;03:32:40;6,1;8,3"
#' )
#' read_catalog(textConnection(saved), tz = "Europe/Rome", time_format = "dmy")
#' @export
read_catalog <- function(file, format = NULL, tz = NULL, columns = NULL,
                         time_format = NULL, bad_rows = "stop",
                         encoding = NULL, sheet = NULL) {
  check_given(file)
  sources <- check_sources(file)
  settings <- c(
    table_settings(
      columns, if (!is.null(tz)) check_time_zone(tz), time_format, bad_rows
    ),
    list(
      format = if (!is.null(format)) check_choice(format, names(format_labels)),
      encoding = check_encoding(encoding), sheet = check_sheet(sheet)
    )
  )
  settings$is_file <- TRUE
  each_doubt_once({
    parts <- list()
    for (source in sources) {
      parts <- c(parts, read_parts(load_source(source), settings))
    }
    join_parts(parts, settings)
  })
}

format_labels <- c(
  csv = "a table", comcat = "USGS ComCat CSV", geonet = "GeoNet CSV",
  emsc = "EMSC CSV", iscgem = "ISC-GEM CSV", hmtk = "HMTK CSV",
  horus = "HORUS text", fdsn = "FDSN event text", csep = "CSEP CSV",
  scedc = "an SCEDC listing", zmap = "ZMAP", geojson = "GeoJSON",
  quakeml = "QuakeML", jma = "JMA text", ndk = "Global CMT NDK",
  xlsx = "a workbook"
)

# Drops the warnings and messages of `code` that differ from an earlier one only
# in their numbers. Warnings wait until it has succeeded, but a message about a
# guess may explain an error.
each_doubt_once <- function(code) {
  seen <- character()
  held <- list()
  sift <- function(condition) {
    wording <- gsub("s\\b|[^a-z]", "", conditionMessage(condition))
    is_new <- !wording %in% seen
    seen <<- c(seen, wording)
    if (is_new && inherits(condition, "warning")) {
      held[[length(held) + 1]] <<- condition
    }
    if (!is_new || inherits(condition, "warning")) rlang::cnd_muffle(condition)
  }
  result <- withCallingHandlers(
    code,
    aftershock_warning = sift, aftershock_message = sift
  )
  for (condition in held) warning(condition)
  result
}

# A source is a list of its `bytes` and the `name` that messages call it by.
# This gives one part for each table in it.
read_parts <- function(source, settings, nesting = 0, budget = NULL) {
  packing <- detect_packing(source$bytes)
  if (is.null(packing)) {
    return(list(read_part(read_text(source, settings), source, settings)))
  }
  check_limit(nesting + 1, "archive_depth", source$name)
  budget <- budget %||% unpacking_budget(source)
  if (packing != "zip") {
    inner <- decompress(source, packing, budget)
    return(read_parts(inner, settings, nesting + 1, budget))
  }
  members <- unzip_source(source, budget)
  if ("xl/workbook.xml" %in% names(members)) {
    check_sheets(members, source$name)
    return(list(read_part(read_xlsx(source, settings), source, settings)))
  }
  read_members(members, source$name, function(member) {
    read_parts(member, settings, nesting + 1, budget)
  })
}

# An archive may hold notes and figures beside its catalogues.
read_members <- function(members, name, read) {
  if (length(members) == 1) {
    return(read(members[[1]]))
  }
  pass <- function(error) NULL
  parts <- lapply(members, function(member) {
    tryCatch(
      read(member),
      aftershock_error_format = pass, aftershock_error_binary = pass,
      aftershock_error_html = pass, aftershock_error_empty = pass,
      aftershock_error_column = pass
    )
  })
  others <- shorten(names(members)[lengths(parts) == 0], 60)
  if (length(others) == length(members)) {
    stop_aftershock("format", "The archive {name} holds no catalogue.")
  }
  usual <- "readme|licen[cs]e|[.](pdf|md|png|jpe?g|docx?)$"
  if (length(others) > 0) {
    text <- "Passed over {.val {others}} in {name}: not a catalogue."
    if (all(grepl(usual, others, ignore.case = TRUE))) {
      inform_aftershock(text)
    } else {
      warn_aftershock("archive", text)
    }
  }
  do.call(c, unname(parts))
}

read_text <- function(source, settings) {
  source$bytes <- decode_text(source, settings$encoding)
  lines <- split_records(source$bytes, "", 1, most = 1000)
  source$head <- gsub(
    "\u00a0", " ", substr(lines$cells[[1]], 1, 1e5),
    fixed = TRUE
  )
  source$head_lines <- lines$line
  if (length(source$head) == 0) {
    stop_empty(source$name)
  }
  detected <- detect_format(source)
  format <- settings$format %||% detected
  if (format == "jma" && detected != "jma") {
    format <- "csv"
  }
  switch(format,
    geojson = read_geojson(source),
    quakeml = read_quakeml(source),
    ndk = read_ndk(source),
    jma = read_jma(source),
    xlsx = stop_not_format(source, "xlsx"),
    read_table(source, settings)
  )
}

# Tables are told apart later, by their headers.
detect_format <- function(source) {
  head <- source$head
  start <- paste(substr(utils::head(head, 20), 1, 2000), collapse = " ")
  matches <- function(pattern) {
    grepl(pattern, start, ignore.case = TRUE, perl = TRUE)
  }
  # The SCEDC serves its listing inside a web page.
  listing <- any(grepl("#YYY/MM/DD", head, fixed = TRUE))
  if (matches("^\\s*<(.*<)?(!doctype html|html|head|body|h1)\\b") && !listing) {
    title <- capture_groups(start, "(?i)<(?:title|h1)[^>]*>([^<]+)")[1]
    stop_aftershock("html", c(
      "{source$name} is a web page, not a catalogue.",
      i = if (!is.na(title)) "It says: {shorten(trimws(title), 70)}",
      i = "The download probably failed. Check its address and try again."
    ))
  }
  if (matches("^\\s*<([?]xml|!|(\\w+:)?quakeml)") && !listing) {
    "quakeml"
  } else if (matches("^\\s*([{]\\s*([\"}]|$)|\\[\\s*([][{]|$))")) {
    "geojson"
  } else if (any(startsWith(head, "CENTROID:"), matches("^PDE.? +\\d{4}/"))) {
    "ndk"
  } else if (mostly(grepl(jma_record, head[!startsWith(head, "#")]))) {
    "jma"
  } else {
    "csv"
  }
}

stop_not_format <- function(source, format) {
  stop_aftershock("format", c(
    "{source$name} is not {format_labels[[format]]}.",
    i = "It starts: {shorten(source$head[1], 65)}"
  ))
}

# What every format's reader gives:
#   columns  a named list, for standardize_table()
#   line     a function that gives where rows came from, counted in `unit`s
#   text     a function that gives their text
#   faults   from new_faults(): rows that did not get this far
#   tz, time_format   what the format implies, if anything
new_table <- function(columns, format, line, text, faults = NULL, unit = "line",
                      ...) {
  list(
    columns = columns, format = format, line = line, text = text,
    faults = faults, unit = unit, ...
  )
}

# `cut` marks a last row that ends too soon.
new_faults <- function(line, text, problem, cut = FALSE) {
  if (length(line) > 0) {
    data.frame(line = line, text = text, problem = problem, cut = cut)
  }
}

read_part <- function(table, source, settings) {
  settings$name <- source$name
  settings$tz <- settings$tz %||% table[["tz"]]
  settings$time_format <- settings$time_format %||% table[["time_format"]]
  standard <- standardize_table(table$columns, settings)
  rows <- standard$problems$row
  faults <- rbind(table$faults, if (!is.null(rows)) {
    new_faults(table$line(rows), table$text(rows), standard$problems$problem)
  })
  if (!is.null(faults)) {
    faults <- cbind(
      file = source$file, faults[order(faults$line), ], unit = table$unit
    )
  }
  if (!standard$has_magnitude && length(standard$columns) > 2) {
    warn_aftershock("column", c(
      "{source$name} has no magnitude column among
       {.val {strtrim_safely(names(table$columns), 40)}}.",
      i = "Name any that it has with {.code columns = c(magnitude = \"...\")}."
    ))
  }
  columns <- standard$columns
  names(columns) <- make.unique(names(columns))
  # These formats have a place for a field whether or not it is known.
  if (table$format %in% c("fdsn", "zmap", "csep", "quakeml", "geojson")) {
    empty <- vapply(columns, function(x) all(is_blank(x)), NA)
    columns <- columns[!empty | names(columns) %in% c("time", "magnitude")]
  }
  list(columns = columns, faults = faults, format = table$format)
}

is_blank <- function(x) {
  if (is.character(x)) is.na(x) | !nzchar(x) else is.na(x)
}
