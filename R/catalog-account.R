# Records how each column of a table was used, and warns about unused columns
# that might be a missing part of the time or the position.

# Words that show, in the name of a column, that it is not part of a time or a
# position.
plain_extras <- paste0(
  "^(n|no|nr|num.*|index|row.*|serial|sim|sequence|ns?t|nsta|nph|ndef|",
  "q|id|.*_id|az.*|sig|cdi|mmi|io|imax|tsunami|v1)$|gap|rms|intens|felt|death|",
  "strike|dip|rake|dist|dmin|cluster|weight|prob|region|code|energy|moment|",
  "phase|station|reading|count|catalog|event"
)

# `time` is from catalog_time(), and `measures` from read_measures().
account_for_columns <- function(x, found, time, measures, settings) {
  for (j in intersect(found$guessed, c(time$used, measures$used))) {
    inform_aftershock(c(
      "Took the column {.val {strtrim_safely(names(x)[j], 40)}} as the
       {names(found$at)[match(j, found$at)]}.",
      i = "If it is not, say which is with {.arg columns}."
    ))
  }
  open <- setdiff(which(!found$explained), c(time$used, measures$used))
  if (length(open) == 0 || isTRUE(settings[["known_format"]])) {
    return(invisible())
  }
  name <- tolower(strtrim_safely(names(x)[open]))
  open <- open[!grepl(plain_extras, name) & !is_qualified(name)]
  suspects <- c(
    time_suspects(x[open], time$lacking, (open - 1) %in% time$used),
    date_suspects(x[open], time, found$unit[time$used[1]]),
    if (!time$settled || !"magnitude" %in% names(x)) {
      place_suspects(x[open], measures$columns, names(found$at))
    },
    angle_suspects(x[open], measures$columns, open, found$at)
  )
  for (role in setdiff(names(suspects), names(settings$columns))) {
    warn_unused(role, strtrim_safely(suspects[[role]], 40))
  }
}

warn_unused <- function(role, suspects) {
  if (length(suspects) > 0) {
    what <- c(
      time = "time of day", north_south = "hemisphere", east_west = "hemisphere"
    )
    what <- chartr("_", " ", translate_codes(role, what))
    warn_aftershock("unused", c(
      "No column gives the {what}, but {.val {suspects}} could.",
      i = "If so, name it: {.code columns = c({role} =
           \"{if (length(suspects) > 1) '...' else suspects}\")}.
           If none does, give {.code columns = c({role} = NA)}."
    ))
  }
}

# The names of the columns whose numbers pass `test`, and are not just row
# numbers.
columns_where <- function(x, test) {
  names(x)[vapply(x, function(cells) {
    value <- sample_numbers(cells)
    counts_rows <- length(value) > 3 && value[1] %in% 0:1 &&
      all(diff(value[1:4]) == diff(thinned_rows(length(cells), 200)[1:4]))
    length(value) > 0 && !counts_rows && isTRUE(test(value))
  }, NA)]
}

# `lacking` is the first part that the times do not give, and `beside` marks the
# columns that come just after a column of the time. A column further away must
# pass a stricter test.
time_suspects <- function(x, lacking, beside) {
  fitting <- function(top, test) {
    near <- columns_where(x[beside], function(v) all_within(v, 0, top))
    union(near, columns_where(x, test))
  }
  spelled <- vapply(x, function(cells) {
    clock <- "(?i)^\\d\\d?([ h.-]+\\d\\d?\\b| ?(h|[ap]m)\\b|h\\d)"
    is_text(cells) && !looks_like_numbers(cells) &&
      mostly(grepl(clock, sample_values(cells), perl = TRUE))
  }, NA)
  switch(lacking %||% "none",
    hour = list(time = c(names(x)[spelled], fitting(86400, function(v) {
      all_within(v, 0, 24, TRUE) || (max(v) > 24 && !anyNA(clock_seconds(v)))
    }))),
    minute = list(minute = fitting(60, function(v) all_within(v, 0, 60, TRUE))),
    second = list(second = fitting(61, function(v) {
      all_within(v, 0, 61) && (max(v) > 10 || length(v) < 4)
    })),
    millisecond = list(millisecond = columns_where(x[beside], function(v) {
      all_within(v, 0, 999, TRUE) && max(v) > 100
    }))
  )
}

# Whole numbers that were read as days, but could all be hhmm or hhmmss, may be
# times of day whose date is in another column.
date_suspects <- function(x, time, unit) {
  days <- if (!inherits(time$time, "POSIXct")) sample_values(time$time)
  if (!nzchar(unit) && all_within(days, 0, 240000, TRUE) && max(days) > 100 &&
    !anyNA(clock_seconds(days))) {
    list(date = columns_where(x, function(v) all_within(v, 1, 1e8, TRUE)))
  }
}

# Coordinates and depths have a few decimals, whereas computed values have many.
place_suspects <- function(x, measures, roles) {
  within <- function(role, low, high, decimals = FALSE) {
    cells <- lapply(x, function(cells) {
      if (is_text(cells)) {
        read_numbers(sample_values(cells), role)$value
      } else {
        cells
      }
    })
    columns_where(cells, function(v) {
      all_within(v, low, high) && all(abs(v - round(v, 7)) < 1e-12) &&
        max(abs(v)) > 1 && (!decimals || any(abs(v - round(v, 1)) > 1e-9))
    })
  }
  lacking <- setdiff(c("latitude", "longitude"), names(measures))
  if (length(lacking) == 0) {
    return(list(
      depth = if (is.null(measures[["depth"]])) within("depth", -10, 800)
    ))
  }
  # If nothing else suggests a position, it takes two columns with decimals to
  # suggest one.
  fine <- length(lacking) == 2 && !any(angle_roles %in% roles)
  angles <- list(
    latitude = within("latitude", -90, 90, fine),
    longitude = within("longitude", -360, 360, fine)
  )
  if (length(unique(unlist(angles))) > fine) angles[lacking]
}

# Whole degrees may have their minutes in another column, and degrees without a
# sign may have their hemisphere in another.
angle_suspects <- function(x, measures, open, at) {
  kinds <- vapply(x, mark_kind, "")
  unlist(recursive = FALSE, lapply(names(side_roles), function(role) {
    side <- side_roles[[role]]
    value <- sample_values(measures[[role]] %||% numeric())
    beside <- (open - 1) %in% at[role]
    lettered <- vapply(x[beside], function(cells) {
      is_text(cells) && mostly(grepl("^[NSEWO]$", sample_values(cells)))
    }, NA)
    stats::setNames(nm = c(paste0(role, "_minute"), side), list(
      if (all_within(value, -360, 360, TRUE)) {
        columns_where(x, function(v) all_within(v, 0, 60) && max(v) > 10)
      },
      if (all_within(value, 0, 360) && !side %in% names(at)) {
        union(names(x)[kinds %in% side], names(x)[beside][lettered])
      }
    ))
  }))
}

# `used` has the positions of columns, named by the standard columns that they
# became.
column_map <- function(names, used) {
  list2DF(list(column = names[used], became = names(used)))
}

describe_column_map <- function(map) {
  if (!is.null(map)) {
    sources <- split(
      shorten(map$column, 30), factor(map$became, catalog_columns)
    )
    sources <- vapply(Filter(length, sources), paste, "", collapse = " + ")
    paste0(
      "Columns: ", paste(names(sources), "from", sources, collapse = "; ")
    )
  }
}
