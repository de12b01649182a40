#' Estimate the magnitude of completeness
#'
#' Finds Mc, the magnitude from which a catalogue holds every event.
#'
#' `"maxc"`, maximum curvature (Wiemer and Wyss 2000), takes the fullest
#' magnitude class, the lowest on a tie. That is usually too low, so
#' `correction` is added (Woessner and Wiemer 2005), and the result is raised to
#' a class centre. Completeness is worse in the first hours of a sequence than
#' over the whole of it, so look at the plot and try a higher `mc` as well.
#'
#' @inheritParams fit_gr
#' @param method `"maxc"`.
#' @param bin A number: the class width. Left out, it is that of the magnitudes,
#'   but at least 0.1.
#' @param correction A number to add to the fullest class.
#' @param ... For `plot()`, graphical arguments such as `main`.
#' @returns A list of class `mc_estimate`, with the estimate in `mc`; `method`
#'   and `bin`; and `counts`, a data frame of `magnitude` and `count`. `plot()`
#'   draws those counts with Mc marked.
#' @references Wiemer, S. and Wyss, M. (2000). Minimum magnitude of completeness
#'   in earthquake catalogs. *Bulletin of the Seismological Society of America*,
#'   90, 859-869.
#'
#'   Woessner, J. and Wiemer, S. (2005). Assessing the quality of earthquake
#'   catalogues. *Bulletin of the Seismological Society of America*, 95,
#'   684-698.
#' @examples
#' completeness <- estimate_mc(miyagi2003)
#' completeness
#' plot(completeness)
#' @export
estimate_mc <- function(x, method = "maxc", bin = NULL, weights = NULL,
                        correction = 0.2) {
  sample <- magnitude_sample(x, weights)
  check_choice(method, "maxc")
  maximum_curvature(sample, bin, check_number(correction))
}

maximum_curvature <- function(sample, bin = NULL, correction = 0.2) {
  if (sample$max - sample$min <= magnitude_tolerance) {
    stop_equal_magnitudes("mc")
  }
  width <- check_bin(bin, sample)
  if (width == 0 || (is.null(bin) && width < 0.1)) {
    width <- if (width > 0) snap_to_class(0.1, 0, width) else 0.1
  }
  anchor <- class_anchor(sample, width)
  counts <- class_table(sample, width, anchor)
  fullest <- counts$magnitude[which.max(counts$count)]
  structure(
    list(
      mc = snap_to_class(fullest + correction, anchor, width), method = "maxc",
      bin = width, counts = data.frame(counts), fullest = fullest,
      n_missing = sample$n_missing
    ),
    class = "mc_estimate"
  )
}

# For a fit that was given no `mc`.
infer_mc <- function(sample, bin = 0) {
  if (!is.list(sample)) {
    sample <- magnitude_sample(sample)
  }
  mc <- maximum_curvature(sample, if (bin >= 0.1) bin)$mc
  inform_aftershock(
    "Using {.arg mc} = {mc}, estimated by maximum curvature. Give {.arg mc} to
     choose another."
  )
  mc
}

#' @export
print.mc_estimate <- function(x, ...) {
  counts <- x$counts
  complete <- counts$magnitude > x$mc - magnitude_tolerance
  cat_lines(c(
    paste("Magnitude of completeness: Mc =", format_magnitude(x$mc)),
    paste0(
      "Maximum curvature, in ", describe_bin(x$bin), ": the fullest is M",
      format_magnitude(x$fullest)
    ),
    paste(
      format_count(sum(counts$count[complete]), "event"), "of",
      format(sum(counts$count), big.mark = ","), "at or above Mc"
    ),
    describe_magnitude_selection(FALSE, x$n_missing)
  ))
  invisible(x)
}
