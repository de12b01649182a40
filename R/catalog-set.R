# A set of catalogues is one catalogue whose column `sim` or `catalog_id` tells
# its members apart. A simulated set has the attribute `set`: its `size`, empty
# members included, and the `start` and `end` of its window.

new_catalog_set <- function(catalog, size, window) {
  attr(catalog, "set") <- c(list(size = size), window[c("start", "end")])
  catalog
}

# The name of the column that tells members apart, or NULL.
member_column <- function(x) {
  if (is.data.frame(x)) {
    Find(function(name) name %in% names(x), c("sim", "catalog_id"))
  }
}

# A subset of whole members is a smaller set. Any other subset only thins them.
subset_of_set <- function(part, x) {
  set <- attr(x, "set")
  if (!is.null(set) && is.data.frame(part)) {
    kept <- unique(part[["sim"]])
    whole <- nrow(part) < nrow(x) && nrow(part) > 0 &&
      sum(x[["sim"]] %in% kept) == nrow(part)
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
    n_empty <- set$size - length(unique(x[["sim"]]))
    paste0(
      "A set of ", format_count(set$size, "simulation"), " of ",
      format_window(set),
      if (n_empty > 0) paste0("; ", n_empty, " without events")
    )
  }
}

# NULL unless `x` holds several members. An id that never repeats names events.
several_members <- function(x) {
  column <- member_column(x)
  member <- if (!is.null(column)) x[[column]]
  n <- length(unique(member[!is.na(member)]))
  if (n > 1 && (n < length(member) || !is.null(attr(x, "set")))) {
    paste0(
      "`x` holds ", format_whole(n), " catalogues, told apart by `", column, "`"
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
