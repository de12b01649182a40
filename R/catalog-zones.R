# Finds the time zones that the names of columns state. If a table gives times
# in several zones, it chooses a date and a time of day from the same zone.

# For each unit in a name: "" for no zone, "?" for local time or anything else
# that is not understood, and otherwise a zone that zone_offsets() takes.
header_zones <- function(unit) {
  if (!any(nzchar(unit))) {
    return(unit)
  }
  # What remains once the layout and the unit of the time are taken out.
  zone <- replace_all(
    unit,
    "\\b(?!(?:[hm]st|mdt)\\b)[ymdhs]+([-:/. t]+[ymdhs]+)*(\\.[0f]+)?\\b", " ",
    paste0(
      "\\b(iso ?(8601)?|(origin )?time|in|zone|24 ?h(ours?)?|unix|epoch|",
      "decimal( year)?|",
      "mjd|jd|julian|datenum|matlab|excel|",
      paste(names(days_in), collapse = "|"),
      ")\\b|\\b(since|after|from)\\b.*"
    ), " ",
    "^[ ,;_./]+|[ ,;_./]+$|(?<=utc|gmt|[-+]) +", ""
  )
  found <- toupper(sub("^(local|lt)[ ,=]+(?=utc|gmt)", "", zone, perl = TRUE))
  named <- found %in% names(zone_abbreviations)
  found[named] <- zone_abbreviations[found[named]]
  offset <- fixed_offset(found)
  found[offset %in% 0] <- "UTC"
  rest <- which(nzchar(zone) & is.na(offset))
  if (length(rest) > 0) {
    places <- grep("^(?!Etc).*/", OlsonNames(), value = TRUE, perl = TRUE)
    found[rest] <- places[match(plain_key(zone[rest]), plain_key(places))]
  }
  replace(found, is.na(found), "?")
}

# A zone in the header has priority, then the user's `tz`, and then the default
# of the format.
column_zone <- function(unit, all_names, settings) {
  zone <- header_zones(unit)
  stated <- setdiff(zone, c("", "?"))
  if (length(stated) > 0) {
    return(stated[1])
  }
  remark <- setdiff(unit[zone == "?"], "local")
  local <- "?" %in% zone ||
    any(plain_key(all_names) %in% c("timezone", "utcoffset"))
  if (local && is.null(settings$tz)) {
    warn_aftershock("time_zone", c(
      "The header suggests local times. Those without an offset were read as
       UTC.",
      x = if (length(remark) > 0) {
        "{.val {remark[1]}} is no zone that is known."
      },
      i = "Give their zone as {.arg tz}."
    ))
  }
  settings$tz %||% "UTC"
}

# For the time columns `at`: whether each gives a `date`, and a `clock`.
time_contents <- function(x, role, at) {
  is_time <- role[at] == "time"
  alone <- !any(role %in% date_roles)
  only_clock <- vapply(x[at], function(cells) {
    looks_like_clock(cells) || (!alone && looks_like_numbers(cells))
  }, NA)
  list(
    date = role[at] %in% date_roles | (is_time & !only_clock),
    clock = role[at] %in% c("clock", "hour") | is_time |
      vapply(x[at], has_clock_text, NA)
  )
}

# The `role` of each column, without those of the times in other zones, and its
# `unit`. The user's choice comes first, then UTC, and local time last.
in_one_zone <- function(x, role, unit, chosen) {
  at <- which(role %in% c("time", date_roles, clock_roles))
  zone <- header_zones(unit[at])
  if (length(unique(zone)) < 2) {
    return(list(role = role, unit = unit))
  }
  has <- time_contents(x, role, at)
  picked <- at %in% chosen
  rank <- match(zone, c("UTC", setdiff(zone, c("", "?")), "", "?"))
  zones <- unique(if (any(picked)) zone[picked] else zone[order(rank)])
  # The user may choose a column whose name states no zone.
  vouched <- if (sum(nzchar(zones)) < 2) picked else FALSE
  groups <- c(list(vouched), lapply(zones, zone_group, zone, has))
  kept <- Find(function(group) {
    any(has$date[group]) && (any(has$clock[group]) || !any(has$clock))
  }, groups)
  if (is.null(kept)) {
    stop_mixed_zones(names(x)[at], has)
  }
  # If another column gives the time of day in UTC, this one must be local time,
  # whatever it is called.
  if (!any(nzchar(zone[kept])) && any(zone == "UTC" & has$clock & !has$date)) {
    unit[at[kept]] <- "local"
  }
  small <- !has$date & !has$clock & zone == ""
  list(role = replace(role, at[!kept & !small], NA), unit = unit)
}

# The columns of one zone. Those that name none join them, if nothing else
# could claim them.
zone_group <- function(own, zone, has) {
  group <- zone == own
  whole <- any(has$date[group]) && any(has$clock[group])
  rival <- function(kind) any(kind[group]) && any(kind[!group])
  others <- any(!zone %in% c(own, ""))
  if (whole || others || rival(has$date) || rival(has$clock)) {
    return(group)
  }
  group | zone == ""
}

stop_mixed_zones <- function(names, has) {
  stop_aftershock("ambiguous", c(
    "The date in {.val {names[has$date]}} and the time of day in
     {.val {names[has$clock]}} may be of different zones.",
    i = "Name a date and a time that are of one zone, with
         {.code columns = c(date = \"...\", time = \"...\")}. If that is local,
         give it as {.arg tz}."
  ))
}
