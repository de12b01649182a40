# print(), tidy() and plot() of poisson_tests.

#' @export
print.poisson_tests <- function(x, ...) {
  about <- attributes(x)
  cat_lines(c(
    "Tests of a Poisson process", about$about,
    describe_tally(about$counts, about$transformed), ""
  ))
  cat_tests(x, c(
    "Poisson counts", "Dispersion", "Exponential inter-event times",
    "Serial correlation"
  ))
  remarks <- c(
    if (is.na(x$counts$p.value)) {
      "The counts fill too few bins for the chi-square test."
    },
    if (about$nsim > 0) {
      paste0(
        "The p-values come from ", format_count(about$n_used, "simulation"), "."
      )
    } else if (about$transformed) {
      "The p-values take the model as known. Give `nsim` to allow for fitting."
    }
  )
  cat_lines(if (length(remarks) > 0) c("", remarks))
  invisible(x)
}

describe_interval <- function(interval, transformed = FALSE) {
  if (transformed) {
    paste(format_number(interval, 3), "expected")
  } else if (interval == 1) {
    "1 day"
  } else {
    format_duration(interval)
  }
}

describe_tally <- function(counts, transformed = FALSE) {
  paste0(
    format_count(length(counts$count), "interval"), " of ",
    describe_interval(counts$interval, transformed), ", with a mean count of ",
    format_number(mean(counts$count), 3)
  )
}

#' @rdname poisson_tests
#' @export
tidy.poisson_tests <- function(x, ...) {
  tidy.residual_tests(x)
}

#' @rdname poisson_tests
#' @param which One or both of `"counts"` (fig. 4-1) and `"gaps"`, the
#'   inter-event times (fig. 4-2).
#' @param width A positive number: the width of the 30 bars in the histogram of
#'   inter-event times, in days or transformed time. By default, about a tenth
#'   of the mean inter-event time.
#' @param ... For `plot()`, graphical arguments such as `main` or `col`.
#' @export
plot.poisson_tests <- function(x, which = c("counts", "gaps"), width = NULL,
                               ...) {
  data <- poisson_plot_data(x, width)
  transformed <- attr(x, "transformed")
  draw_panels(check_choice(which, names(data), TRUE), function(panel) {
    if (panel == "counts") {
      unit <- describe_interval(attr(x, "counts")$interval, transformed)
      draw_count_histogram(data$counts, unit, "Counts", "Poisson", ...)
    } else {
      draw_histogram(data$gaps, list(
        xlab = paste(
          "Inter-event time", if (transformed) "(transformed)" else "(days)"
        ),
        ylab = "Number", main = "Inter-event times"
      ), "Exponential", ...)
    }
  })
  invisible(x)
}

poisson_plot_data <- function(x, width = NULL) {
  count <- attr(x, "counts")$count
  gaps <- attr(x, "gaps")
  mean_gap <- max(mean(gaps), day_tolerance)
  width <- check_duration(width %||% signif(mean_gap / 10, 1), "width")
  edges <- width * 0:30
  list(
    counts = count_histogram(tally(count), function(top) {
      stats::dpois(0:top, mean(count))
    }),
    gaps = data.frame(
      from = edges[-31], to = edges[-1],
      observed = tabulate(findInterval(gaps, edges), 30),
      expected = length(gaps) * diff(stats::pexp(edges, 1 / mean_gap))
    )
  )
}
