# Converts bytes in any encoding to UTF-8, and splits those into records.

check_encoding <- function(encoding) {
  if (!is.null(encoding) && !is_known_encoding(check_string(encoding))) {
    stop_argument("encoding", "an encoding listed by iconvlist()", encoding)
  }
  encoding
}

is_known_encoding <- function(encoding) {
  or_else(is.character(iconv("", encoding, "UTF-8")), function(reason) FALSE)
}

decode_text <- function(source, encoding) {
  bytes <- source$bytes
  marked <- marked_encoding(bytes)
  encoding <- marked %||% encoding
  if (!is.null(encoding)) {
    bytes <- convert_bytes(bytes, encoding)
  }
  bytes <- trim_marks(bytes)
  counts <- .Call(C_count_bytes, bytes)
  check_is_text(bytes, counts, source$name)
  if (counts$high == 0 || validUTF8(rawToChar(bytes))) {
    return(bytes)
  }
  bytes <- convert_bytes(bytes, guess_encoding(bytes, counts, source$name))
  # Some converters pass on sequences that lie beyond Unicode.
  if (validUTF8(rawToChar(bytes))) bytes else convert_bytes(bytes, "latin1")
}

convert_bytes <- function(bytes, encoding) {
  iconv(list(bytes), encoding, "UTF-8", sub = "?", toRaw = TRUE)[[1]]
}

# By a byte-order mark, or by the zeros that UTF-16 puts beside ASCII.
marked_encoding <- function(bytes) {
  marks <- list(
    "UTF-8" = c(0xef, 0xbb, 0xbf), "UTF-32LE" = c(0xff, 0xfe, 0, 0),
    "UTF-32BE" = c(0, 0, 0xfe, 0xff), "UTF-16LE" = c(0xff, 0xfe),
    "UTF-16BE" = c(0xfe, 0xff)
  )
  for (encoding in names(marks)) {
    if (starts_with_bytes(bytes, marks[[encoding]])) {
      return(encoding)
    }
  }
  pairs <- min(length(bytes) %/% 2, 1000)
  zeros <- rowMeans(matrix(bytes[seq_len(2 * pairs)] == 0, nrow = 2))
  if (pairs > 0 && max(zeros) > 0.6 && min(zeros) < 0.05) {
    c("UTF-16BE", "UTF-16LE")[which.max(zeros)]
  }
}

# Drops byte-order marks, and the end-of-file mark of DOS.
trim_marks <- function(bytes) {
  for (i in 1:2) {
    if (starts_with_bytes(bytes, c(0xef, 0xbb, 0xbf))) bytes <- bytes[-(1:3)]
  }
  n <- length(bytes)
  if (n > 0 && bytes[n] == 0x1a) bytes[-n] else bytes
}

check_is_text <- function(bytes, counts, name) {
  if (counts$nul == 0 && counts$control <= 0.02 * length(bytes)) {
    return(invisible())
  }
  if (counts$control == 0 && counts$high < 0.02 * length(bytes) &&
    !any(bytes[1:100] == 0)) {
    before <- bytes[seq_len(which.max(bytes == 0))]
    stop_cut_off(
      name, paste0("Line ", sum(before == 10) + 1, " has a NUL byte.")
    )
  }
  hint <- if (starts_with_bytes(bytes, c(0xd0, 0xcf, 0x11, 0xe0))) {
    "It looks like an old Excel workbook. Save it as xlsx or CSV."
  } else if (identical(bytes[258:262], charToRaw("ustar"))) {
    "It is a tar archive. Unpack it with {.fn untar}."
  } else {
    "Export the catalogue as text, such as CSV or QuakeML."
  }
  stop_aftershock(
    "binary", c("{name} is a binary file, not a catalogue.", i = hint)
  )
}

# For text that is not valid UTF-8. Code pages agree on digits and ASCII
# letters, so a wrong guess can change only names of places and the like.
guess_encoding <- function(bytes, counts, name) {
  start <- rawToChar(utils::head(bytes, 2000))
  declared <- capture_groups(
    iconv(start, "latin1", "UTF-8"),
    "^\\s*<[?]xml[^>]*encoding=[\"']((?!(?i)utf)[\\w-]+)"
  )[1]
  if (!is.na(declared) && is_known_encoding(declared)) {
    return(declared)
  }
  japanese <- convert_bytes(utils::head(bytes, 2000), "CP932")
  if (length(grepRaw(charToRaw("\u7def\u5ea6"), japanese, fixed = TRUE)) > 0) {
    return("CP932")
  }
  sound <- .Call(C_count_bytes, convert_bytes(bytes, "UTF-8"))$high
  guess <- if (sound > 0.7 * counts$high) "UTF-8" else "windows-1252"
  inform_aftershock(c(
    "{name} is not valid UTF-8, and was read as {guess} where possible.",
    i = "If its accents or names look wrong, give {.arg encoding}."
  ))
  guess
}

# The first `width` fields of each record that is not blank; see call-read.h.
# `separator` is "" for whole lines, and " " for any run of blanks.
split_records <- function(bytes, separator, width, skip = 0, most = Inf) {
  .Call(C_split_records, bytes, separator, as.double(c(width, skip, most)))
}

# A function that gives the text of some of `records`.
record_text <- function(bytes, records) {
  from <- records$from
  to <- records$to
  function(rows) {
    text <- vapply(rows, function(i) rawToChar(bytes[from[i]:to[i]]), "")
    Encoding(text) <- "UTF-8"
    text
  }
}

ends_with_newline <- function(bytes) {
  last_bytes(bytes, 1) %in% charToRaw("\n\r")
}
