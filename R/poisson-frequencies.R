# Frequency tables of whole numbers, such as events per interval or events per
# cluster, with their chi-square test and their plot.

# The distinct `value`s of `x`, ascending, and the `count` of each.
tally <- function(x, weights = NULL) {
  value <- sort(unique(x))
  row <- match(x, value)
  count <- if (is.null(weights)) tabulate(row) else c(rowsum(weights, row))
  data.frame(value = value[count > 0], count = count[count > 0])
}

# A bootstrap replicate of a tally. Only the parametric `type` evaluates
# `simulated`.
redraw_table <- function(table, type, simulated) {
  if (type == "parametric") {
    return(tally(simulated))
  }
  drawn <- stats::rmultinom(1, round(sum(table$count)), table$count)
  tally(table$value, as.double(drawn))
}

check_whole_numbers <- function(x, min, arg = rlang::caller_arg(x)) {
  values <- check_numeric(x, arg)
  bad <- which(!is.finite(values) | values < min | values != round(values))
  if (length(bad) > 0) {
    stop_aftershock(
      "argument",
      "{.arg {arg}} must be whole numbers of {min} or more, but row {bad[1]}
       has {values[bad[1]]}."
    )
  }
  values
}

# Pools neighbouring values into bins, each with an expected frequency of at
# least five. `chance` has the probabilities of `values`, which are consecutive
# whole numbers. The last bin takes all that lies beyond them.
pool_classes <- function(table, values, chance) {
  n <- sum(table$count)
  below <- n * cumsum(chance)
  last <- integer()
  pooled <- 0
  repeat {
    row <- findInterval(pooled + 5, below, left.open = TRUE) + 1
    if (row > length(below) || n - below[row] < 5) break
    last <- c(last, row)
    pooled <- below[row]
  }
  from <- c(values[1], values[last] + 1)
  seen <- c(0, cumsum(table$count))[findInterval(values[last], table$value) + 1]
  data.frame(
    from = from, to = c(values[last], Inf), observed = diff(c(0, seen, n)),
    expected = diff(c(0, below[last], n))
  )
}

# Pearson's test. Its p-value is NA if no degree of freedom is left.
pooled_chi_square <- function(classes, n_fitted, subject, data_name) {
  statistic <- sum((classes$observed - classes$expected)^2 / classes$expected)
  df <- max(nrow(classes) - 1 - n_fitted, 0)
  new_htest(
    paste(subject, "(chi-square)"), c(`X-squared` = statistic),
    if (df > 0) stats::pchisq(statistic, df, lower.tail = FALSE) else NA_real_,
    data_name,
    parameter = c(df = df), classes = classes
  )
}

describe_chi_square <- function(test) {
  if (!is.na(test$p.value)) {
    sprintf(
      "Goodness of fit: chi-square %.1f on %d df, %s", test$statistic,
      test$parameter, describe_p_value(test$p.value)
    )
  }
}

class_residuals <- function(classes, type) {
  difference <- classes$observed - classes$expected
  names(difference) <- paste0(classes$from, ifelse(
    classes$to == Inf, "+",
    ifelse(classes$to > classes$from, paste0("-", classes$to), "")
  ))
  switch(check_choice(type, c("pearson", "response")),
    pearson = difference / sqrt(classes$expected),
    response = difference
  )
}

# Twice the smaller tail of a continuous law.
two_sided <- function(cdf, q, ...) {
  min(1, 2 * cdf(q, ...), 2 * cdf(q, ..., lower.tail = FALSE))
}

bar_colour <- "#BBBBBB"

fill_bars <- function(left, right, height, ...) {
  fill <- list(...)[["col"]] %||% bar_colour
  draw_rects(left, 0, right, height, col = fill, border = fill)
  draw_rects(left, 0, right, height, border = "white", lwd = 0.5)
  legend_key(fill, lty = 1, lwd = 8)
}

# Bars of `data$observed` between `from` and `to`, under `data$expected`. The
# top of the plot is left free for the legend.
draw_histogram <- function(data, labels, model, ...) {
  top <- max(data$observed, data$expected)
  open_plot(
    c(list(xlim = range(data$from, data$to), ylim = c(0, 1.25 * top)), labels),
    ...
  )
  seen <- data[data$observed > 0, ]
  keys <- list(fill_bars(seen$from, seen$to, seen$observed, ...), model_key())
  draw_model((data$from + data$to) / 2, data$expected)
  draw_legend("topright", stats::setNames(keys, c("Observed", model)))
}

# The data of Savage's fig. 4-1. `chance` gives the probabilities of 0 to the
# count that it is given. A far tail is gathered in the last bar.
count_histogram <- function(table, chance) {
  n <- sum(table$count)
  usual <- table$value[which(cumsum(table$count) >= 0.98 * n)[1]]
  top <- min(max(table$value) + 1, 2 * usual + 10)
  expected <- n * chance(top)
  data <- data.frame(
    from = 0:top - 0.5, to = 0:top + 0.5,
    observed = tabulate(rep(pmin(table$value, top), table$count) + 1, top + 1),
    expected = c(expected[-(top + 1)], max(n - sum(expected[-(top + 1)]), 0))
  )
  busy <- data$observed > 0 | data$expected > 0.01
  data[max(which(busy)[1] - 1, 1):(top + 1), ]
}

draw_count_histogram <- function(data, unit, title, model, ...) {
  pooled <- if (data$observed[nrow(data)] > 0) " (last bar: or more)"
  draw_histogram(data, list(
    xlab = paste0("Events in ", unit, pooled), ylab = "Number of intervals",
    main = title
  ), model, ...)
}
