#' Ranalli's fifteen aftershock sequences
#'
#' Sequences of 1931 to 1966 from Alaska, the Aleutians, California, Greece and
#' New Zealand, as Ranalli (1969) tabulates them: grouped in time and by
#' magnitude. The events themselves are not available. The column `sequence`,
#' such as `"alaska_1964"`, links the tables.
#'
#' The tables were model-transcribed from a scan, and checked by recomputing the
#' paper's results. The column `note` marks each value that had to be recovered
#' from other values, and each misprint.
#'
#' @format `ranalli_sequences` (Table I) has one row per sequence: its `number`,
#'   `name`, `region` and the `reference` from which Ranalli took it; the main
#'   shock's `time` as printed, `latitude`, `longitude`, `depth_km` or
#'   `depth_label`, and `main_magnitude`; and the aftershocks' `min_magnitude`,
#'   `aftershock_max_depth_km` or `aftershock_depth_label`, and `n_aftershocks`.
#' @source Ranalli, G. (1969). A statistical study of aftershock sequences.
#'   *Annali di Geofisica*, 22, 359-397.
#' @examples
#' alaska <- subset(ranalli_magnitude_counts, sequence == "alaska_1964")
#' fit_gr(alaska, mc = 4.5, weights = "count")
"ranalli_sequences"

#' @rdname ranalli_sequences
#' @format `ranalli_time_counts` (Table II) has the `count` of aftershocks
#'   between the days `from` and `to`.
"ranalli_time_counts"

#' @rdname ranalli_sequences
#' @format `ranalli_magnitude_counts` (Table VIII) has the `count` in each
#'   occupied bin of `magnitude`.
"ranalli_magnitude_counts"

#' @rdname ranalli_sequences
#' @format `ranalli_published` has the results as printed, `NA` where the paper
#'   gives none. His decay law is \eqn{a t^{-\beta}}{a t^-beta}.
#'   * Table III: `ls_a` and `ls_beta` by least squares; `ml_a` and `ml_beta` by
#'     maximum likelihood.
#'   * Table IV: `time_points`, and `time_outside` and `time_outside_pct` of the
#'     Chebyshev band.
#'   * Table V: the mean squared error `ls_mse`, beside `exp_a`, `exp_beta` and
#'     `exp_mse` of an exponential decay.
#'   * Table VI: `beta_lower` and `beta_upper`.
#'   * Table VII: `stability_mean`, `stability_groups` and
#'     `stability_within_pct`.
#'   * Table IX: `mean_magnitude`, the lowest bin edge `m_star`, `b_prime` and
#'     `b`.
#'   * Table X: `magnitude_points`, `magnitude_outside` and
#'     `magnitude_outside_pct`.
#'   * Table XI: `b_lower` and `b_upper`.
"ranalli_published"
