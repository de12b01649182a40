# The print and plot of find_quiescence().

#' @export
print.quiescence <- function(x, ...) {
  subject <- switch(x$alternative,
    less = "Quiescence",
    greater = "Activation",
    two.sided = "Change of rate"
  )
  until <- if (is.na(x$recovery)) {
    "the end"
  } else {
    paste("day", format_days(x$recovery))
  }
  cat_lines(c(
    paste0(subject, ", relative to the fit: ", shown_title(x$data.name)),
    paste0(
      if (x$n_searched > 0) "Most anomalous period" else "Given period",
      ": from day ", format_days(x$onset), " to ", until
    ),
    paste0(
      format_count(x$observed, "event"), " against ",
      format_number(x$expected, 3),
      " expected, a ratio of ", format_number(x$estimate, 2)
    ), ""
  ))
  cat_table(list(
    df = format(x$aic$df), logLik = sprintf("%.2f", x$aic$logLik),
    AIC = sprintf("%.2f", x$aic$AIC)
  ), x$aic$model)
  cat_lines(c("", describe_significance(x)))
  invisible(x)
}

describe_significance <- function(x) {
  if (is.na(x$p.value)) {
    return("No p-value: a search always finds something. Give `nsim`.")
  }
  paste0(
    "p-value ", format.pval(x$p.value, 2, eps = 1e-4),
    if (x$n_used > 0) {
      paste(", from", format_count(x$n_used, "simulation"), "without a change")
    },
    if (x$n_searched > 0) ". It allows for the search, which AIC does not."
  )
}

#' @rdname find_quiescence
#' @export
plot.quiescence <- function(x, which = c("cumulative", "transformed"), ...) {
  check_choice(which, c("cumulative", "transformed"), several = TRUE)
  draw_panels(which, function(panel) {
    draw_counts(quiescence_plot_data(x, panel == "transformed"), ...)
  })
  invisible(x)
}

quiescence_plot_data <- function(x, transformed) {
  first <- x$fit
  first$coefficients <- x$coefficients[names(coef(first))]
  data <- count_plot_data(first, transformed)
  data$model <- data$model[c("time", "fit")]
  data$marks <- stats::na.omit(c(x$onset, x$recovery))
  if (transformed) {
    data$marks <- transformed_time(first, c(data$marks))
  }
  data$expected <- "First period's model"
  data
}
