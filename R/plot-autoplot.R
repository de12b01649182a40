# autoplot() of the results whose ggplot is redrawn from their plot(). A new
# class needs only a line here.

autoplot_panel <- function(object, which = NULL, ...) {
  if (!is.null(which)) check_string(which)
  gg_redraw(record_panels(object, which, FALSE, ...))
}

autoplot_facets <- function(object, which = NULL, ...) {
  gg_redraw(record_panels(object, which, TRUE, ...))
}

# A result with a single panel has no argument `which`.
record_panels <- function(object, panels, all_panels, ...) {
  if (is.null(panels)) {
    return(record_plot(plot(object, ...), all_panels))
  }
  methods <- lapply(class(object), utils::getS3method, f = "plot", TRUE)
  if (!"which" %in% names(formals(Find(is.function, methods)))) {
    stop_aftershock(
      "argument", "This result has one panel, so leave {.arg which} out."
    )
  }
  record_plot(plot(object, which = panels, ...), all_panels)
}

gg_pairs <- function(draws) {
  labels <- factor(colnames(draws), colnames(draws))
  pairs <- utils::combn(ncol(draws), 2)
  data <- data.frame(
    x = c(draws[, pairs[1, ]]), y = c(draws[, pairs[2, ]]),
    column = rep(labels[pairs[1, ]], each = nrow(draws)),
    row = rep(labels[pairs[2, ]], each = nrow(draws))
  )
  gg_plot(
    NULL, NULL, "Draws from the posterior",
    gg_points(
      data, "x", "y",
      colour = plot_colours[["second"]], alpha = 0.4, size = 0.5
    ),
    ggplot2::facet_grid(row ~ column, scales = "free")
  )
}

# nolint start: object_name_linter, object_length_linter. The generic is
# ggplot2's.

#' @exportS3Method ggplot2::autoplot
autoplot.quake_posterior <- function(object, which = NULL, parm = NULL, ...) {
  if (!identical(which, "pairs")) {
    return(autoplot_facets(object, which, parm = parm, ...))
  }
  check_no_dots(...)
  gg_pairs(pairs_plot_data(posterior_plot_data(object, parm)))
}

#' @exportS3Method ggplot2::autoplot
autoplot.quake_bootstrap <- autoplot_facets

#' @exportS3Method ggplot2::autoplot
autoplot.mc_variation <- autoplot_facets

#' @exportS3Method ggplot2::autoplot
autoplot.b_map <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.b_pairs <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.beta_law_fit <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.cluster_summary <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.energy_release <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.event_intervals <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.event_spectrum <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.magnitude_stability <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.forecast_grid <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.region_backtest <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.space_etas_fit <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.mainshock_model <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.mean_excess <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.model_comparison <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.poisson_fit <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.poisson_tests <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.quake_backtest <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.quiescence <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.sample_hazard <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.sample_quantiles <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.sequence_analysis <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.trigger_fit <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.variance_time <- autoplot_panel

#' @exportS3Method ggplot2::autoplot
autoplot.zeta_fit <- autoplot_panel

# nolint end
