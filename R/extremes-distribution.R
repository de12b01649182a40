#' Extreme value distributions of magnitude and energy
#'
#' Density, distribution function, quantiles and random values of the six laws
#' in Lavenda and Cipollone (2000). Energy is in ergs, with
#' \eqn{\log_{10} E = 11.8 + 1.5 M}{log10 E = 11.8 + 1.5 M}, and
#' \eqn{\rho = b / 1.5}{rho = b / 1.5}. Magnitudes are continuous, so for binned
#' magnitudes give the lower edge of the lowest bin as `mc`.
#'
#' Under the Gutenberg-Richter law, an event exceeds \eqn{M} with probability
#' \eqn{y = 10^{-b (M - m_c)} = (E_c / E)^\rho}{y = 10^(-b (M - mc)) =
#' (Ec / E)^rho}. Under the beta law, it falls below \eqn{M} with probability
#' \eqn{z = 10^{-b (m_{max} - M)} = (E / E_{max})^\rho}{z = 10^(-b (m_max - M))
#' = (E / Emax)^rho}.
#'
#' | `law` | Of | Describes | Distribution function | Equation |
#' |---|---|---|---|---|
#' | `"pareto"` | energy | the largest of `n`, exactly | `(1 - y)^n` | 1.1 |
#' | `"frechet"` | energy | the largest of many | `exp(-n y)` | 2.13 |
#' | `"gumbel"` | magnitude | the largest of many | `exp(-n y)` | 2.14 |
#' | `"beta"` | energy | the largest of `n`, exactly | `z^n` | 1.9 |
#' | `"weibull"` | energy | the smallest of many | `1 - exp(-n z)` | 2.5 |
#' | `"gompertz"` | magnitude | the smallest of many | `1 - exp(-n z)` | 2.6 |
#'
#' With `n = 1`, `"pareto"` and `"beta"` are the laws of a single event. The
#' paper has largest and smallest exchanged in eqs. 2.4-2.8 and 2.11-2.16;
#' `vignette("lavenda-cipollone-2000")` shows both. `"weibull"` and `"beta"` are
#' R's [Weibull][stats::Weibull] and [Beta][stats::Beta] distributions with
#' other parameters, and all six are computed from R's exponential distribution.
#'
#' @inheritParams zeta_distribution
#' @param x,q A numeric vector of energies or magnitudes.
#' @param nsim A whole number: how many values to draw.
#' @param law One of the six names below.
#' @param b A positive number: the slope in magnitude.
#' @param mc A number: the smallest magnitude, for the first three laws.
#' @param m_max A number: the largest magnitude, such as the main shock's, for
#'   the last three.
#' @param n A positive number: the number of events in the sequence.
#' @param lower.tail `TRUE` for the probability of at most `q`, `FALSE` for that
#'   of more.
#' @returns A numeric vector of densities, probabilities, quantiles or draws.
#' @references Lavenda, B. H. and Cipollone, E. (2000). Extreme value statistics
#'   and thermodynamics of earthquakes: aftershock sequences. *Annali di
#'   Geofisica*, 43.
#' @seealso [expected_extremes()], [sample_quantiles()]
#' @examples
#' # The largest of 205 Aleutian aftershocks, which was M7.3
#' qextremes(c(0.05, 0.5, 0.95), "gumbel", b = 1.28, mc = 5.85, n = 205)
#' pextremes(7.35, "gumbel", b = 1.28, mc = 5.85, n = 205)
#'
#' dextremes(1e22, "pareto", b = 1, mc = 6)
#' rextremes(3, "gompertz", b = 0.768, m_max = 8.3, n = 23)
#' @name extremes_distribution
NULL

# nolint start: object_name_linter. These names are R's.

#' @rdname extremes_distribution
#' @export
dextremes <- function(x, law, b = 1, mc = NULL, m_max = NULL, n = 1,
                      log = FALSE) {
  mc <- plain_mc(mc)
  law <- extreme_law(law, b, mc, m_max, n)
  x <- check_numeric(x)
  density <- extreme_log_density(law, reduced_variate(law, x)) + log(law$beta)
  if (law$energy) {
    density <- density - log(pmax(x, 0) * energy_slope * log(10))
  }
  density[which(is.infinite(x) | (law$energy & x <= 0))] <- -Inf
  if (check_flag(log)) density else exp(density)
}

#' @rdname extremes_distribution
#' @export
pextremes <- function(q, law, b = 1, mc = NULL, m_max = NULL, n = 1,
                      lower.tail = TRUE, log.p = FALSE) {
  mc <- plain_mc(mc)
  law <- extreme_law(law, b, mc, m_max, n)
  u <- reduced_variate(law, check_numeric(q))
  log_tail <- law$n * switch(law$form,
    pareto = stats::pexp(u, log.p = TRUE),
    beta = stats::pexp(u, lower.tail = FALSE, log.p = TRUE),
    limit = -exp(-u)
  )
  tail_as_asked(log_tail, law$largest, lower.tail, log.p)
}

#' @rdname extremes_distribution
#' @export
qextremes <- function(p, law, b = 1, mc = NULL, m_max = NULL, n = 1,
                      lower.tail = TRUE, log.p = FALSE) {
  mc <- plain_mc(mc)
  law <- extreme_law(law, b, mc, m_max, n)
  log_tail <- log_tail_of(p, law$largest, lower.tail, log.p) / law$n
  u <- switch(law$form,
    pareto = stats::qexp(log_tail, log.p = TRUE),
    beta = -log_tail,
    limit = -log(-log_tail)
  )
  magnitude <- law$origin + law$direction * u / law$beta
  if (law$energy) ergs_of(magnitude) else magnitude
}

# nolint end

#' @rdname extremes_distribution
#' @export
rextremes <- function(nsim, law, b = 1, mc = NULL, m_max = NULL, n = 1) {
  mc <- plain_mc(mc)
  log_p <- -stats::rexp(check_count(nsim, 0))
  qextremes(log_p, law, b, mc, m_max, n, log.p = TRUE)
}

extreme_laws <- c("pareto", "frechet", "gumbel", "beta", "weibull", "gompertz")

# The magnitude of one event is the `origin` plus or minus an exponential
# variable of rate `beta`. It lies above mc, or below m_max.
extreme_law <- function(law, b, mc, m_max, n) {
  check_given(law)
  upwards <- check_choice(law, extreme_laws) %in% extreme_laws[1:3]
  limits <- if (upwards) c("mc", "m_max") else c("m_max", "mc")
  given <- c(mc = !is.null(mc), m_max = !is.null(m_max))
  if (!given[[limits[1]]] || given[[limits[2]]]) {
    stop_aftershock(
      "argument",
      "The law {.val {law}} needs {.arg {limits[1]}}, and no
       {.arg {limits[2]}}."
    )
  }
  list(
    form = if (law %in% c("pareto", "beta")) law else "limit",
    origin = if (upwards) check_number(mc) else check_number(m_max),
    direction = if (upwards) 1 else -1,
    beta = check_number(b, 0, open = TRUE) * log(10),
    n = check_number(n, 0, open = TRUE),
    energy = !law %in% c("gumbel", "gompertz"),
    largest = upwards || law == "beta"
  )
}

reduced_variate <- function(law, x) {
  magnitude <- if (law$energy) magnitude_of_ergs(pmax(x, 0)) else x
  u <- law$direction * law$beta * (magnitude - law$origin)
  # Rounding must not put the energy of the bound itself outside the bound.
  replace(u, which(abs(u) < 1e-13), 0)
}

extreme_log_density <- function(law, u) {
  n <- law$n
  log(n) + switch(law$form,
    pareto = stats::dexp(u, log = TRUE) +
      ifelse(u < 0 | n == 1, 0, (n - 1) * stats::pexp(u, log.p = TRUE)),
    beta = stats::dexp(n * u, log = TRUE),
    limit = -u - n * exp(-u)
  )
}
