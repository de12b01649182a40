#' Methods for a space-time ETAS fit
#'
#' A fit from [fit_space_etas()] has the methods of every [quake_fit] and
#' [quake_time_fit]. Those that take times describe the rate in the whole
#' region. The methods here add places.
#'
#' Rates at a place are in events per day per square km, or per square unit of
#' planar coordinates. There are four types:
#' * `"rate"`: the conditional intensity \eqn{\lambda(t, x)}{lambda(t, x)},
#'   given the fitted events before the time \eqn{t};
#' * `"background"`: \eqn{\mu u(x)}{mu u(x)};
#' * `"total"`: the mean rate of all events, smoothed with the background's
#'   kernels;
#' * `"clustered"`: the fraction of events that are triggered, which is 1 minus
#'   the ratio of the background to the total (Zhuang, Ogata and Vere-Jones
#'   2002).
#'
#' Spatial residuals compare the events in each square cell with the integral of
#' the conditional intensity over that cell and the window. The residual is the
#' signed square root of the Poisson deviance, so values beyond 3 either way are
#' rare under the model. The integrals are sums over 200,000 or more evenly
#' spread points, whose error is far below the Poisson scatter.
#'
#' @inheritParams simulate.quake_time_fit
#' @param object A fit from [fit_space_etas()].
#' @param newdata Times, as for any time model; or a data frame with the fit's
#'   two coordinates and, for the type `"rate"`, a `time`.
#' @param type For `predict()` at places, one of the four types. For
#'   `residuals()`, `"spatial"` or a type of [residuals.quake_time_fit()].
#' @param size A positive number: the side of the cells, in degrees or planar
#'   units. The default gives about 25 cells across the region.
#' @param outside `TRUE` to keep the simulated events that fall beyond the
#'   region, and add the logical column `inside`. They trigger in either case.
#' @param ... Arguments of the method for time models.
#' @returns `predict()` gives a numeric vector. Spatial `residuals()` are a data
#'   frame of each cell's centre, `observed`, `expected` and `residual`.
#'   `simulate()` gives one catalogue with places and a `sim` column.
#' @inherit fit_space_etas references
#' @examples
#' # The times of japan_jma are Japanese clock times, although labelled UTC
#' fit <- fit_space_etas(japan_jma, mc = 6)
#' tokyo <- data.frame(longitude = 139.7, latitude = 35.7, time = "2000-01-01")
#' predict(fit, tokyo)
#' predict(fit, tokyo, type = "background")
#' subset(residuals(fit, "spatial"), abs(residual) > 2.5)
#' head(simulate(fit, seed = 1))
#' @name space_etas_fit
NULL

#' @rdname space_etas_fit
#' @export
predict.space_etas_fit <- function(object, newdata = NULL, type = "rate", ...) {
  coordinates <- object$events$space$coordinates
  columns <- coordinates %||% c("longitude", "latitude")
  placed <- is.data.frame(newdata) && all(columns %in% names(newdata))
  if (!placed && !isTRUE(type %in% map_types)) {
    return(NextMethod())
  }
  check_no_dots(...)
  if (!placed) {
    wanted <- paste("a data frame with", paste(columns, collapse = " and "))
    stop_argument("newdata", wanted, newdata)
  }
  type <- check_choice(type, c("rate", map_types))
  places <- catalog_places(newdata, coordinates)
  if (anyNA(places, recursive = TRUE)) {
    stop_aftershock("coordinates", "{.arg newdata} has a row without a place.")
  }
  if (is.null(coordinates)) check_within(places$latitude, -90, 90, "latitude")
  if (type == "rate") {
    if (is.null(newdata[["time"]])) {
      stop_aftershock("time", "The rate at a place needs a {.field time} too.")
    }
    places$time <- check_days(newdata[["time"]], object$events$clock, "time")
  }
  rate_at_places(object, places, type)
}

#' @rdname space_etas_fit
#' @export
residuals.space_etas_fit <- function(object, type = "transformed", size = NULL,
                                     ...) {
  types <- c("transformed", "gap", "count", "spatial")
  if (check_choice(type, types) != "spatial") {
    return(residuals.quake_time_fit(object, type, ...))
  }
  check_no_dots(...)
  if (!is.null(size)) size <- check_number(size, 0, open = TRUE)
  table <- spatial_residuals(object, size)
  names(table)[1:2] <- object$events$space$coordinates %||% names(table)[1:2]
  data.frame(table[!is.na(table$residual), ], row.names = NULL)
}

#' @rdname space_etas_fit
#' @export
simulate.space_etas_fit <- function(object, nsim = 1, seed = NULL, start = NULL,
                                    end = NULL, m_max = NULL, max_events = 5e6,
                                    outside = FALSE, ...) {
  object$events$space$keep_outside <- check_flag(outside)
  simulate.quake_time_fit(
    object, nsim, seed, start, end, m_max, max_events, ...
  )
}
