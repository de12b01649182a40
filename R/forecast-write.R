#' Write a forecast in the format of the USGS or of CSEP
#'
#' Writes the table of a forecast as the USGS publishes it, or a forecast in
#' space as CSEP tests it. The file is replaced only after the new one is
#' completely written, and is compressed if its name ends in `.gz`.
#'
#' @section Formats:
#' `"usgs"` is the `forecast.json` of the USGS's aftershock forecasts. For each
#' window and magnitude it contains the probability of at least one event, the
#' median, the 2.5% and 97.5% quantiles, the fractiles from 1% to 99%, and the
#' percentages for a bar chart of the counts 0, 1, 2-4, 5-9 and so on. Each
#' window also has these values for events at least as large as the main shock,
#' if the forecast knows it. Times are milliseconds since 1970 in UTC.
#' `creationTime` is the start of the first window, so the same forecast always
#' gives the same file. `nextForecastTime` is -1, for "unknown".
#'
#' `"csep_catalogs"` and `"csep_grid"` are CSEP's set of simulated catalogues
#' and its grid of rates, which [read_forecast()] describes and reads. A grid's
#' top magnitude bin ends at 10. Its depths run from 0 to 30 km, unless its
#' field `depth` gives others. Simulated events have no depth, so a set leaves
#' that column empty. Do not filter it by depth in another program.
#'
#' @param x A [forecast][forecast.quake_catalog()], or rows of one; or a set of
#'   catalogues or a grid, as [csep_tests()] takes them.
#' @param file A path.
#' @param origin The date-time of day 0, for a forecast from a catalogue in days
#'   or from a model.
#' @param format A string from those below. By default, a set or a grid is
#'   written in its own format. For a forecast that contains both, the
#'   catalogues are written if the file name ends in `.csv`, and the grid if it
#'   ends in `.dat`. Anything else is `"usgs"`.
#' @returns `x`, invisibly.
#' @source For the USGS's operational aftershock forecasts, see Michael, A. J.
#'   and others (2020). Statistical seismology and communication of the USGS
#'   operational aftershock forecasts for the 30 November 2018 Mw 7.1 Anchorage,
#'   Alaska, earthquake. *Seismological Research Letters*, 91, 153-173.
#' @examples
#' outlook <- forecast(miyagi2003, from = 1, seed = 1)
#' file <- tempfile(fileext = ".json")
#' write_forecast(outlook, file, origin = "2003-07-25 22:13:31")
#' jsonlite::read_json(file)$forecast[[1]]$aboveMainshockMag$probability
#'
#' grid <- data.frame(longitude = 141:142, latitude = 38, magnitude = 5)
#' grid$rate <- c(0.2, 0.5)
#' write_forecast(grid, file)
#' readLines(file)
#' @export
write_forecast <- function(x, file, origin = NULL, format = NULL) {
  check_given(x)
  check_string(file)
  format <- check_choice(
    format %||% forecast_format(x, file),
    c("usgs", "csep_catalogs", "csep_grid"),
    arg = "format"
  )
  bytes <- switch(format,
    usgs = usgs_bytes(x, origin),
    csep_catalogs = csep_set_bytes(as_csep_forecast(x), origin),
    csep_grid = csep_grid_bytes(as_csep_forecast(x))
  )
  replace_file(bytes, file)
  invisible(x)
}

forecast_format <- function(x, file) {
  ends_in <- function(extension) {
    has_places(x) && grepl(paste0("[.]", extension, "([.]gz)?$"), tolower(file))
  }
  if (inherits(x, "forecast_grid") || is_rate_table(x) || ends_in("dat")) {
    "csep_grid"
  } else if (!is.null(member_column(x)) || ends_in("csv")) {
    "csep_catalogs"
  } else {
    "usgs"
  }
}

usgs_bytes <- function(x, origin) {
  check_forecast(x)
  parts <- forecast_parts(x)
  if (length(parts) > 1 || anyNA(x$magnitude)) {
    stop_aftershock(
      "argument", "A file can store only one forecast, which needs magnitudes."
    )
  }
  about <- parts[[1]]$source
  clock <- dated_clock(about$clock, origin)
  epoch <- function(days) round(1000 * as.double(time_on(clock, days)))
  labels <- usgs_labels(x)
  windows <- lapply(unique(labels), function(label) {
    window <- x[labels == label, ]
    c(
      list(timeStart = epoch(window$from[1]), timeEnd = epoch(window$to[1])),
      label = label, usgs_cells(window, about)
    )
  })
  product <- list(
    creationTime = epoch(min(x$from)), expireTime = epoch(max(x$to)),
    advisoryTimeFrame = if ("1 Week" %in% labels) "1 Week" else labels[1],
    template = "Mainshock",
    injectableText = paste(c(
      "This is a statistical estimate, not an official warning.", about$notes
    ), collapse = " "),
    observations = about[["observed"]] %||% list(),
    model = list(
      name = about$model,
      reference = paste("aftershock", utils::packageVersion("aftershock")),
      parameters = as.list(c(about$parameters, magMain = about$mainshock))
    ),
    fractileProbabilities = usgs_fractiles, barLabels = usgs_bars,
    forecast = windows, nextForecastTime = -1
  )
  json <- with_decimal_point(
    jsonlite::toJSON(product, auto_unbox = TRUE, digits = NA, na = "null")
  )
  line_bytes(as.character(json))
}

usgs_fractiles <- 2:198 / 200
usgs_bars <- c(0, 1, 2, 5, 10, 20, 50, 100, 200, 500)

dated_clock <- function(clock, origin) {
  if (inherits(clock$origin, "POSIXct") && is.null(origin)) {
    return(clock)
  }
  time <- if (length(origin) == 1) as_times(origin, "UTC", "origin")
  if (!inherits(time, "POSIXct") || is.na(time)) {
    stop_argument("origin", "the date-time of day 0", origin)
  }
  new_clock(time)
}

usgs_labels <- function(x) {
  gsub(" ([dwmy])", " \\U\\1", window_labels(x), perl = TRUE)
}

usgs_cells <- function(window, about) {
  cells <- list(
    bins = Map(usgs_cell, window$magnitude, forecast_outcomes(window))
  )
  if (!is.null(about[["as_large"]])) {
    cell <- usgs_cell(about$mainshock, mainshock_outcomes(window, about)[[1]])
    cells$aboveMainshockMag <-
      cell[c("magnitude", "probability", "fractileValues", "barPercentages")]
  }
  cells
}

usgs_cell <- function(magnitude, outcome) {
  counts <- outcome_quantile(outcome, usgs_fractiles)
  if (any(counts == Inf)) {
    stop_aftershock("argument", c(
      "The format can't store the infinite counts of cascades that ran away.",
      i = "Choose shorter windows, or use {.fn forecast} of the catalogue."
    ))
  }
  at <- function(p) counts[match(p, usgs_fractiles)]
  below <- vapply(usgs_bars - 1, outcome_probability, 0, outcome = outcome)
  list(
    magnitude = magnitude, p95minimum = at(0.025), p95maximum = at(0.975),
    probability = signif(min(outcome$probability, 1), 4), median = at(0.5),
    fractileValues = counts, barPercentages = round(100 * diff(c(below, 1)))
  )
}
