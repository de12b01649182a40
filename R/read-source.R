# Reads the bytes of a file, URL or connection, and enforces the limits on their
# size.

read_limits <- c(
  archive_depth = 3, members = 1e4, markup_depth = 256, columns = 2000,
  cells = 5e7
)

check_limit <- function(value, limit, name) {
  if (value > read_limits[[limit]]) {
    what <- c(
      archive_depth = "levels of archives", members = "files",
      markup_depth = "levels of nesting", columns = "columns",
      cells = "cells in a sheet"
    )
    most <- format_whole(read_limits[[limit]])
    stop_aftershock("limit", paste(
      "{name} has more than", most, paste0(what[[limit]], ","), "the limit."
    ))
  }
}

max_bytes <- function() {
  check_number(getOption("aftershock.max_bytes", 1e9), 1, 2e9,
    arg = "options(aftershock.max_bytes)"
  )
}

stop_too_large <- function(name, limit, verb = "contains") {
  stop_aftershock("limit", c(
    "{name} {verb} more than {format_number(limit / 1e6, 3)} MB, which is the
     limit.",
    i = if (limit == max_bytes()) {
      "{.code options(aftershock.max_bytes = )} raises it, up to 2e9."
    } else {
      "No catalogue packs so tightly. If you trust it, unpack it first."
    }
  ))
}

stop_empty <- function(name) {
  stop_aftershock("empty", c(
    "{name} is empty.",
    i = "Many services send an empty file when no event matches a query."
  ))
}

stop_cut_off <- function(name, detail = NULL) {
  stop_aftershock("truncated", c(
    "{name} is cut off or damaged.",
    x = if (!is.null(detail)) "{shorten(detail, 150)}",
    i = "Download or copy it again."
  ))
}

check_sources <- function(file) {
  sources <- if (inherits(file, "connection")) list(file) else file
  is_source <- function(x) rlang::is_string(x) || inherits(x, "connection")
  if (!(is.character(sources) || rlang::is_bare_list(sources)) ||
    length(sources) == 0 || !all(vapply(sources, is_source, NA))) {
    stop_argument("file", "paths, URLs or connections", file)
  }
  as.list(sources)
}

quote_name <- function(file) {
  paste0("'", shorten(file, 150), "'")
}

new_source <- function(bytes, file) {
  list(bytes = bytes, file = file, name = quote_name(file))
}

load_source <- function(source) {
  if (inherits(source, "connection")) {
    file <- or_else(summary(source)$description, function(reason) {
      stop_aftershock("file", "{.arg file} is a connection that was closed.")
    })
    if (inherits(source, c("textConnection", "rawConnection"))) {
      file <- "<text>"
    }
    return(load_connection(source, file, "file"))
  }
  if (grepl("^https?://", source, useBytes = TRUE) &&
    requireNamespace("curl", quietly = TRUE)) {
    return(load_url(source))
  }
  if (grepl("^(https?|ftps?|file)://", source, useBytes = TRUE)) {
    return(load_connection(url(source), source, "download"))
  }
  name <- quote_name(source)
  info <- or_else(file.info(source), function(reason) list(isdir = NA))
  if (!isFALSE(info$isdir)) {
    stop_aftershock("file", if (is.na(info$isdir)) {
      c("Can't find the file {name}.", i = "R is working in {.path {getwd()}}.")
    } else {
      "{name} is a folder. Give the paths of its files."
    })
  }
  if (info$size > max_bytes()) {
    stop_too_large(name, max_bytes())
  }
  # With the full path, a file called "stdin" or "clipboard" is opened as a
  # file.
  path <- file.path(normalizePath(dirname(source)), basename(source))
  # A read can't be interrupted, so a huge file comes in pieces.
  chunk <- min(max(info$size, 1), 2^26)
  load_connection(file(path, raw = TRUE), source, "file", chunk)
}

# Like R's own readers, this closes a connection only if it opened it.
load_connection <- function(connection, file, kind, chunk = 2^20) {
  limit <- max_bytes()
  name <- quote_name(file)
  read <- function() {
    if (!isOpen(connection)) {
      on.exit(close(connection))
      open(connection, "rb")
    }
    read_bytes(connection, limit, chunk)
  }
  bytes <- or_else(read(), function(reason) {
    stop_aftershock(kind, c("Can't read {name}.", x = "{shorten(reason, 400)}"))
  })
  if (is.null(bytes)) {
    stop_too_large(name, limit)
  }
  new_source(bytes, file)
}

# All that is left in an open connection, or NULL if that is over `limit`.
read_bytes <- function(connection, limit, chunk = 2^20) {
  binary <- summary(connection)$text == "binary"
  chunks <- list()
  size <- 0
  repeat {
    bytes <- if (binary) {
      readBin(connection, "raw", chunk)
    } else {
      lines <- readLines(connection, 1e4, warn = FALSE)
      charToRaw(paste0(lines, "\n", collapse = "", recycle0 = TRUE))
    }
    size <- size + length(bytes)
    if (size > limit) {
      return(NULL)
    }
    if (length(bytes) == 0) {
      return(if (length(chunks) == 1) chunks[[1]] else as.raw(unlist(chunks)))
    }
    chunks[[length(chunks) + 1]] <- bytes
    chunk <- 2^20
  }
}
