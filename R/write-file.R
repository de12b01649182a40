# Writes `bytes`, a list of raw vectors, to a file. The bytes go to a temporary
# file first, so a failure leaves any existing file unchanged.

line_bytes <- function(lines) {
  text <- paste0(enc2utf8(lines), "\n", collapse = "", recycle0 = TRUE)
  list(charToRaw(text))
}

stop_write <- function(name, reason) {
  stop_aftershock(
    "write", c("Can't write {quote_name(name)}.", x = "{shorten(reason, 400)}")
  )
}

write_connection <- function(bytes, connection) {
  write <- function() {
    if (!isOpen(connection)) {
      on.exit(close(connection))
      open(connection, "wb")
    }
    for (piece in bytes) {
      writeLines(rawToChar(piece), connection, "", useBytes = TRUE)
    }
  }
  or_else(write(), function(reason) stop_write("the connection", reason))
}

replace_file <- function(bytes, file) {
  # A link keeps pointing at the file, and the file keeps its permissions.
  path <- normalizePath(file, mustWork = FALSE)
  exists <- file.exists(path)
  check_writable(path, file)
  # Moving a file onto a device such as /dev/null would destroy the device.
  if (startsWith(path, "/dev/") && exists && file.size(path) == 0) {
    return(write_connection(bytes, file(path, raw = TRUE)))
  }
  draft <- tempfile(".catalog", dirname(path))
  on.exit(unlink(draft))
  write <- function() {
    write_bytes(bytes, draft, grepl("[.]gz$", file, ignore.case = TRUE))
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
write_bytes <- function(bytes, path, compress) {
  connection <- if (compress) gzfile(path, "wb") else file(path, "wb")
  tryCatch(
    for (piece in bytes) writeBin(piece, connection),
    finally = close(connection)
  )
  size <- sum(as.double(lengths(bytes)))
  whole <- if (compress) {
    is_whole_gzip(readBin(path, "raw", file.size(path)), size %% 2^32)
  } else {
    file.size(path) == size
  }
  if (!whole) {
    stop("Only a part was written. The disk may be full.")
  }
}
