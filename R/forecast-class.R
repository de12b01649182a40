# The class `quake_forecast`: a table, with an attribute `about` that holds
#   cells     the table as it was made, and the `source` of each row
#   outcomes  the law of each row's count; see forecast-outcomes.R
#   sources   for each forecast that went into it: its `level`, `clock`, `basis`
#             and `notes`
# Rows find their outcomes by their values, so a forecast can be subset,
# reordered and bound to others.

forecast_columns <- c(
  "from", "to", "magnitude", "expected", "probability", "lower", "upper"
)

new_forecast <- function(windows, magnitude, outcomes, source) {
  table <- forecast_cells(windows, magnitude)
  column <- function(f, ...) unname(vapply(outcomes, f, 0, ...))
  table$expected <- column(`[[`, "expected")
  table$probability <- pmin(column(`[[`, "probability"), 1)
  table$lower <- column(outcome_quantile, (1 - source$level) / 2)
  table$upper <- column(outcome_quantile, (1 + source$level) / 2)
  source$notes <- c(source[["notes"]], attr(outcomes, "notes"))
  warn_notes(source$notes)
  as_forecast(table, list(
    cells = cbind(table, source = 1), outcomes = c(outcomes),
    sources = list(source)
  ))
}

as_forecast <- function(table, about) {
  structure(table, class = c("quake_forecast", "data.frame"), about = about)
}

# For each row of `x`, its position in `about`, or NA if it has none.
cell_rows <- function(x) {
  cells <- attr(x, "about")[["cells"]]
  if (is.null(cells) || !all(forecast_columns %in% names(x))) {
    return(NA_integer_)
  }
  values <- lapply(forecast_columns, function(name) c(cells[[name]], x[[name]]))
  ranks <- data.table::frankv(values, ties.method = "dense")
  known <- seq_len(nrow(cells))
  match(ranks[-known], ranks[known])
}

is_whole_forecast <- function(x) {
  is.data.frame(x) && nrow(x) > 0 && !anyNA(cell_rows(x))
}

check_forecast <- function(x, arg = rlang::caller_arg(x)) {
  check_given(x, arg)
  if (!is_whole_forecast(x)) {
    stop_argument(arg, "the result of forecast(), or rows of it", x)
  }
}

forecast_outcomes <- function(x) {
  attr(x, "about")$outcomes[cell_rows(x)]
}

# A list with the `rows` that each source gave, and that `source`.
forecast_parts <- function(x) {
  about <- attr(x, "about")
  source <- about$cells$source[cell_rows(x)]
  lapply(unique(source), function(k) {
    list(rows = which(source == k), source = about$sources[[k]])
  })
}

#' @export
rbind.quake_forecast <- function(...) {
  parts <- list(...)
  tables <- lapply(parts, function(x) {
    if (is.data.frame(x)) structure(as.data.frame(x), about = NULL) else x
  })
  table <- do.call(rbind.data.frame, tables)
  about <- lapply(Filter(is_whole_forecast, unname(parts)), attr, "about")
  part_of_each <- function(name) lapply(about, `[[`, name)
  earlier <- cumsum(c(0, lengths(part_of_each("sources"))))
  cells <- Map(function(cells, n) {
    replace(cells, "source", cells$source + n)
  }, part_of_each("cells"), earlier[seq_along(about)])
  as_forecast(table, list(
    cells = do.call(rbind, cells),
    outcomes = do.call(c, part_of_each("outcomes")),
    sources = do.call(c, part_of_each("sources"))
  ))
}
