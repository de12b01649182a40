#' Count aftershocks in logarithmic bins of time
#'
#' Groups events between the edges \eqn{t_i = start \times 10^{i/k}}{t_i = start
#' 10^(i/k)}, with \eqn{k} bins per decade (factor of ten). Ranalli (1969) uses
#' ten bins per decade from day 1 to 100, or five where a bin would be empty.
#' Each bin is (`from`, `to`], and the last stops at `end`.
#'
#' @inheritParams fit_omori
#' @param start,end The window, each a number of days since the main shock or a
#'   date. `start` must be after day 0; `end` is by default the last event.
#' @param per_decade A positive number: the number of bins for each factor of
#'   ten in time.
#' @returns A data frame for [fit_omori_counts()]: `from`, `to`, their midpoint
#'   `time`, the `count`, and the `rate` in events per day.
#' @inherit fit_omori_counts references
#' @examples
#' log_bins(miyagi2003, mc = 3, start = 0.1, per_decade = 3)
#' @export
log_bins <- function(x, mc = NULL, start = 1, end = NULL, per_decade = 10,
                     mainshock = NULL) {
  mc <- plain_mc(mc)
  x <- as_catalog(x)
  per_decade <- check_number(per_decade, 0, 1000, open = TRUE)
  events <- select_events(x, mainshock_clock(x, mainshock), mc, start, end)
  warn_notes(events$notes)
  start <- check_number(events$start, 0, open = TRUE, arg = "start")
  n <- max(ceiling(per_decade * log10(events$end / start) - 1e-9), 1)
  edges <- c(start * 10^((seq_len(n) - 1) / per_decade), events$end)
  new_bins(edges[-(n + 1)], edges[-1], diff(findInterval(edges, events$time)))
}

new_bins <- function(from, to, count) {
  data.frame(
    from, to,
    time = (from + to) / 2, count = as.double(count), rate = count / (to - from)
  )
}

# A table of bins, or daily counts of which the first day opens at `start`.
as_bins <- function(x, start) {
  check_given(x)
  if (is.numeric(x) && length(dim(x)) <= 1) {
    days <- check_number(start %||% 0, 0, arg = "start") + seq_along(x)
    x <- data.frame(from = days - 1, to = days, count = as.vector(x))
  } else if (!is.null(start)) {
    stop_aftershock("argument", "{.arg start} is only for daily counts.")
  }
  if (!is.data.frame(x) || !all(c("from", "to", "count") %in% names(x))) {
    wanted <- "daily counts, or a data frame with `from`, `to` and `count`"
    stop_argument("x", wanted, x)
  }
  bins <- new_bins(
    check_numeric(x$from, "from"), check_numeric(x$to, "to"),
    check_numeric(x$count, "count")
  )
  sound <- is.finite(bins$to + bins$count) & bins$from >= 0 &
    bins$to > bins$from & bins$count >= 0 & bins$count == round(bins$count)
  if (!isTRUE(all(sound))) {
    stop_aftershock(
      "column", "Row {which(!sound %in% TRUE)[1]} of {.arg x} needs 0 <= from <
      to, and a whole count of 0 or more."
    )
  }
  bins <- bins[order(bins$from), ]
  if (any(bins$from[-1] < utils::head(bins$to, -1) * (1 - 1e-9))) {
    stop_aftershock("column", c(
      "The bins of {.arg x} overlap.",
      i = "Does it contain more than one sequence?"
    ))
  }
  row.names(bins) <- NULL
  bins
}
