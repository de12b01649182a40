# A set of catalogues is one catalogue whose column `sim` or `catalog_id`
# identifies its members. It has the attribute `set`: its `size`, empty members
# included, and if it was simulated, the `start` and `end` of its window.

new_catalog_set <- function(catalog, size, window = NULL) {
  attr(catalog, "set") <- c(list(size = size), window[c("start", "end")])
  catalog
}

# The name of the column that tells members apart, or NULL.
member_column <- function(x) {
  if (is.data.frame(x)) {
    columns <- names(x)
    if (any(columns == "sim", na.rm = TRUE)) {
      "sim"
    } else if (any(columns == "catalog_id", na.rm = TRUE)) {
      "catalog_id"
    }
  }
}

# A subset that keeps whole members is a smaller set. Any other subset has the
# same number of members, with fewer events in each.
subset_of_set <- function(part, x) {
  set <- attr(x, "set")
  if (!is.null(set) && is.data.frame(part)) {
    column <- member_column(x) %||% "sim"
    kept <- unique(part[[column]])
    whole <- nrow(part) < nrow(x) && nrow(part) > 0 &&
      sum(x[[column]] %in% kept) == nrow(part)
    if (whole) {
      set$size <- length(kept)
    }
    attr(part, "set") <- if (!is.null(kept)) set
  }
  part
}

describe_set <- function(x) {
  set <- attr(x, "set")
  if (isTRUE(set$size > 1)) {
    n_empty <- set$size - length(unique(x[[member_column(x) %||% "sim"]]))
    paste0(
      "A set of ", if (is.null(set[["start"]])) {
        format_count(set$size, "catalogue")
      } else {
        paste(format_count(set$size, "simulation"), "of", format_span(set))
      },
      if (n_empty > 0) paste0("; ", format_whole(n_empty), " without events")
    )
  }
}

# The values of `column` for every member, empty ones included. CSEP counts
# catalogues from 0, and simulate() from 1.
set_members <- function(x, column = member_column(x)) {
  members <- unique(x[[column]])
  size <- if (identical(column, member_column(x))) attr(x, "set")$size
  all <- if (!is.null(size)) seq_len(size) - (column == "catalog_id")
  if (!is.null(all) && all(members %in% all)) all else members
}

# NULL unless `x` contains several members. An id that never repeats identifies
# events, not catalogues.
several_members <- function(x) {
  column <- member_column(x)
  member <- if (!is.null(column)) x[[column]]
  # One catalogue is the usual case, and this is far quicker than unique().
  if (is.null(member) ||
    (is.numeric(member) && isTRUE(all(member == member[1])))) {
    return(NULL)
  }
  n <- length(unique(member[!is.na(member)]))
  if (n > 1 && (n < length(member) || !is.null(attr(x, "set")))) {
    paste0(
      "`x` contains ", format_whole(n), " catalogues, told apart by `",
      column, "`"
    )
  }
}

check_one_catalog <- function(x) {
  cause <- several_members(x)
  if (!is.null(cause)) {
    stop_aftershock("set", c(
      "{cause}.",
      i = "Choose one, or fit each with {.fn fit_many}. To pool them on
           purpose, remove that column."
    ))
  }
}

# A named list of data sets, from a list or from a data frame with a column
# `by`.
split_sequences <- function(x, by) {
  check_given(x)
  if (is.data.frame(x)) {
    group <- x[[check_choice(by, names(x))]]
    x <- split(x, factor(group, set_members(x, by), exclude = NULL))
  }
  if (!rlang::is_bare_list(x) || length(x) == 0) {
    stop_argument("x", "a list of data sets, or a data frame", x)
  }
  given <- rlang::names2(x)
  stats::setNames(x, ifelse(given == "", seq_along(x), given))
}
