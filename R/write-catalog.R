#' Write an earthquake catalogue
#'
#' Writes a catalogue as UTF-8 text. What a format can hold, [read_catalog()]
#' reads back equal: numbers in full, and times in UTC to the microsecond.
#'
#' * `"csv"` holds every column. Times in days go in a column `time_days`.
#' * `"fdsn"`, FDSN event text, holds the standard columns and the names of
#'   authors and places.
#' * `"zmap"` holds the time, magnitude and hypocentre in 10 columns, or in 13
#'   if there is a `horizontal_error`, `depth_error` or `magnitude_error`.
#' * `"csep"` holds the time, magnitude, hypocentre and `id`, and a `catalog_id`
#'   or the `sim` of a simulation.
#'
#' All but `"csv"` need date-times.
#'
#' Text that starts with `=`, `+`, `-` or `@` gets an apostrophe before it, so
#' that a spreadsheet does not run it as a formula. [read_catalog()] takes the
#' apostrophe off again.
#'
#' The file is written under another name and then moved into place, so a failed
#' write leaves an existing file whole.
#'
#' @param x A catalogue, or a data frame that [as_catalog()] understands.
#' @param file A path, or a connection. A path that ends in `.gz` is compressed.
#' @param format A string from the list below. Left out, it is `"csv"`, unless
#'   the file's extension is the name of another.
#' @returns `x`, invisibly.
#' @examples
#' file <- tempfile(fileext = ".txt")
#' write_catalog(head(japan_jma, 3), file, "fdsn")
#' readLines(file)
#' read_catalog(file)
#' unlink(file)
#' @export
write_catalog <- function(x, file, format = NULL) {
  catalog <- as_catalog(x)
  check_given(file)
  is_path <- !inherits(file, "connection")
  formats <- c("csv", "fdsn", "zmap", "csep")
  if (is_path) {
    extension <- sub(
      ".*[.]", "", sub("[.]gz$", "", tolower(check_string(file)))
    )
    format <- format %||% Find(function(name) name == extension, formats)
  }
  format <- check_choice(format %||% "csv", formats, arg = "format")
  if (format != "csv" && !has_dates(catalog)) {
    stop_aftershock("time", c(
      "{format_labels[[format]]} needs date-times, but {.arg x} has days.",
      i = "Use {.code format = \"csv\"}, or add the days to a date-time."
    ))
  }
  lines <- switch(format,
    csv = csv_lines(catalog),
    fdsn = fdsn_lines(catalog),
    zmap = zmap_lines(catalog),
    csep = csep_lines(catalog)
  )
  if (is_path) replace_file(lines, file) else write_connection(lines, file)
  invisible(x)
}

stop_write <- function(name, reason) {
  stop_aftershock(
    "write", c("Can't write {quote_name(name)}.", x = "{shorten(reason, 400)}")
  )
}

write_connection <- function(lines, connection) {
  write <- function() {
    if (!isOpen(connection)) {
      on.exit(close(connection))
      open(connection, "wb")
    }
    writeLines(lines, connection, useBytes = TRUE)
  }
  or_else(write(), function(reason) stop_write("the connection", reason))
}

replace_file <- function(lines, file) {
  # A link keeps pointing at the file, and the file keeps its permissions.
  path <- normalizePath(file, mustWork = FALSE)
  exists <- file.exists(path)
  check_writable(path, file)
  # Moving a file onto a device such as /dev/null would destroy the device.
  if (startsWith(path, "/dev/") && exists && file.size(path) == 0) {
    return(write_connection(lines, file(path, raw = TRUE)))
  }
  draft <- tempfile(".catalog", dirname(path))
  on.exit(unlink(draft))
  write <- function() {
    write_lines(lines, draft, grepl("[.]gz$", file, ignore.case = TRUE))
    if (exists) Sys.chmod(draft, file.mode(path), use_umask = FALSE)
  }
  fail <- function(reason) stop_write(file, reason)
  or_else(write(), fail)
  or_else(file.rename(draft, path), fail)
}

check_writable <- function(path, file) {
  if (dir.exists(path)) {
    stop_write(file, "It is a folder.")
  }
  if (!dir.exists(dirname(path))) {
    stop_write(file, "Its folder is missing.")
  }
  if (file.exists(path) && file.access(path, 2) != 0) {
    stop_write(file, "It is read-only.")
  }
}

# A full disk can cut a file short without an error, so its size is checked.
write_lines <- function(lines, path, compress) {
  connection <- if (compress) gzfile(path, "wb") else file(path, "wb")
  tryCatch(
    writeLines(lines, connection, useBytes = TRUE),
    finally = close(connection)
  )
  size <- sum(nchar(lines, "bytes") + 1)
  whole <- if (compress) {
    is_whole_gzip(readBin(path, "raw", file.size(path)), size %% 2^32)
  } else {
    file.size(path) == size
  }
  if (!whole) {
    stop("Only a part was written. The disk may be full.")
  }
}
