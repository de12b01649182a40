# Which column is which, by its name.

time_roles <- c("date", "year", "month", "day", "hour", "minute", "second")

# A table needs one of these to have times.
time_lead_roles <- c("time", "date", "clock", "days", "decimal_year", "year")

# For each role, its names from the likeliest on, in lower case without spaces.
column_aliases <- list(
  time = c(
    "time", "datetime", "origintime", "origindatetime", "timestring",
    "timestamp", "eventtime", "eventdatetime", "dateandtime", "otime", "ot",
    "isotime", "utcdatetime", "utctime", "utc", "unixtime", "epochtime",
    "epoch", "times", "tempoorigine", "fechahora", "zeit"
  ),
  date = c(
    "date", "origindate", "eventdate", "utcdate", "yyyymmdd", "yyymmdd",
    "ddmmyyyy", "mmddyyyy", "datum", "fecha", "data", "tarih",
    "\u5730\u9707\u306e\u767a\u751f\u65e5"
  ),
  clock = c(
    "timeofday", "hhmmss", "hhmmssss", "uhrzeit", "heure", "saat",
    "\u5730\u9707\u306e\u767a\u751f\u6642\u523b"
  ),
  days = c("days", "t", "elapseddays", "dayssincemainshock", "daysafter"),
  decimal_year = c("decimalyear", "decyear", "decyr", "yeardecimal", "dyear"),
  year = c("year", "yr", "yyyy", "yy", "anno", "jahr"),
  month = c("month", "mon", "mo", "mese", "mes", "monat"),
  day = c("day", "da", "dy", "dd", "giorno", "dia", "tag"),
  day_of_year = c("dayofyear", "doy", "jday", "julianday"),
  hour = c("hour", "hours", "hr", "ho", "hh", "ora", "hora"),
  minute = c("minute", "minutes", "min", "mi", "mn", "minuto"),
  second = c("second", "seconds", "sec", "secs", "se", "ss", "sc"),
  millisecond = c("millisecond", "milliseconds", "msec"),
  magnitude = c(
    "magnitude", "mag", "m", "magnitudes", "mags", "prefmag", "magvalue",
    "preferredmagnitude", "magnitudevalue", "eventmagnitude", "magnitudo",
    "magnitud", "magn"
  ),
  longitude = c(
    "longitude", "long", "lon", "lng", "evlo", "longitudine", "longitud",
    "boylam", "\u7d4c\u5ea6"
  ),
  latitude = c(
    "latitude", "lat", "evla", "latitudine", "latitud", "enlem", "\u7def\u5ea6"
  ),
  depth = c(
    "depth", "dep", "focaldepth", "hypocentraldepth", "evdp", "profondita",
    "profondit\u00e0", "profundidad", "profondeur", "tiefe", "derinlik",
    "\u6df1\u3055"
  ),
  magnitude_type = c(
    "magnitudetype", "magtype", "mtype", "magt", "magnitudescale"
  ),
  event_type = c("eventtype", "evtype", "etype"),
  id = c("id", "eventid", "publicid", "evid", "eqid", "unid", "emscid")
)

# Every spelling that is recognised, with its role and the unit that it names.
column_spellings <- local({
  zones <- c("utc", "gmt", "ut", "jst", "local")
  degrees <- c("deg", "degree", "degrees", "dd")
  units <- list(
    time = c(zones, "days", "hours", "sec", "seconds", "ms", "iso"),
    date = zones, clock = zones,
    longitude = c(degrees, "e", "east", "west"),
    latitude = c(degrees, "n", "north", "south"),
    depth = c("km", "inkm", "kilometres", "kilometers", "m", "metres", "meters")
  )
  do.call(rbind, lapply(names(column_aliases), function(role) {
    grid <- expand.grid(
      unit = c("", units[[role]]), alias = column_aliases[[role]],
      stringsAsFactors = FALSE
    )
    grid <- grid[order(grid$unit == "local"), ]
    data.frame(key = paste0(grid$alias, grid$unit), role, unit = grid$unit)
  }))
})

# Columns that are named after a magnitude scale.
magnitude_scales <- c(
  mw = "Mw", mww = "Mww", mwc = "Mwc", momentmagnitude = "Mw", ms = "Ms",
  ml = "ML", localmagnitude = "ML", mlv = "MLv", mb = "mb", mblg = "mbLg",
  md = "Md", mj = "Mj", mjma = "Mj"
)

plain_key <- function(names) {
  gsub("(*UTF)[^\\p{L}\\p{N}]|\u00ba", "", tolower(plain_characters(names)),
    perl = TRUE
  )
}

# For each name, its row in `column_spellings`, its `rank` and its `unit`. A
# name is tried whole, and then without a remark in brackets.
match_names <- function(names) {
  names[is.na(names)] <- ""
  key <- plain_key(names)
  row <- match(key, column_spellings$key)
  unit <- column_spellings$unit[row]
  parts <- capture_groups(
    tolower(plain_characters(names)),
    "^(?|(.*?) *[([](.*?)[])].*|(.*)[ _./]([shw]))$"
  )
  stem <- match(plain_key(parts[, 1]), column_spellings$key)
  remarked <- !is.na(stem) & (is.na(row) | key == "times")
  row[remarked] <- stem[remarked]
  unit[remarked] <- parts[remarked, 2]
  list(
    key = key, role = column_spellings$role[row], rank = row + remarked / 2,
    unit = replace(unit, is.na(unit), "")
  )
}

# Gives `at`, the position of the column for each role that has one; the `unit`
# that each name gives; and `scales`, the positions of magnitudes that are named
# by their scale, if there is no plain one.
find_columns <- function(x, columns = NULL) {
  if (is.null(columns) && has_standard_names(x)) {
    at <- stats::setNames(seq_along(x), names(x))
    return(list(at = at, unit = character(length(x))))
  }
  named <- match_names(names(x))
  role <- short_time_roles(named$key, named$role)
  role[named$key == "type"] <- vapply(x[named$key == "type"], type_role, "")
  chosen <- chosen_columns(columns, names(x))
  role[chosen] <- NA
  role[role %in% names(chosen)] <- NA
  role <- settle_time_roles(x, role, names(chosen))
  best <- order(!names(x) %in% catalog_columns, named$rank)
  best <- best[!is.na(role[best]) & !duplicated(role[best])]
  at <- c(chosen, stats::setNames(best, role[best]))
  unit <- named$unit
  unit[at[names(at) == "decimal_year"]] <- "decimal year"
  unit[which(role == "days" & named$key != "t")] <- "days"
  scales <- if (!"magnitude" %in% names(at)) find_scales(named$key, at)
  list(at = at, unit = unit, scales = scales)
}

has_standard_names <- function(x) {
  all(names(x) %in% catalog_columns) && !anyDuplicated(names(x))
}

find_scales <- function(key, at) {
  scale <- magnitude_scales[gsub("^mag(nitude)?|(?<=^m.)mag(nitude)?$", "", key,
    perl = TRUE
  )]
  scales <- setdiff(which(!is.na(scale)), at)
  stats::setNames(scales, scale[scales])
}

# "M" and "MM" are the month or the minute only by their place after the year.
short_time_roles <- function(key, role) {
  short <- list(
    year = "y", month = c("m", "mm"), day = "d", hour = "h",
    minute = c("m", "mm"), second = "s"
  )
  for (first in which(role %in% "year" | key == "y")) {
    run <- first + 0:5
    fits <- role[run] == names(short) | mapply(`%in%`, key[run], short)
    n <- sum(cumprod(fits %in% TRUE))
    if (n >= 3) role[run[seq_len(n)]] <- names(short)[seq_len(n)]
  }
  role
}

# A column called `type` holds types of event or of magnitude, or neither.
type_role <- function(x) {
  values <- if (is_text(x)) tolower(strtrim_safely(sample_values(x)))
  if (any(grepl("quake|^eq$", values) | is_other_event(values))) {
    "event_type"
  } else if (mostly(grepl("^m[wlbsdjh]", values) & nchar(values) < 7)) {
    "magnitude_type"
  } else {
    NA_character_
  }
}

# A `time` of day gives way to a whole date-time in another column, and a whole
# one gives way to parts that the user named.
settle_time_roles <- function(x, role, chosen) {
  times <- which(role == "time")
  clock <- vapply(x[times], looks_like_clock, NA)
  if (any(c("date", "year") %in% chosen)) {
    role[times[!clock]] <- NA
    role[role %in% c("days", if ("year" %in% chosen) "date" else "year")] <- NA
  } else if (!all(clock)) {
    role[times[clock]] <- NA
  }
  role
}

check_columns <- function(columns) {
  if (!is.null(columns)) {
    if (!(is.character(columns) || is.numeric(columns)) || anyNA(columns) ||
      !rlang::is_named(columns)) {
      stop_argument("columns", "a named vector of names or positions", columns)
    }
    roles <- c(catalog_columns, time_roles)
    check_choice(names(columns), roles, TRUE, "names(columns)")
    if (anyDuplicated(names(columns)) || anyDuplicated(columns)) {
      stop_aftershock("argument", "{.arg columns} names a column twice.")
    }
  }
  columns
}

# The positions of the user's columns, NA for any that are not there.
locate_columns <- function(columns, names) {
  at <- if (is.numeric(columns)) {
    match(columns, seq_along(names))
  } else {
    exact <- match(columns, names)
    loose <- match(plain_key(columns), plain_key(names), incomparables = "")
    ifelse(is.na(exact), loose, exact)
  }
  stats::setNames(as.integer(at), names(columns))
}

chosen_columns <- function(columns, names) {
  if (is.null(columns)) {
    return(integer())
  }
  at <- locate_columns(columns, names)
  if (anyNA(at)) {
    stop_aftershock("argument", c(
      "{.arg columns} asks for {.val {unname(columns[is.na(at)])}}, which is
       not there.",
      i = "The columns are {.val {strtrim_safely(names, 40)}}."
    ))
  }
  at
}

stop_no_column <- function(role, found, name = "`x`") {
  stop_aftershock("column", c(
    "{name} has no {role} column among {.val {strtrim_safely(found, 40)}}.",
    i = "Name it with {.code columns = c({role} = \"...\")} in
         {.fn read_catalog} or {.fn as_catalog}."
  ))
}
