# Tables without a header, which are known by their shape.

# Formats whose header may be left out.
fixed_headers <- list(
  zmap = c(
    "longitude", "latitude", "year", "month", "day", "magnitude", "depth",
    "hour", "minute", "second", "horizontal_error", "depth_error",
    "magnitude_error", "network"
  ),
  csep = c(
    "lon", "lat", "mag", "time_string", "depth", "catalog_id", "event_id"
  ),
  fdsn = c(
    "EventID", "Time", "Latitude", "Longitude", "Depth/km", "Author", "Catalog",
    "Contributor", "ContributorID", "MagType", "Magnitude", "MagAuthor",
    "EventLocationName", "EventType"
  ),
  scedc = c(
    "YYY/MM/DD", "HH:mm:SS.ss", "ET", "GT", "MAG", "M", "LAT", "LON", "DEPTH",
    "Q", "EVID", "NPH", "NGRM"
  )
)

headerless_layout <- function(head, is_row, settings) {
  rows <- utils::head(head[is_row], 50)
  if (length(rows) == 0) {
    return(NULL)
  }
  bytes <- charToRaw(paste(rows, collapse = "\n"))
  # The rarer a mark is in running text, the likelier it is the separator.
  widths <- vapply(c("|", ";", "\t", ",", " "), function(separator) {
    min(commonest(count_fields(rows, separator)), read_limits[["columns"]] + 1)
  }, 0)
  for (separator in union(names(widths)[widths > 1], ",")) {
    cells <- split_records(bytes, separator, widths[[separator]])$cells
    layout <- name_by_position(cells, settings)
    if (!is.null(layout)) {
      return(c(layout, separator = separator, above = which.max(is_row) - 1))
    }
  }
  NULL
}

name_by_position <- function(cells, settings) {
  n <- length(cells)
  if (!is.null(settings$columns)) {
    names <- paste0("V", seq_len(n))
    known <- !anyNA(locate_columns(settings$columns, names))
    return(if (known) list(names = names))
  }
  format <- fixed_format(cells, settings$format)
  if (!is.null(format)) {
    names <- c(fixed_headers[[format]], character(n))[seq_len(n)]
    list(names = names, format = format)
  } else if (n == 1 && (holds_dates(cells[[1]]) || holds_numbers(cells[[1]]))) {
    list(names = "time")
  }
}

# ZMAP is nothing but numbers, so the user's word is enough for it.
fixed_format <- function(cells, asked) {
  if (identical(asked, "zmap")) {
    return(if (length(cells) >= 9) asked)
  }
  shapes <- list(
    zmap = has_zmap_shape, csep = has_csep_shape, fdsn = has_fdsn_shape,
    scedc = has_scedc_shape
  )
  Find(
    function(format) shapes[[format]](cells),
    intersect(asked %||% names(shapes), names(shapes))
  )
}

holds_dates <- function(x) {
  mostly(!is.na(.Call(C_parse_times, x)$seconds))
}

# Mostly numbers within the limits, or unknown.
holds_numbers <- function(x, low = -Inf, high = Inf) {
  value <- read_numbers(x)$value
  mostly((value >= low & value <= high) %in% TRUE | is_missing_text(x))
}

# Two-digit years could be anything, so they don't make a file ZMAP's.
has_zmap_shape <- function(cells) {
  width <- length(cells) - !any(nzchar(cells[[length(cells)]]))
  width %in% c(9, 10, 13, 14) && !holds_numbers(cells[[3]], -99, 99) &&
    all(mapply(
      holds_numbers, cells[1:9],
      low = c(-360, -90, -3000, 0, 0, -999, -Inf, 0, 0),
      high = c(360, 90, 3000, 12, 31, 999, Inf, 24, 60)
    ))
}

has_csep_shape <- function(cells) {
  length(cells) %in% 6:7 && holds_dates(cells[[4]]) &&
    holds_numbers(cells[[2]], -90, 90) && holds_numbers(cells[[3]], -10, 10)
}

has_fdsn_shape <- function(cells) {
  length(cells) %in% 13:15 && holds_dates(cells[[2]]) &&
    holds_numbers(cells[[3]], -90, 90) && holds_numbers(cells[[11]], -10, 10) &&
    !looks_like_numbers(cells[[10]])
}

has_scedc_shape <- function(cells) {
  length(cells) == 13 && holds_dates(cells[[1]]) &&
    looks_like_clock(cells[[2]]) && mostly(grepl("^[lrt]$", cells[[4]]))
}
