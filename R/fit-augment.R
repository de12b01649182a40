#' The data of a fit, with fitted values and residuals
#'
#' Gives a row for each event or bin that was fitted, for plots and checks of
#' your own.
#'
#' @param x A fit of event times, of grouped counts, or from [fit_gr()].
#' @param ... Must be empty.
#' @returns A data frame.
#' * For event times, one row per event: `time` (days), `magnitude` if known,
#'   the `.fitted` rate, the `.transformed` time \eqn{\Lambda(t)}{Lambda(t)}
#'   (Utsu, Ogata and Matsu'ura 1995, section 14.3), and in `.resid` the
#'   observed minus the expected cumulative number.
#' * For counts or magnitudes, one row per bin: its position, the `count`, the
#'   `.fitted` count, and the Pearson residual `.resid`.
#' @inherit fit_omori references
#' @examples
#' head(augment(fit_etas(miyagi2003, mc = 3, start = 0.02)))
#' head(augment(fit_gr(miyagi2003, mc = 3, start = 0.02)))
#' @export
augment.quake_time_fit <- function(x, ...) {
  check_no_dots(...)
  table <- data.frame(time = counted_times(x$events))
  table$magnitude <- x$events[["magnitude"]][counted_rows(x$events)]
  cbind(
    table,
    .fitted = predict(x), .transformed = residuals(x),
    .resid = residuals(x, "count")
  )
}

#' @rdname augment.quake_time_fit
#' @export
augment.omori_counts_fit <- function(x, ...) {
  check_no_dots(...)
  cbind(
    x$bins[c("from", "to", "count")],
    .fitted = x$bins$expected, .resid = residuals(x)
  )
}

#' @rdname augment.quake_time_fit
#' @export
augment.gr_fit <- function(x, ...) {
  check_no_dots(...)
  classes <- frequency_table(x$data)
  classes <- classes[classes$fitted, c("magnitude", "count")]
  data.frame(
    classes,
    .fitted = classes$count - unname(residuals(x, "response")),
    .resid = unname(residuals(x)), row.names = NULL
  )
}

#' @export
fitted.gr_fit <- function(object, ...) {
  augment(object, ...)$.fitted
}

#' @export
fitted.omori_counts_fit <- function(object, ...) {
  augment(object, ...)$.fitted
}
