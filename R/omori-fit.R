#' Fit the modified Omori law
#'
#' Fits the rate of aftershocks \eqn{t} days after the main shock,
#' \deqn{\lambda(t) = \mu + K (t + c)^{-p},}{lambda(t) = mu + K (t + c)^-p,}
#' by maximising \eqn{\sum \ln \lambda(t_i) - \int \lambda(t) dt}{sum(ln
#' lambda(t_i)) - integral of lambda} over the window (Utsu, Ogata and Matsu'ura
#' 1995, eqs. 7 and 10).
#'
#' The search covers \eqn{0 \le p \le 10}{0 <= p <= 10} and
#' \eqn{0 \le c \le 10^6}{0 <= c <= 1e6} days. `c` and `mu` can end at exactly
#' 0, which raises a warning. The observed information then holds them there and
#' gives them no standard error. A window needs two events for each free
#' parameter.
#'
#' Catalogues miss small events in the first minutes to hours, which inflates
#' `c`. Choose `mc` and `start` so that the window is complete.
#'
#' @param x A catalogue, a data frame that [as_catalog()] understands, or a
#'   vector of times.
#' @param mc A number: the smallest magnitude counted. Left out, it is estimated
#'   from the window by [estimate_mc()], with a message. Events without a
#'   magnitude are left out, unless none has one.
#' @param start,end The window (`start`, `end`], each a number of days since day
#'   0 or a date (UTC). The default runs from day 0 to the last event of `x`.
#' @param background `TRUE` to add the constant rate `mu`.
#' @param fixed Named numbers: parameters to hold, such as `c(p = 1)`.
#' @param init Named numbers: one more starting point, beside those that the fit
#'   finds itself. It is never needed.
#' @param mainshock What day 0 is: `"largest"`, a time, an `id` or a row of `x`.
#'   A time picks the largest event within the precision it was written to, so
#'   `"2019-07-06"` is the largest of that day; if there is none, it stands as
#'   given. The default is the largest event when `x` has date-times, and time 0
#'   when it has days.
#' @param information `"observed"` for standard errors from the curvature of the
#'   log-likelihood, or `"expected"` for those from \eqn{\int \nabla\lambda
#'   \nabla\lambda' / \lambda \, dt}{the integral of grad(lambda) grad(lambda)'
#'   / lambda}, as in Table 1 of the paper.
#' @returns A fit of class `omori_fit` with the coefficients `K`, `c` (days),
#'   `p` and, if asked, `mu` (events a day). See [quake_fit] for the methods of
#'   all fits, and [quake_time_fit] for those of time models.
#' @references Utsu, T., Ogata, Y. and Matsu'ura, R. S. (1995). The centenary of
#'   the Omori formula for a decay law of aftershock activity. *Journal of
#'   Physics of the Earth*, 43, 1-33.
#' @seealso [plot.quake_time_fit()], [residual_tests()],
#'   [simulate.quake_time_fit()]
#' @examples
#' fit <- fit_omori(miyagi2003, mc = 2.5, start = 0.01)
#' fit
#' confint(fit)
#' plot(fit)
#'
#' # Omori's original law
#' update(fit, fixed = c(p = 1))
#'
#' # This catalogue's days do not count from its main shock
#' fit_omori(tangshan1976, mc = 4.5, mainshock = "largest", background = TRUE)
#' @export
fit_omori <- function(x, mc = NULL, start = NULL, end = NULL,
                      background = FALSE, fixed = NULL, init = NULL,
                      mainshock = NULL, information = "observed") {
  x <- as_catalog(x)
  arguments <- as.list(environment())
  information <- check_choice(information, c("observed", "expected"))
  if (!check_flag(background) && "mu" %in% c(names(fixed), names(init))) {
    stop_aftershock("argument", "{.val mu} needs {.code background = TRUE}.")
  }
  events <- select_events(x, mainshock_clock(x, mainshock), mc, start, end)
  fit <- fit_time_law(
    law_spec("omori", background = background), events, "omori_fit",
    fixed, init, information
  )
  fit$notes <- c(fit$notes, later_mainshock_note(events))
  finish_fit(fit, "fit_omori", arguments)
}

# A decaying rate gives fewer events after any instant than in an equal time
# before it. Far more after the largest event means that day 0 is misplaced.
later_mainshock_note <- function(events) {
  largest <- which.max(events[["magnitude"]])
  at <- events$time[largest]
  if (length(at) == 0 || at <= events$start) {
    return(NULL)
  }
  reach <- min(at - events$start, events$end - at)
  counts <- diff(findInterval(at + c(-1, 0, 1) * reach, events$time))
  if (stats::pbinom(counts[1], sum(counts), 0.5) < 1e-4) {
    note(
      "mainshock", "The rate rises after the M",
      format_magnitude(events$magnitude[largest]), " event at day ",
      format_days(at), ". If that is the main shock, give ",
      "`mainshock = \"largest\"`."
    )
  }
}
