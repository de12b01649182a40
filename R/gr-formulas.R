#' Utsu's correction for magnitude bins
#'
#' Aki's estimate of b is too small when magnitudes are rounded to bins of width
#' \eqn{\Delta M}{dM}. Multiplying it by
#' \deqn{\eta = \left(\frac{10^{-x}}{1 - 10^{-x}} + \frac{1}{2}\right) x \ln 10,
#' \quad x = b \Delta M}{eta = (10^-x / (1 - 10^-x) + 1/2) x ln(10), x = b dM}
#' corrects that (Utsu 1972, eq. 165 and Table 18). [fit_gr()] does so by
#' default. The printed table has 1.017 at 0.2 and 1.344 at 0.9, where the
#' formula gives 1.018 and 1.335.
#'
#' @param x A numeric vector: b times the bin width, 0 or more.
#' @returns A numeric vector like `x`.
#' @inherit fit_gr references
#' @examples
#' round(utsu_eta(seq(0, 1, by = 0.1)), 3)
#' @export
utsu_eta <- function(x) {
  eta <- .Call(C_utsu_eta, check_within(x, 0, Inf) * log(10))
  attributes(eta) <- attributes(x)
  eta
}

#' Okada's b-value for a limited range of magnitudes
#'
#' For magnitudes between \eqn{M_s}{Ms} and \eqn{M_l}{Ml} with mean
#' \eqn{\bar M}{Mbar}, the maximum-likelihood b solves
#' \deqn{X = \frac{\bar M - M_s}{M_l - M_s} = \frac{1}{z} - \frac{1}{e^z - 1},
#' \quad z = b (M_l - M_s) \ln 10}{X = (Mbar - Ms) / (Ml - Ms) = 1/z -
#'  1/(exp(z) - 1), z = b (Ml - Ms) ln(10)} (Utsu 1972, eq. 177 and Table 19).
#' The solution is 0 at \eqn{X = 1/2}, negative above it, and infinite at 0
#' and 1. The last digit of 86 of the 400 printed values is wrong, by up to
#' 0.0017.
#'
#' @param x A numeric vector: \eqn{X}, from 0 to 1.
#' @returns A numeric vector like `x`: \eqn{b (M_l - M_s)}{b (Ml - Ms)}.
#' @inherit fit_gr references
#' @examples
#' okada_solve(c(0.1, 0.25, 0.5, 0.75))
#'
#' # Magnitudes from 4 to 6 with a mean of 4.45
#' okada_solve((4.45 - 4) / (6 - 4)) / (6 - 4)
#' @export
okada_solve <- function(x) {
  b_range <- .Call(C_gr_solve, check_within(x, 0, 1), 0, 1) / log(10)
  attributes(b_range) <- attributes(x)
  b_range
}
