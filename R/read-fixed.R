# Reads formats with fields in fixed columns: JMA hypocentre records and GCMT's
# NDK.

jma_record <- "^[A-Z][0-9]{4}[ 01][0-9][ 0-3][0-9][ 0-9]{8}"

# This follows the "Hypocenter record format" of the Seismological Bulletin of
# Japan.
read_jma <- function(source) {
  lines <- read_lines(source)
  width <- nchar(lines$text)
  n <- length(width)
  cut <- seq_len(n) == n & !ends_with_newline(source$bytes) &
    width < min(96, max(width[-n], 0) + (n == 1) * 96, width[-n])
  sound <- grepl(jma_record, lines$text) & width >= 40 & !cut
  text <- lines$text[sound]
  field <- function(from, to) substring(text, from, to)
  clock <- lapply(
    list(year = 2:5, month = 6:7, day = 8:9, hour = 10:11, minute = 12:13),
    function(at) field(min(at), max(at))
  )
  columns <- c(clock, list(
    second = jma_hundredths(field(14, 17), 4),
    latitude = jma_degrees(field(22, 24), field(25, 28)),
    longitude = jma_degrees(field(33, 36), field(37, 40)),
    depth = jma_hundredths(field(45, 49), 5),
    magnitude = jma_magnitudes(field(53, 54)),
    magnitude_type = jma_scales(field(55, 55)),
    event_type = translate_codes(trimws(field(61, 61)), c(
      "1" = "earthquake", "2" = "earthquake", "3" = "anthropogenic event",
      "4" = "eruption or other event", "5" = "low-frequency earthquake"
    )),
    magnitude_2 = jma_magnitudes(field(56, 57)),
    magnitude_type_2 = jma_scales(field(58, 58)),
    agency = translate_codes(
      field(1, 1), c(J = "JMA", U = "USGS", I = "other")
    ),
    place = trimws(field(69, 92)), flag = trimws(field(96, 96))
  ))
  table <- lines_table(
    columns, "jma", lines, which(sound), which(!sound), cut[!sound],
    "there is no whole hypocentre record"
  )
  c(table, tz = "+09:00")
}

# The fields stay text, so that any that is not a number is reported as a bad
# row. Decimals that were not determined are blank.
jma_hundredths <- function(text, width) {
  filled <- chartr(
    " ", "0", substr(paste0(text, "     ", recycle0 = TRUE), 1, width)
  )
  filled <- sub("^0*-", "-", filled)
  replace(sub("(..)$", ".\\1", filled), !grepl("[^ ]", text), "")
}

# The sign of the degrees applies to the minutes too.
jma_degrees <- function(degrees, minutes) {
  degrees <- gsub(" ", "", degrees, fixed = TRUE)
  minutes <- jma_hundredths(minutes, 4)
  whole <- .Call(C_parse_numbers, degrees)
  part <- .Call(C_parse_numbers, minutes) / 60
  value <- (abs(whole) + part) * ifelse(startsWith(degrees, "-"), -1, 1)
  ifelse(is.na(value), paste(degrees, minutes), format_decimals(value, 6))
}

# Magnitudes are in tenths. Below 0, the first digit is - for 0, A for 1, B for
# 2 and C for 3.
jma_magnitudes <- function(text) {
  units <- translate_codes(
    substr(text, 1, 1), c("-" = "-0", A = "-1", B = "-2", C = "-3", " " = "0")
  )
  ifelse(grepl("[^ ]", text), paste0(units, ".", substr(text, 2, 2)), "")
}

jma_scales <- function(code) {
  translate_codes(code, c(
    J = "MJ", D = "MD", d = "Md", V = "MV", v = "Mv", W = "Mw", B = "mb",
    S = "Ms", " " = ""
  ))
}

ndk_hypocentre <- "^.{0,5}[0-9]{4}/[ 0-9]{2}/[ 0-9]{2} [ 0-9]{2}:"

# An event has five lines, of which the third starts with "CENTROID:". Counting
# from those, a missing line spoils only one event, and not all that follow.
read_ndk <- function(source) {
  lines <- read_lines(source)
  text <- lines$text
  first <- grep("^CENTROID:", text) - 2
  first <- first[first >= 1 & first + 4 <= length(text)]
  first <- first[grepl(ndk_hypocentre, text[first]) &
    grepl("^[ 0-9][0-9][ -]", text[first + 3]) &
    grepl("^.{56}( +-?[0-9]+){6}\\s*$", text[first + 4])]
  if (!any(grepl(ndk_hypocentre, text))) {
    stop_not_format(source, "ndk")
  }
  rest <- setdiff(seq_along(text), outer(first, 0:4, `+`))
  rest <- rest[!(rest - 1) %in% rest | grepl(ndk_hypocentre, text[rest])]
  lines_table(
    ndk_columns(lapply(0:4, function(i) text[first + i])), "ndk", lines, first,
    rest, rest > max(first + 4, length(text) - 5),
    "there is no whole record of five lines"
  )
}

ndk_columns <- function(record) {
  field <- function(line, from, to) fixed_field(record[[line]], from, to)
  exponent <- field(4, 1, 2)
  moment <- paste0(field(5, 50, 56), "e", exponent, recycle0 = TRUE)
  dyne_cm <- .Call(C_parse_numbers, moment)
  magnitude <- 2 / 3 * (log10(pmax(dyne_cm, 0)) - 16.1)
  plane <- capture_groups(field(5, 57, 200), "^(\\S+) +(\\S+) +(\\S+)")
  list(
    time = field(1, 6, 26), latitude = field(1, 27, 33),
    longitude = field(1, 34, 41), depth = field(1, 42, 47),
    # An unreadable moment must not be mistaken for an unknown magnitude.
    magnitude = replace(magnitude, is.na(magnitude), Inf),
    magnitude_type = rep("Mw", length(moment)), id = field(2, 1, 16),
    place = field(1, 57, 200), centroid_delay = field(3, 10, 18),
    centroid_latitude = field(3, 23, 29), centroid_longitude = field(3, 35, 42),
    centroid_depth = field(3, 48, 53), moment_nm = dyne_cm / 1e7,
    strike = plane[, 1], dip = plane[, 2], rake = plane[, 3]
  )
}
