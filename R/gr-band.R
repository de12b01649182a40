#' Ranalli's band on the cumulative counts
#'
#' Compares the observed number of events in or above each magnitude bin with
#' the band \eqn{N \pm 2 \sqrt{N}}{N +/- 2 sqrt(N)} about the fitted number
#' \eqn{N}, as Ranalli (1969, Table X) does to judge the Gutenberg-Richter law.
#'
#' It is a description, not a test. Cumulative counts are strongly correlated
#' and the law was fitted to them, so the fraction outside the band is usually
#' well below 5% when the law is true. For a test, see the `"ks"` method of
#' [estimate_mc()].
#'
#' @param fit A fit from [fit_gr()].
#' @param width A number: the band's half-width, in standard deviations.
#' @param min_expected A number: bins with a smaller \eqn{N} are left out, as
#'   the normal approximation fails there.
#' @returns A data frame with one row per bin: `magnitude`, `observed`,
#'   `expected`, `lower`, `upper` and the logical `outside`.
#' @references Ranalli, G. (1969). A statistical study of aftershock sequences.
#'   *Annali di Geofisica*, 22, 359-397.
#' @examples
#' alaska <- subset(ranalli_magnitude_counts, sequence == "alaska_1964")
#' fit <- fit_gr(alaska, mc = 4.5, weights = "count", method = "aki")
#' gr_band(fit)
#' plot(fit, band = "ranalli")
#' @export
gr_band <- function(fit, width = 2, min_expected = 10) {
  check_class(fit, "gr_fit", "a fit from `fit_gr()`")
  width <- check_number(width, 0, open = TRUE)
  min_expected <- check_number(min_expected, 0, open = TRUE)
  # The law may expect events beyond the largest that occurred.
  total <- gr_expected(fit, coef(fit), fit$mc)
  top <- gr_exceeded(fit, min(min_expected / total, 1)) + fit$bin
  magnitude <- round(seq(fit$mc, top, by = display_bin(fit$bin)), 9)
  magnitude <- magnitude[magnitude <= fit$m_max + fit$bin + magnitude_tolerance]
  expected <- gr_recorded(fit, magnitude)
  observed <- vapply(magnitude, function(from) {
    .Call(C_magnitude_moments, fit$data$sample, from, law_limit(fit))$n
  }, 0)
  reach <- width * sqrt(expected)
  table <- data.frame(
    magnitude, observed, expected,
    lower = expected - reach, upper = expected + reach,
    outside = abs(observed - expected) > reach
  )
  table[expected >= min_expected, ]
}
