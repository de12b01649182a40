#' The trigger model
#'
#' In the model of Vere-Jones and Davies (1966), primary events are a Poisson
#' process of rate \eqn{\mu}{mu}. Each is followed by a random number of
#' secondary events, with mean \eqn{a} and variance \eqn{v}, after independent
#' delays, called lags. Secondary events trigger nothing (Savage 1975, eq. 3-6;
#' Utsu, Ogata and Matsu'ura 1995, section 14.1). The density of the lags is
#' \deqn{f(t) = (p - 1) c^{p-1} (t + c)^{-p} \quad \textrm{or} \quad f(t) =
#' e^{-t/c} / c.}{f(t) = (p - 1) c^(p-1) (t + c)^-p, or f(t) = exp(-t / c) / c.}
#' Under `"two_exponentials"`, the law of Hawkes and Adamopoulos (1973), a
#' `share` of the lags is exponential with the scale `c`, and the rest with
#' `c2`.
#'
#' In simulations the number of secondary events is negative binomial if
#' \eqn{v > a} and Poisson if \eqn{v = a}. For a smaller \eqn{v} it is either
#' Poisson or one of the two whole numbers around \eqn{a}. With `E`, the size of
#' a cluster, including its primary event, follows the [Zeta law][dzeta()], as
#' in Savage's clusters and the model of Shlien and Toksoz.
#'
#' Simulations are exactly stationary: they include the late events of clusters
#' that began at any time before the window. Magnitudes are independent of
#' everything else, so a primary event need not be the largest.
#'
#' @inheritParams quake_time_model
#' @param mu A positive number: the number of primary events per day.
#' @param a,v Numbers: the mean and variance of the number of secondary events.
#' @param c A positive number: the time scale of the lags, in days.
#' @param p A number above 1: the exponent of the Omori law. The other laws
#'   have none.
#' @param law `"omori"`, `"exponential"` or `"two_exponentials"`: the law of the
#'   lags.
#' @param c2,share Numbers, for two exponentials: the second time scale, and the
#'   share of the first.
#' @param E A number above 2, in place of `a` and `v`: the Zeta exponent.
#' @param mc A number: the smallest magnitude. Without it, events have times
#'   only.
#' @returns A model of class `trigger_model`, which works with `print()`,
#'   `coef()`, `simulate()`, [variance_time()] and [event_spectrum()].
#'   `simulate()` gives one catalogue with the columns `sim`, `cluster`
#'   (numbered within each simulation) and `mainshock`, which marks the primary
#'   events.
#' @references Vere-Jones, D. and Davies, R. B. (1966). A statistical survey of
#'   earthquakes in the main seismic region of New Zealand. Part 2: time series
#'   analyses. *New Zealand Journal of Geology and Geophysics*, 9, 251-284.
#'
#'   Utsu, T., Ogata, Y. and Matsu'ura, R. S. (1995). The centenary of the Omori
#'   formula for a decay law of aftershock activity. *Journal of Physics of the
#'   Earth*, 43, 1-33.
#'
#'   Savage, W. U. (1975). *Earthquake probability models: recurrence curves,
#'   aftershocks, and clusters*. PhD thesis, University of Nevada, Reno.
#' @seealso [fit_trigger()], [fit_restricted_trigger()]
#' @examples
#' model <- trigger_model(mu = 0.5, a = 1, v = 6, c = 0.05, p = 1.25)
#' model
#' head(simulate(model, seed = 1, end = 100))
#'
#' # Savage's Nevada microearthquakes: clusters that last minutes
#' nevada <- trigger_model(12.5, c = 0.001, law = "exponential", E = 3.5)
#' fit_zeta(simulate(nevada, seed = 1, end = 60))
#' @export
trigger_model <- function(mu, a, v = a, c, p = NULL, law = "omori",
                          E = NULL, # nolint: object_name_linter.
                          mc = NULL, b = 1, bin = 0, m_max = Inf,
                          c2 = NULL, share = NULL) {
  mc <- plain_mc(mc)
  # The argument `c` would hide the function until it is known to be a number.
  check_given(c)
  scale <- check_number(c, 1e-10, 1e6)
  law <- check_choice(law, trigger_laws)
  if (!is.null(E) && !(missing(a) && missing(v))) {
    stop_aftershock(
      "argument", "Give {.arg E} or {.arg a} and {.arg v}, not both."
    )
  }
  given <- names(Filter(length, list(p = p, c2 = c2, share = share)))
  foreign <- setdiff(given, lag_parameters[[law]])
  if (length(foreign) > 0) {
    stop_aftershock("argument", "The {law} law has no {.arg {foreign}}.")
  }
  sizes <- if (is.null(E)) {
    c(a = check_number(a, 0), v = check_size_variance(v, a))
  } else {
    zeta_size_moments(check_number(E, 2, open = TRUE))
  }
  theta <- c(
    mu = check_number(mu, 0, open = TRUE), sizes, c = scale,
    p = if (law == "omori") check_number(p, 1.001, 10),
    if (law == "two_exponentials") {
      c(c2 = check_number(c2, 1e-10, 1e6), share = check_number(share, 0, 1))
    }
  )
  structure(
    list(
      coefficients = theta, lag_law = law, E = E,
      magnitudes = if (!is.null(mc)) check_magnitude_law(mc, b, bin, m_max),
      version = fit_format_version
    ),
    class = "trigger_model"
  )
}

lag_parameters <- list(
  omori = c("c", "p"), exponential = "c",
  two_exponentials = c("c", "c2", "share")
)

trigger_laws <- names(lag_parameters)

# The time `scale` and the `weight` of each term of an exponential law of lags.
exponential_terms <- function(theta, law) {
  if (law == "exponential") {
    return(list(scale = theta[["c"]], weight = 1))
  }
  share <- theta[["share"]]
  list(scale = unname(theta[c("c", "c2")]), weight = c(share, 1 - share))
}

# The least variance that whole numbers of mean `a` can have.
least_variance <- function(a) {
  (a - floor(a)) * (ceiling(a) - a)
}

check_size_variance <- function(v, a) {
  check_number(v, signif(least_variance(a), 12), if (a == 0) 0 else Inf)
}

zeta_size_moments <- function(exponent) {
  moment <- function(k) {
    if (exponent - k <= 1) {
      return(Inf)
    }
    exp(diff(hurwitz_zeta(exponent - c(0, k), 1)$log))
  }
  c(a = moment(1) - 1, v = max(moment(2) - moment(1)^2, 0))
}

trigger_title <- function(law) {
  paste0(
    "Trigger model: primaries at rate mu, each with a secondaries on average ",
    "(variance v) at a rate that falls as ",
    switch(law,
      omori = "(t + c)^-p",
      exponential = "exp(-t / c)",
      "share exp(-t / c) / c + (1 - share) exp(-t / c2) / c2"
    )
  )
}

describe_trigger_rate <- function(theta) {
  paste(
    "Mean rate", format_number(trigger_rate(theta), 3),
    "events per day; over long intervals, counts have a variance of",
    format_number(1 + theta[["a"]] + theta[["v"]] / (1 + theta[["a"]]), 3),
    "times their mean"
  )
}

#' @export
print.trigger_model <- function(x, ...) {
  theta <- coef(x)
  cat_lines(c(
    trigger_title(x$lag_law),
    toString(paste(names(theta), "=", format_number(theta))),
    if (!is.null(x$E)) paste("Zeta law of sizes, E =", format_number(x$E)),
    describe_trigger_rate(theta),
    if (!is.null(x$magnitudes)) describe_magnitude_law(x$magnitudes)
  ))
  invisible(x)
}

#' @rdname trigger_model
#' @inheritParams simulate.quake_time_fit
#' @param object A model from `trigger_model()`.
#' @param start,end Numbers: the window (`start`, `end`], in days.
#' @export
simulate.trigger_model <- function(object, nsim = 1, seed = NULL, start = 0,
                                   end, max_events = 5e6, ...) {
  check_no_dots(...)
  window <- check_window(check_number(start), check_number(end))
  simulate_triggers(object, window, object$magnitudes, nsim, seed, max_events)
}
