# The bytes of a file, URL or connection, and of what is packed inside it.

read_limits <- c(
  archive_depth = 3, members = 1e4, markup_depth = 256, columns = 2000
)

check_limit <- function(value, limit, name) {
  what <- c(
    archive_depth = "levels of archives", members = "files",
    markup_depth = "levels of nesting", columns = "columns"
  )
  if (value > read_limits[[limit]]) {
    stop_aftershock(
      "limit", "{name} has more than {read_limits[[limit]]} {what[[limit]]},
      which is the limit."
    )
  }
}

max_bytes <- function() {
  check_number(getOption("aftershock.max_bytes", 1e9), 1, 2e9,
    arg = "options(aftershock.max_bytes)"
  )
}

stop_too_large <- function(name, limit, verb = "holds") {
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
    return(load_connection(source, file, "file"))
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
  # The full path keeps a file called "stdin" or "clipboard" a file.
  path <- file.path(normalizePath(dirname(source)), basename(source))
  load_connection(file(path, raw = TRUE), source, "file", info$size + 1)
}

# The value of `code`, or of `fail(reason)` if R complains. R gives the cause of
# a failed connection as a warning, and must be let to finish tidying up.
or_else <- function(code, fail) {
  reasons <- character()
  keep <- function(condition) {
    reasons <<- c(reasons, conditionMessage(condition))
    if (inherits(condition, "warning")) invokeRestart("muffleWarning")
  }
  value <- withCallingHandlers(tryCatch(code, error = keep), warning = keep)
  if (length(reasons) > 0) fail(reasons[1]) else value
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

starts_with_bytes <- function(bytes, start) {
  length(bytes) >= length(start) && all(bytes[seq_along(start)] == start)
}

detect_packing <- function(bytes) {
  marks <- list(
    gzip = c(0x1f, 0x8b), zip = c(0x50, 0x4b, 3, 4), bzip2 = charToRaw("BZh"),
    xz = c(0xfd, 0x37, 0x7a, 0x58, 0x5a)
  )
  Find(function(name) starts_with_bytes(bytes, marks[[name]]), names(marks))
}

# What one file may unpack to, over all its members and levels.
unpacking_budget <- function(source) {
  limit <- min(max_bytes(), max(64e6, 200 * length(source$bytes)))
  rlang::env(limit = limit, left = limit, name = source$name)
}

# `connection` is opened here, so that its failure is caught.
unpack <- function(connection, name, budget) {
  read <- function() {
    force(connection)
    on.exit(close(connection))
    open(connection, "rb")
    read_bytes(connection, budget$left)
  }
  bytes <- or_else(read(), function(reason) stop_cut_off(name))
  if (is.null(bytes)) {
    stop_too_large(budget$name, budget$limit, "unpacks to")
  }
  budget$left <- budget$left - length(bytes)
  bytes
}

# Calls `use` on the path of a temporary file that holds `bytes`.
with_bytes_on_disk <- function(bytes, use) {
  path <- tempfile()
  on.exit(unlink(path))
  writeBin(bytes, path)
  use(path)
}

decompress <- function(source, packing, budget) {
  bytes <- with_bytes_on_disk(source$bytes, function(path) {
    unpack(gzfile(path), source$name, budget)
  })
  # R's connections can reach the end of a cut-off stream without a word.
  whole <- switch(packing,
    gzip = is_whole_gzip(source$bytes, length(bytes)),
    bzip2 = is_whole_bzip2(source$bytes),
    xz = identical(last_bytes(source$bytes, 2), charToRaw("YZ"))
  )
  if (!whole) {
    stop_cut_off(source$name)
  }
  new_source(bytes, source$file)
}

last_bytes <- function(bytes, n) {
  bytes[seq.int(to = length(bytes), length.out = min(n, length(bytes)))]
}

# Each member of a gzip file ends with its unpacked size.
is_whole_gzip <- function(packed, size) {
  if (length(packed) < 18) {
    return(FALSE)
  }
  size_before <- function(at) sum(as.double(packed[at - 4:1]) * 256^(0:3))
  last <- size_before(length(packed) + 1)
  if (last >= size) {
    return(last == size)
  }
  starts <- grepRaw(as.raw(c(0x1f, 0x8b, 8)), packed, fixed = TRUE, all = TRUE)
  sizes <- vapply(starts[starts > 18], size_before, 0)
  last + sum(sizes[sizes <= size]) >= size
}

# A bzip2 file ends with a mark that need not lie on a byte's edge.
is_whole_bzip2 <- function(packed) {
  bits <- function(bytes) {
    paste(as.integer(rev(rawToBits(rev(bytes)))), collapse = "")
  }
  mark <- as.raw(c(0x17, 0x72, 0x45, 0x38, 0x50, 0x90))
  grepl(bits(mark), bits(last_bytes(packed, 11)), fixed = TRUE)
}

# The members of a zip archive as sources, named by their paths. Nothing is
# extracted to disk, so those paths lead nowhere.
unzip_source <- function(source, budget) {
  with_bytes_on_disk(source$bytes, function(path) {
    listing <- or_else(
      utils::unzip(path, list = TRUE, unzip = "internal"),
      function(reason) stop_cut_off(source$name)
    )
    check_limit(nrow(listing), "members", source$name)
    if (sum(listing$Length) > budget$left) {
      stop_too_large(budget$name, budget$limit, "unpacks to")
    }
    hidden <- grepl("/$|^__MACOSX/|(^|/)[.][^./]", listing$Name, useBytes = TRUE)
    listing <- listing[!hidden, ]
    names <- strtrim_safely(listing$Name)
    members <- Map(function(member, size, name) {
      bytes <- unpack(unz(path, member), source$name, budget)
      if (length(bytes) != size) {
        stop_cut_off(source$name)
      }
      new_source(bytes, paste0(source$file, "/", name))
    }, listing$Name, listing$Length, names)
    stats::setNames(members, names)
  })
}
