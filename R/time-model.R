#' Time models with given parameters
#'
#' These functions define an Omori-Utsu or ETAS model without data, so that you
#' can simulate from it. The rates are those of [fit_omori()] and [fit_etas()]
#' (Utsu, Ogata and Matsu'ura 1995, eqs. 7 and 27):
#' \deqn{\mu + K (t + c)^{-p}}{mu + K (t + c)^-p}
#' \deqn{\mu + \sum_{t_i < t} K e^{\alpha (M_i - m_c)} (t - t_i + c)^{-p}}{mu +
#'  sum over t_i < t of K exp(alpha (M_i - mc)) (t - t_i + c)^-p} Magnitudes are
#' independent, and follow the Gutenberg-Richter law.
#'
#' `vcov()` of an Omori-Utsu model is the inverse of the expected information
#' matrix. It shows how precise a fit to a given window would be.
#'
#' @param mu A number: the background rate, in events per day.
#' @param K,c,p Numbers: the productivity, the delay in days, and the exponent
#'   of the decay.
#' @param alpha A number: how fast productivity grows with magnitude.
#' @param mc A number: the smallest magnitude. An Omori model without it has
#'   times only.
#' @param b A positive number: the b-value.
#' @param bin A number: the width of the magnitude bins, or 0 for continuous
#'   magnitudes.
#' @param m_max A number: the largest magnitude.
#' @param secondary A data frame with a row for each secondary sequence (eq. 9):
#'   its `time` and `K`, and `c` or `p` where they differ from those of the
#'   first sequence.
#' @returns A model of class `omori_model` or `etas_model`, which works with
#'   `print()`, `coef()` and [simulate()][simulate.quake_time_model()]. An ETAS
#'   model has the field `branching_ratio`; see [fit_etas()].
#' @inherit fit_omori references
#' @examples
#' omori <- omori_model(K = 100, c = 0.05, p = 1.1)
#' fit_omori(simulate(omori, seed = 1, end = 100), end = 100)
#' sqrt(diag(vcov(omori, end = 100)))
#'
#' etas <- etas_model(mu = 0.5, K = 0.02, c = 0.01, alpha = 1, p = 1.2, mc = 3)
#' etas
#' fit_etas(simulate(etas, seed = 1, end = 2000), mc = 3)
#' @name quake_time_model
NULL

# nolint start: object_name_linter. K is the literature's name.

#' @rdname quake_time_model
#' @export
omori_model <- function(K, c, p, mu = 0, mc = NULL, b = 1, bin = 0,
                        m_max = Inf, secondary = NULL) {
  mc <- plain_mc(mc)
  theta <- list(K = check_number(K), c = check_number(c), p = check_number(p))
  background <- check_number(mu, 0) > 0
  theta$mu <- if (background) mu
  later <- secondary_terms(secondary)
  new_time_model(
    "omori_model", omori_spec(later$events, background, later$shared),
    base::c(theta, later$theta),
    if (!is.null(mc)) check_magnitude_law(mc, b, bin, m_max)
  )
}

#' @rdname quake_time_model
#' @export
etas_model <- function(mu, K, c, alpha, p, mc = 0, b = 1, bin = 0,
                       m_max = Inf) {
  mc <- plain_mc(mc)
  theta <- list(
    mu = check_number(mu), K = check_number(K), c = check_number(c),
    alpha = check_number(alpha), p = check_number(p)
  )
  magnitudes <- check_magnitude_law(mc, b, bin, m_max)
  model <- new_time_model("etas_model", law_spec("etas"), theta, magnitudes)
  model$branching_ratio <- branching_ratio(coef(model), magnitudes)
  model
}

# nolint end

new_time_model <- function(class, spec, theta, magnitudes) {
  limits <- build_law(spec)$limits
  theta <- vapply(names(limits$lower), function(name) {
    check_number(
      theta[[name]], limits$lower[[name]], limits$upper[[name]],
      arg = name
    )
  }, 0)
  structure(
    list(
      coefficients = theta, law = spec, magnitudes = magnitudes,
      version = fit_format_version
    ),
    class = c(class, "quake_time_model")
  )
}

#' @export
print.quake_time_model <- function(x, ...) {
  theta <- coef(x)
  cat_lines(c(
    shown_title(build_law(x$law)$title, TRUE),
    toString(paste(names(theta), "=", format_number(theta))),
    describe_secondary(list(time = x$law$options[["onsets"]][-1])),
    if (!is.null(x$magnitudes)) describe_magnitude_law(x$magnitudes),
    if (inherits(x, "etas_model")) describe_branching(x, x$magnitudes)
  ))
  invisible(x)
}

#' @rdname quake_time_model
#' @param object An Omori model.
#' @param start,end Numbers: the window (`start`, `end`], in days.
#' @param ... Must be empty.
#' @export
vcov.quake_time_model <- function(object, start = 0, end, ...) {
  check_no_dots(...)
  law <- build_law(object$law)
  window <- model_events(object, start, end)
  law$check(coef(object), window)
  expected_covariance(law, coef(object), window, names(coef(object)))
}

# The events of a model before its window: none, or those of `history`.
model_events <- function(model, start, end, history = NULL) {
  events <- check_window(check_number(start), check_number(end))
  events <- c(events, list(time = numeric(), excess = numeric(), n = 0))
  if (is.null(history)) {
    return(events)
  }
  if (!build_law(model$law)$self_exciting) {
    stop_aftershock("argument", "{.arg history} has no effect on this model.")
  }
  history <- as_catalog(history)
  if (has_dates(history) || any(history$time > start) ||
    all(is.na(history$magnitude))) {
    stop_aftershock(
      "argument", "{.arg history} must have magnitudes, and times in days at or
      before {.arg start}."
    )
  }
  excess <- history$magnitude - model$magnitudes$mc
  kept <- which(excess >= -magnitude_tolerance)
  events[c("time", "excess")] <- list(history$time[kept], excess[kept])
  events
}

# omori_model()'s `secondary`, as the arguments of omori_spec() and parameters.
secondary_terms <- function(secondary) {
  if (is.null(secondary)) {
    return(list(events = list()))
  }
  if (!is.data.frame(secondary) || !all(c("time", "K") %in% names(secondary))) {
    stop_argument("secondary", "a data frame with `time` and `K`", secondary)
  }
  time <- check_days(secondary$time, new_clock(), "secondary$time")
  check_within(time, 0, Inf, "secondary$time")
  own <- intersect(c("K", "c", "p"), names(secondary))
  values <- as.list(unlist(secondary[order(time), own], use.names = FALSE))
  names(values) <- outer(seq_along(time) + 1, own, function(j, x) paste0(x, j))
  list(
    events = list(secondary = list(time = sort(time))),
    shared = setdiff(c("c", "p"), own), theta = values
  )
}
