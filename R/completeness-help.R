#' Missed events, and the default magnitude of completeness
#'
#' After a large earthquake a network misses small ones for hours or days. A fit
#' that ignores this gives too low a b-value, too large a `c` and a distorted
#' `p`. This page describes what the package does when `mc` is left out, and the
#' choices of the argument `completeness`.
#'
#' @section When `mc` is left out:
#' Every function follows one rule, so default fits of the same events and
#' window can be compared. `estimate_mc(x, "detection")` shows its result.
#'
#' 1. A pile of one magnitude that stands for "unknown", such as 0, is left out.
#' 2. The detection curve below is fitted to the magnitudes alone, given their
#'    times. Weak normal priors keep the curve of a small sample near those of
#'    real networks: `G` 4.5 +/- 1, `H` 0.75 +/- 0.25, b 1 +/- 0.25 and `sigma`
#'    0.2 +/- 0.1. The late level and the shadows are each kept only if they
#'    raise the log-posterior, by 1.2 and 2. So a complete catalogue seldom
#'    loses events.
#' 3. Events count from \eqn{2\sigma}{2 sigma} above the late level. The margin
#'    above a shadow is \eqn{2\sigma}{2 sigma} to \eqn{4\sigma}{4 sigma},
#'    growing with the number of events, because a bias matters more when errors
#'    are small.
#'
#' That gives the threshold \deqn{M_c(t) = \max_j(M_j - G - H \log_{10}(t -
#' t_j), m_c),}{Mc(t) = max over j of (Mj - G - H log10(t - tj), mc),} over
#' earlier large events \eqn{j}, and the print shows its constants. [fit_gr()],
#' [fit_omori()], [fit_decay()], [fit_rj()] and [fit_etas()] count the events
#' above it. Methods that need one threshold take the lowest at which the same
#' curve loses no more than about a tenth of the events. Magnitudes without
#' times have the late level alone.
#'
#' The rule gives up precision for safety, and often keeps under a third of a
#' real sequence. It does not follow a network that changed over the years: give
#' its periods.
#'
#' @section When `mc` is given:
#' The catalogue is taken as complete from `mc` up. A warning of class
#' `aftershock_warning_incomplete` says when the data clearly contradict that:
#' when runs of events with too high a mean magnitude imply that over 35% were
#' missed, or when the smallest classes fall at under half the slope of the
#' rest. Slighter losses pass in silence, so compare with the default fit.
#'
#' @section A threshold that varies:
#' `completeness` can give \eqn{M_c(t)}{Mc(t)} in two ways.
#' * A preset, \eqn{\max(F M_j - G - H \log_{10}(t - t_j), m_c)}{max(F Mj - G -
#'   H log10(t - tj), mc)} (Page et al. 2016): `"california"` (F = 1, G = 4.5, H
#'   = 0.75), `"world"` (F = 0.5, G = 0.25, H = 1), or three numbers with those
#'   names. For a decay law, \eqn{j} is the main shock and each secondary one.
#'   For ETAS it is every event at least 2 units above `mc`, or else the
#'   largest.
#' * A data frame of periods, with the threshold `mc` and the `year` or `start`
#'   from which it holds, as in [fit_gr()]. The window opens no earlier than the
#'   first period.
#'
#' The rate is multiplied by the share of events above the threshold,
#' \eqn{10^{-b (M_c(t) - m_c)}}{10^(-b (Mc(t) - mc))}. Shadows are rounded up to
#' steps of 0.1, or of whole classes, which makes the likelihood exact for
#' rounded magnitudes. b is estimated from the same events and then held. Its
#' error is added to the standard errors and confidence intervals (Murphy and
#' Topel 1985), except for a decay law with a preset.
#'
#' @section An estimated detection:
#' `completeness = "estimate"` fits the detection together with the rate and
#' `b`, and uses every event from `mc` up.
#'
#' For a decay law, an event of magnitude \eqn{M} is recorded with the
#' probability \deqn{\Phi\{(M - m(t)) / \sigma\}}{pnorm((M - m(t)) / sigma)}
#' (Ogata and Katsura 1993). The level \eqn{m(t)} is the largest of a late level
#' `m50`, the main shock's shadow \eqn{M_m - G - H \log_{10} t}{Mm - G - H
#' log10(t)}, and the same with `G2` for the 20 largest other events. Parts of
#' which the magnitudes show no sign are left out, and parameters that they
#' hardly determine are held. One recorded event in 200 is allowed to ignore the
#' curve.
#'
#' For ETAS, an event is lost if a larger one came within the blind time `Tb`,
#' in days (Hainzl 2016). If the ETAS rate is \eqn{\lambda}{lambda}, the
#' recorded rate is \deqn{(1 - e^{-T_b \lambda}) / T_b.}{(1 - exp(-Tb lambda)) /
#' Tb.}
#'
#' The log-likelihood of these fits is given less that of the magnitudes under
#' the best Gutenberg-Richter law, and their degrees of freedom leave out `b`.
#' Their AIC then compares with that of any fit of the same events.
#'
#' @section What refers to which events:
#' `K`, `mu` and forecasts refer to all events from `mc` up, recorded or not.
#' Predictions, residuals, simulations and the bootstrap refer to those counted.
#' In ETAS only counted events and history trigger. Where many small events are
#' missing for years, that moves some triggering into the background.
#'
#' @references Hainzl, S. (2016). Apparent triggering function of aftershocks
#'   resulting from rate-dependent incompleteness of earthquake catalogs.
#'   *Journal of Geophysical Research: Solid Earth*, 121, 6499-6509.
#'
#'   Murphy, K. M. and Topel, R. H. (1985). Estimation and inference in two-step
#'   econometric models. *Journal of Business and Economic Statistics*, 3,
#'   370-379.
#'
#'   Ogata, Y. and Katsura, K. (1993). Analysis of temporal and spatial
#'   heterogeneity of magnitude frequency distribution inferred from earthquake
#'   catalogues. *Geophysical Journal International*, 113, 727-738.
#'
#'   Page, M. T., van der Elst, N., Hardebeck, J., Felzer, K. and Michael, A. J.
#'   (2016). Three ingredients for improved global aftershock forecasts.
#'   *Bulletin of the Seismological Society of America*, 106, 2290-2301.
#' @seealso `vignette("validation")` tests these on sequences with known truth.
#' @examples
#' fit <- fit_omori(miyagi2003)
#' plot(fit, c("magnitudes", "rate"))
#'
#' fit_omori(miyagi2003, mc = 2, completeness = "estimate")
#' fit_etas(miyagi2003, mc = 2, completeness = "estimate")
#'
#' periods <- data.frame(year = c(1926, 1965), mc = c(5.5, 5))
#' fit_etas(japan_jma, completeness = periods)
#' @name completeness
NULL
