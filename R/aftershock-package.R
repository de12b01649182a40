#' @section Conditions:
#' Bad input raises an error of class `aftershock_error`. A doubtful result
#' raises a warning of class `aftershock_warning`, which its print repeats. Each
#' also has a narrower class that names the cause, such as
#' `aftershock_error_window` or `aftershock_warning_bound`. Messages about
#' inferred settings have the class `aftershock_message`.
#'
#' @section Parallel work:
#' Bootstraps, simulated p-values, ETAS forecasts, maps and fits of many
#' sequences run wherever [future::plan()] says, from
#' `future::plan("multisession")` to a cluster, and in this session otherwise.
#' The same seed gives the same result under any plan. Long runs show their
#' progress. If a worker dies, the call stops with an error of class
#' `aftershock_error_worker`, and returns nothing.
#'
#' @keywords internal
#' @importFrom rlang %||%
#' @importFrom stats coef confint logLik nobs predict residuals simulate update
#'   vcov
#' @useDynLib aftershock, .registration = TRUE, .fixes = "C_"
"_PACKAGE"

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics forecast
#' @export
generics::forecast
