#' Add a fitted curve to a plot
#'
#' Draws the curve of a fit on the current plot, so that two fits can be
#' compared by eye. After `plot()` of another fit, it draws the same quantity as
#' that plot shows, and allows for the two fits having different events as
#' day 0. On a plot of your own, it draws the first panel of `plot(x)`, such as
#' the rate against days.
#'
#' @param x A fit.
#' @param which A string: one of the panels that `plot()` offers for `x`. By
#'   default, as above.
#' @param col,lty,lwd The colour, type and width of the line; see [par()].
#' @param ... Other graphical arguments of [graphics::lines()].
#' @returns `x`, invisibly.
#' @examples
#' fit <- fit_omori(miyagi2003, mc = 3, start = 0.02)
#' plot(fit)
#' lines(fit_decay(miyagi2003, "exponential", mc = 3, start = 0.02))
#' @export
#' @importFrom graphics lines
lines.quake_fit <- function(x, which = NULL, col = "#0072B2", lty = NULL,
                            lwd = 2, ...) {
  if (grDevices::dev.cur() == 1) {
    stop_no_plot("There is no plot to add the fit to.")
  }
  current <- current_sheet()
  if (is.null(which) && isTRUE(current$panel %in% fit_panels(x))) {
    which <- current$panel
  }
  if (!is.null(which)) check_string(which)
  sheet <- record_panels(x, which, FALSE)[[1]]
  if (!is.null(current) && !identical(current$shows, sheet$shows)) {
    stop_no_plot("The current plot shows another quantity than this fit does.")
  }
  for (mark in Filter(function(mark) isTRUE(mark$is_model), sheet$marks)) {
    graphics::lines(
      days_on_sheet(mark$x, sheet, current), mark$y,
      col = col, lty = lty %||% mark$lty, lwd = lwd, ...
    )
  }
  invisible(x)
}

stop_no_plot <- function(problem) {
  stop_aftershock("argument", c(
    "{problem}",
    i = "Call {.code plot(fit)} first, and then {.code lines(another_fit)}."
  ))
}

# The names of the panels that plot() offers, if there is a choice.
fit_panels <- function(fit) {
  if (inherits(fit, "quake_time_fit")) {
    time_panels(fit)$all
  } else if (inherits(fit, "beta_law_fit")) {
    c("gr", "beta")
  } else if (inherits(fit, "trigger_fit")) {
    c("spectrum", "variance")
  }
}

# Converts `days` from one panel to another, which may have a different day 0.
days_on_sheet <- function(days, from, to) {
  dated <- function(sheet) inherits(sheet$clock$origin, "POSIXct")
  if (is.null(from$clock) || is.null(to$clock) || dated(from) != dated(to)) {
    return(days)
  }
  days_on(to$clock, time_on(from$clock, days))
}
