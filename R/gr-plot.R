# Plots of the frequency-magnitude distribution and its fitted law.

#' @rdname gr_fit
#' @export
plot.gr_fit <- function(x, band = "confidence", ...) {
  shown <- gr_plot_data(x, check_choice(band, c("confidence", "ranalli")))
  model <- shown$model
  keys <- list(model_key(), band_key())
  names(keys) <- c(
    sprintf("Fit: b = %.2f", coef(x)[["b"]]),
    if (band == "ranalli") "Ranalli's band" else "95% confidence band"
  )
  amplitude <- isTRUE(x$data$amplitude)
  draw_frequencies(
    shown$counts, x$mc,
    function() {
      draw_band(shown$band$magnitude, shown$band$lower, shown$band$upper)
      draw_model(model$magnitude, model$cumulative)
      draw_model(model$magnitude, model$count, lty = 2)
    },
    keys, frequency_title(x), ...,
    x_label = if (amplitude) "log10 of amplitude" else "Magnitude"
  )
  invisible(x)
}

frequency_title <- function(fit) {
  law <- sub(":.*", "", gr_title(fit))
  if (isTRUE(fit$data$amplitude)) law else paste("Frequency-magnitude:", law)
}

# The observed `counts`, the fitted `model` and the `band`. Ranalli's band is on
# recorded counts; otherwise they are scaled up to a complete catalogue's.
gr_plot_data <- function(fit, band = "confidence") {
  counts <- frequency_table(fit$data)
  magnitude <- counts$magnitude[counts$fitted]
  recorded <- recorded_in_class(fit, magnitude)
  if (band == "ranalli") {
    model <- list(cumulative = gr_recorded(fit, magnitude), count = recorded)
    limits <- gr_band(fit)
  } else {
    curve <- function(theta) gr_expected(fit, theta, magnitude)
    limits <- cbind(magnitude, gr_curve_band(fit, curve, 0.95))
    model <- list(
      cumulative = limits$fit,
      count = gr_counts(fit, coef(fit), magnitude, "incremental")
    )
    scale <- ifelse(recorded > 0, model$count / recorded, 1)
    counts$count[counts$fitted] <- counts$count[counts$fitted] * scale
  }
  # A truncated law leaves larger events out of its cumulative count.
  left_out <- !counts$fitted & counts$magnitude > fit$mc &
    is.finite(law_limit(fit))
  counts$cumulative <- sum_from_top(counts$count * !left_out)
  list(
    counts = counts, model = data.frame(magnitude, model),
    band = limits[c("magnitude", "lower", "upper")]
  )
}

# `underlay` draws a model beneath the points, and `keys` explain it.
draw_frequencies <- function(table, mc, underlay, keys, title, ...,
                             x_label = "Magnitude") {
  seen <- table[table$count > 0, ]
  open_plot(list(
    xlim = range(table$magnitude, mc, na.rm = TRUE),
    ylim = c(min(seen$count, 1) / 2, 2 * sum(seen$count)), log = "y",
    xlab = x_label, ylab = "Number of events", main = title
  ), ...)
  underlay()
  draw_rules(v = mc, col = plot_colours[["guide"]], lty = 3, lwd = 2)
  style <- data_style(...)
  within_class <- list(col = plot_colours[["second"]], pch = 2, cex = style$cex)
  draw_points(seen$magnitude, seen$count, within_class)
  counted <- seen[seen$cumulative > 0, ]
  draw_points(counted$magnitude, counted$cumulative, style)
  marker <- list(legend_key(plot_colours[["guide"]], lty = 3, lwd = 2))
  names(marker) <- paste("Mc =", format_magnitude(mc))
  draw_legend("topright", c(
    list(
      Cumulative = legend_key(style$col, style$pch),
      `Per magnitude bin` = legend_key(within_class$col, within_class$pch)
    ),
    keys, if (!is.na(mc)) marker
  ))
}
