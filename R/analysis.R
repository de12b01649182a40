#' Analyse an aftershock sequence in one call
#'
#' Runs the procedure of Ranalli (1969) with today's methods, and says in plain
#' words which laws hold. `print()` gives a one-screen summary and `plot()` a
#' one-page figure. A step that the data can't support is skipped, with its
#' reason.
#'
#' 1. **Sequence**: [select_sequence()], ending no later than the catalogue.
#' 2. **Extent**: the lengths that hold 95% of the epicentres along their two
#'    principal axes, and the range that holds 90% of the depths.
#' 3. **Completeness**: the larger of the `"maxc"` and `"mbs"` estimates of
#'    [estimate_mc()]. The fits start when the Californian threshold of
#'    [fit_omori()] has fallen to it, at \eqn{10^{(M_m - 4.5 - m_c) /
#'    0.75}}{10^((Mm - 4.5 - mc) / 0.75)} days; `mc` is raised if that keeps
#'    more events.
#' 4. **Magnitudes**: [fit_gr()], with a Kolmogorov-Smirnov test of its law.
#' 5. **Stability**: [magnitude_stability()].
#' 6. **Decay**: [fit_omori()], with a background if that lowers AIC, and
#'    [residual_tests()] calibrated by simulation.
#' 7. **Rivals**: [compare_models()] on the other decay laws and [fit_etas()].
#' 8. **Forecast**: [forecast()][forecast.quake_time_fit()] from the Omori fit.
#'
#' A law "holds" when no test rejects it at the 5% level, shared among its
#' tests. With few events that is weak support, and with thousands, slight
#' departures are enough to reject it.
#'
#' @param x A catalogue, a data frame that [as_catalog()] understands, or files
#'   for [read_catalog()]. For `print()` and `plot()`, the analysis.
#' @inheritParams select_sequence
#' @param mc A number: the smallest magnitude to use. By default, as above.
#' @param start,end The window of the fits, each a number of days since the main
#'   shock or a date. By default, as above.
#' @param report A string: the path of a self-contained HTML report to write.
#' @param title A string: the report's heading.
#' @param nsim A whole number of simulations for the residual tests.
#' @param seed A number for [set.seed()], or `NULL`.
#' @param ... Not used.
#' @returns A list of class `sequence_analysis`. `findings` is a data frame of
#'   each `topic`, its `finding` in words, and whether it was `skipped`. The
#'   results themselves are `sequence`, `extent`, `completeness`, `gr`,
#'   `stability`, `omori`, `residuals`, `etas`, `comparison` and `forecast`;
#'   each is `NULL` if it was skipped. The fits count days from the main shock.
#' @inherit fit_omori_counts references
#' @examples
#' analysis <- analyse_sequence(miyagi2003, seed = 1)
#' analysis
#' plot(analysis)
#' analysis$comparison
#' @export
analyse_sequence <- function(x, mc = NULL, start = NULL, end = NULL,
                             mainshock = NULL, radius = NULL, report = NULL,
                             title = NULL, nsim = 99, seed = NULL) {
  check_given(x)
  if (!is.null(mc)) check_number(mc)
  if (!is.null(report)) check_string(report)
  if (!is.null(title)) check_string(title)
  nsim <- check_count(nsim, 0)
  is_file <- is.character(x) || inherits(x, "connection")
  catalog <- if (is_file) read_catalog(x) else as_catalog(x)
  found <- find_sequence(catalog, mainshock, radius, start, end)
  analysis <- with_seed(seed, run_steps(found, list(mc = mc, nsim = nsim)))
  analysis$title <- title %||% describe_mainshock(analysis)
  if (!is.null(report)) {
    replace_file(report_html(analysis), report)
  }
  analysis
}

# The `sequence` as the catalogue has it, and in `days` since the main shock.
find_sequence <- function(catalog, mainshock, radius, start, end) {
  row <- listed_mainshock(catalog, mainshock)
  size <- catalog[["magnitude"]][row]
  clock <- new_clock(catalog[["time"]][row], "main shock", size)
  reach <- if (!is.na(size)) default_reach(size, c(radius = TRUE, end = TRUE))
  placed <- isTRUE(
    is.finite(catalog[["longitude"]][row] + catalog[["latitude"]][row])
  )
  radius <- radius %||% (if (placed) reach$radius) %||% Inf
  last <- days_on(clock, catalog[["time"]][nrow(catalog)])
  end <- if (is.null(end)) min(reach$end, last) else check_day(end, clock)
  if (!is.null(start)) {
    start <- check_window(check_day(start, clock), end)$start
  }
  sequence <- quietly(
    select_sequence(catalog, catalog[row, ], radius, end = max(end, 1e-9))
  )
  days <- sequence
  if (has_dates(days)) {
    days$time <- days_on(clock, days$time)
  }
  list(
    sequence = sequence, days = days, clock = clock, radius = radius,
    start = start, end = end
  )
}

# Each step takes the analysis so far. It gives results to add, with a
# `finding`.
run_steps <- function(analysis, settings) {
  steps <- list(
    Sequence = sequence_step, Extent = extent_step,
    Completeness = completeness_step, Magnitudes = magnitude_step,
    Stability = stability_step, Decay = decay_step, Rivals = rivals_step,
    Forecast = forecast_step
  )
  findings <- data.frame(topic = names(steps), finding = "", skipped = FALSE)
  for (i in seq_along(steps)) {
    result <- tryCatch(
      quietly(steps[[i]](analysis, settings)),
      aftershock_error = function(error) list(reason = cause_of(error))
    )
    findings$skipped[i] <- !is.null(result[["reason"]])
    findings$finding[i] <- result[["reason"]] %||% result[["finding"]]
    result[c("reason", "finding")] <- NULL
    analysis[names(result)] <- result
  }
  structure(c(list(findings = findings), analysis), class = "sequence_analysis")
}

finding_text <- function(findings) {
  paste0(ifelse(findings$skipped, "Skipped. ", ""), findings$finding)
}

describe_mainshock <- function(analysis) {
  sub("^Day 0 is ", "Aftershocks of ", describe_clock(analysis$clock))
}

#' @rdname analyse_sequence
#' @export
print.sequence_analysis <- function(x, ...) {
  cat_lines(c(encodeString(x$title), ""))
  writeLines(formatDL(
    x$findings$topic, finding_text(x$findings), "table",
    width = getOption("width"), indent = 15
  ))
  invisible(x)
}

#' @rdname analyse_sequence
#' @export
plot.sequence_analysis <- function(x, ...) {
  panels <- analysis_panels(x)
  draw_panels(panels, function(draw) draw())
  invisible(x)
}

# Functions that each draw one panel, for the steps that were not skipped.
analysis_panels <- function(x) {
  sequence <- x$sequence
  shown <- names(Filter(length, catalog_plot_data(sequence)))
  first <- if ("magnitude" %in% shown) "magnitude" else "cumulative"
  best <- x[["etas"]] %||% x[["omori"]]
  c(
    if ("map" %in% shown) function() plot(sequence, "map"),
    list(function() plot(x$days, first)),
    if (!is.null(x[["gr"]])) function() plot(x$gr),
    if (!is.null(x[["stability"]])) function() plot(x$stability),
    if (!is.null(x[["omori"]])) function() plot(x$omori),
    if (!is.null(best)) function() plot(best, "transformed")
  )
}
