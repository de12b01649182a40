# The fitted rate of a time model over its whole window.

intensity_plot_data <- function(fit) {
  events <- fit$events
  span <- events$end - events$start
  # The rate peaks just after each event, which a regular grid would miss.
  time <- counted_times(events)
  size <- events[["magnitude"]][counted_rows(events)] %||% seq_along(time)
  peaks <- time[utils::head(order(-size), 5000)]
  grid <- events$start + span * seq_len(2000) / 2000
  time <- sort(c(grid, peaks, pmin(peaks + 1e-9 * span, events$end)))
  rate <- complete_law(fit)$curve(coef(fit), events, time)$rate
  list(
    model = data.frame(time = time, fit = rate)[is.finite(log(rate)), ],
    xlab = days_label(events$clock),
    title = paste0(model_name(fit), ", conditional intensity")
  )
}

draw_intensity <- function(data, ...) {
  model <- data$model
  open_plot(list(
    xlim = range(model$time), ylim = range(model$fit), log = "y",
    xlab = data$xlab, ylab = "Events per day", main = data$title
  ), ...)
  colour <- list(...)[["col"]] %||% plot_colours[["model"]]
  graphics::lines(model$time, model$fit, col = colour)
}
