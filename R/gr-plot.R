# Frequency-magnitude plots.

#' @rdname gr_fit
#' @export
plot.gr_fit <- function(x, ...) {
  table <- frequency_table(x)
  model <- predict(x, interval = "confidence")
  # A truncated law leaves larger events out of its cumulative count.
  above <- !table$fitted & table$magnitude > x$mc
  table$cumulative <- rev(cumsum(rev(table$count * !above)))
  keys <- list(band_key(), model_key())
  names(keys) <- c("95% band", sprintf("Fit: b = %.2f", coef(x)[["b"]]))
  draw_frequencies(table, x$mc, function() {
    draw_band(model$magnitude, model$lower, model$upper)
    draw_model(model$magnitude, model$fit)
    draw_model(model$magnitude, predict(x, type = "incremental"), lty = 2)
  }, rev(keys), "Gutenberg-Richter law", ...)
  invisible(x)
}

#' @rdname estimate_mc
#' @export
plot.mc_estimate <- function(x, ...) {
  table <- x$counts
  table$cumulative <- rev(cumsum(rev(table$count)))
  draw_frequencies(
    table, x$mc, function() NULL, list(), "Magnitude of completeness", ...
  )
  invisible(x)
}

# `underlay` draws a model beneath the points, and `keys` explain it.
draw_frequencies <- function(table, mc, underlay, keys, title, ...) {
  seen <- table[table$count > 0, ]
  open_plot(list(
    xlim = range(table$magnitude, mc),
    ylim = c(min(seen$count, 1) / 2, 2 * sum(seen$count)), log = "y",
    xlab = "Magnitude", ylab = "Number of events", main = title
  ), ...)
  underlay()
  graphics::abline(v = mc, col = plot_colours[["guide"]], lty = 3, lwd = 2)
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
      `Per class` = legend_key(within_class$col, within_class$pch)
    ),
    keys, marker
  ))
}
