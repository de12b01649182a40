# Operations on the rows of tables. A table here is a list of columns of equal
# length.

# For each row, the position of the first row that equals it. Missing values
# equal each other.
first_equal_row <- function(columns) {
  codes <- lapply(unname(columns), function(x) match(unclass(x), unclass(x)))
  # The sort is stable, so each run of equal rows opens with the first of them.
  rows <- do.call(order, c(codes, method = "radix"))
  opens <- Reduce(`|`, lapply(codes, function(x) diff(c(0L, x[rows])) != 0))
  replace(rows, rows, rows[opens][cumsum(opens)])
}

is_repeated_row <- function(columns) {
  first <- first_equal_row(columns)
  first != seq_along(first)
}

# One table below another, by the names of their columns. A column that a table
# lacks is missing in its rows.
stack_tables <- function(tables) {
  tables <- lapply(unname(Filter(length, tables)), as.list)
  heights <- vapply(tables, function(table) NROW(table[[1]]), 0)
  names <- unique(unlist(lapply(tables, names)))
  columns <- lapply(names, function(name) {
    stack_column(lapply(tables, `[[`, name), heights)
  })
  stats::setNames(columns, names)
}

stack_column <- function(pieces, heights) {
  blank <- vapply(pieces, function(x) {
    is.null(x) || (is.logical(x) && all(is.na(x)))
  }, NA)
  # Pieces of different classes, such as dates and words, can all be text.
  if (length(unique(lapply(pieces[!blank], oldClass))) > 1) {
    pieces <- lapply(pieces, function(x) {
      if (is.numeric(x) || !is.object(x)) unclass(x) else as.character(x)
    })
  }
  model <- c(pieces[!blank], NA)[1]
  pieces[blank] <- lapply(heights[blank], function(n) {
    take_rows(model, rep(NA_integer_, n))[[1]]
  })
  do.call(if (length(dim(model[[1]])) == 2) rbind else c, pieces)
}
