#' Fit the space-time ETAS model
#' @export
fit_space_etas <- function(x, mc = NULL, start = NULL, end = NULL,
                           polygon = NULL, background = "smooth", taper = FALSE,
                           bandwidth = NULL, coordinates = NULL, fixed = NULL,
                           init = NULL, completeness = NULL) {
  x <- space_catalog(x, coordinates)
  arguments <- as.list(environment())
  spec <- law_spec("space_etas", taper = check_flag(taper))
  if (!check_flag(taper) && "tau" %in% c(names(fixed), names(init))) {
    stop_aftershock("argument", "{.val tau} needs {.code taper = TRUE}.")
  }
  floor <- check_bandwidth(bandwidth, background)
  events <- select_space_events(
    x, mc, start, end, polygon, coordinates, completeness
  )
  if (identical(completeness, "estimate")) {
    events <- with_losses(events)
  }
  held <- if (!is.character(background)) {
    held_background(background, events$space$region)
  } else if (background == "uniform") {
    uniform_background()
  }
  fit <- fit_space_law(spec, events, fixed, init, held, floor)
  magnitudes <- fit_magnitudes(fit)
  if (identical(completeness, "estimate")) {
    fit$magnitudes <- magnitudes <- replace(magnitudes, "b", events$completeness$b)
  }
  fit$branching_ratio <- space_branching_ratio(coef(fit), magnitudes, events)
  finish_fit(fit, "fit_space_etas", arguments)
}

check_bandwidth <- function(bandwidth, background) {
  if (!inherits(background, "space_etas_fit")) {
    check_choice(background, c("smooth", "uniform"))
  }
  if (is.null(bandwidth)) {
    return(NULL)
  }
  if (!identical(background, "smooth")) {
    stop_aftershock(
      "argument", "{.arg bandwidth} needs {.code background = \"smooth\"}."
    )
  }
  check_number(bandwidth, 0, 1e30, open = TRUE)
}

space_branching_ratio <- function(theta, magnitudes, events) {
  if ("tau" %in% names(theta)) {
    area <- .Call(
      C_space_areas, 0, list(from = 0, weight = 1, end = 50 * theta[["tau"]]),
      space_shape(theta), space_engine()
    )[1]
    # A plain kernel of unit area carries the tapered one's.
    theta[c("K", "c", "p")] <- c(theta[["K"]] * area, 1, 2)
  }
  branching_ratio(theta, magnitudes, magnitude_offset(magnitudes, events))
}

# nolint start: object_name_linter. S3 methods.

#' @export
describe_fit.space_etas_fit <- function(fit) {
  about <- NextMethod()
  space <- fit$events$space
  n_history <- length(fit$events$time) - fit$nobs
  n_outside <- length(space$outside$time)
  triggers <- c(
    if (n_history > 0) format_count(n_history, "earlier event"),
    if (n_outside > 0) paste(format_count(n_outside, "event"), "outside it")
  )
  about$data <- c(
    about$data, describe_region(space$region),
    if (length(triggers) > 0) {
      paste("Also triggering:", paste(triggers, collapse = ", and "))
    },
    describe_background(space$background, space$region)
  )
  # Under a taper, p <= 1 is no cause of an infinite ratio.
  shown <- fit
  if ("tau" %in% names(coef(fit))) shown$coefficients[["p"]] <- 2
  about$results <- c(
    paste0(
      format_percent(round(fit$n_background / fit$nobs, 2)),
      " of the events are background",
      if (!space$region$planar) "; D is in square km"
    ),
    if (space$background$kind != "uniform") {
      "The standard errors take the background's shape as known"
    },
    describe_branching(shown, fit_magnitudes(fit))
  )
  about$settings$branching_ratio <- fit$branching_ratio
  about
}

# nolint end
