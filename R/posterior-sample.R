#' Sample the posterior of a time model
#'
#' Draws the parameters of a fit from their Bayesian posterior distribution,
#' \deqn{p(\theta \mid data) \propto L(\theta) \, p(\theta),}{p(theta | data)
#'  proportional to L(theta) p(theta),} where \eqn{L} is the likelihood of the
#' times and magnitudes, and \eqn{p(\theta)}{p(theta)} is the prior. The b-value
#' and the parameters of any fitted detection model are sampled too. Parameters
#' that were fixed in the fit stay fixed.
#'
#' @section Priors:
#' The print lists the prior of each parameter. All priors are truncated at the
#' bounds within which the fit searches.
#'
#' | Parameter | `"weak"` | `"generic"` |
#' |---|---|---|
#' | `p` | log-normal, 95% from 0.41 to 2.9 | 1.05 +/- 0.15 |
#' | `c` (days) | log-normal, 95% from 0.0002 to 4 | log10 c is -2.2 +/- 0.7 |
#' | `b` | 1 +/- 0.5 | 1 +/- 0.1 |
#' | `mu` (per day) | log-normal, 95% from 0.0007 to 13 | the same |
#' | `K` or `a` of a decay | flat in log K | a is -2.6 + 0.5 t(5 df) |
#' | `K` of ETAS | log-normal, 95% from 4e-6 to 25 | from n, below |
#' | `alpha` of ETAS | 1.8 +/- 1 | ln(10) +/- 0.2 |
#' | `Tb` (days) | log-normal, 95% from 2e-5 to 0.05 | the same |
#' | `gamma` of space-time ETAS | 1 +/- 1 | the same |
#' | `q` of space-time ETAS | log-normal, median 1.7, above 1 | the same |
#' | `tau` of its taper (days) | log-normal, 95% from 7 to 130,000 | the same |
#'
#' Here a is that of [rj_model()], and n is the branching ratio within 365 days,
#' which is at most 0.95. For n, magnitudes are truncated at 0.7 above the
#' largest event, or at M7.3 if that is higher. The generic values are rounded
#' versions of those that the USGS uses worldwide (Page et al. 2016). The
#' parameters of a detection curve have the normal priors of [completeness], but
#' twice as wide, and `m50` is `mc` - 0.3 +/- 0.5. Any other parameter has a
#' flat prior, or one that is flat in its logarithm if it cannot be 0.
#'
#' @section The sampler:
#' Each chain is a Metropolis-Hastings sampler (Hastings 1970) for Markov chain
#' Monte Carlo (MCMC), written in C. The time to compute the likelihood is
#' proportional to the number of events. It mixes independent proposals from a
#' mixture of t distributions with steps of a random walk. Both are tuned during
#' a warm-up, whose draws are discarded, and the chains are then thinned as
#' their autocorrelation requires. You do not need to tune anything yourself.
#'
#' R-hat and the effective sample sizes are those of Vehtari et al. (2021).
#' There is a warning if R-hat reaches 1.05, or a bulk effective size is
#' under 100.
#'
#' @inheritSection aftershock-package Parallel work
#' @param fit A fit of a time model, such as one from [fit_omori()] or
#'   [fit_etas()].
#' @param prior One of:
#'   * `"weak"` or `"generic"`. The default is the weak prior, or the one that
#'     [fit_rj()] was given.
#'   * A named list that replaces the weak prior of some parameters. Each
#'     element is a mean and a standard deviation, or a function that gives the
#'     log density of that parameter.
#'   * One function that gives the log density of the named vector of all
#'     parameters.
#' @param nsim A whole number: the number of draws to keep, over all chains.
#' @param chains A whole number of chains.
#' @param seed A number for [set.seed()], or `NULL`.
#' @returns A list of class `quake_posterior`, with the matrix `draws`, which
#'   contains the chains one after another; the data frame `diagnostics`; and
#'   `chains`, `prior`, `notes` and `fit`. See [quake_posterior] for its
#'   methods.
#' @references Hastings, W. K. (1970). Monte Carlo sampling methods using Markov
#'   chains and their applications. *Biometrika*, 57, 97-109.
#'
#'   Page, M. T., van der Elst, N., Hardebeck, J., Felzer, K. and Michael, A. J.
#'   (2016). Three ingredients for improved global aftershock forecasts.
#'   *Bulletin of the Seismological Society of America*, 106, 2290-2301.
#'
#'   Vehtari, A., Gelman, A., Simpson, D., Carpenter, B. and Buerkner, P.-C.
#'   (2021). Rank-normalization, folding, and localization: an improved R-hat
#'   for assessing convergence of MCMC. *Bayesian Analysis*, 16, 667-718.
#' @concept Bayesian inference
#' @concept MCMC
#' @concept prior distribution
#' @concept credible interval
#' @examples
#' fit <- fit_omori(miyagi2003, mc = 3, start = 0.02)
#' posterior <- sample_posterior(fit, seed = 1)
#' posterior
#' plot(posterior)
#'
#' # The probability that p exceeds 1
#' mean(as.matrix(posterior)[, "p"] > 1)
#'
#' sample_posterior(fit, prior = list(p = c(1.1, 0.05)), seed = 1)
#' @export
sample_posterior <- function(fit, prior = NULL, nsim = 2000, chains = 4,
                             seed = NULL) {
  check_time_fit(fit)
  chains <- check_count(chains, 1, 100)
  nsim <- check_count(nsim, 10 * chains, 1e6)
  target <- fit_target(fit, prior)
  if (length(target$free) == 0) {
    stop_aftershock(
      "argument", "The fit fixes every parameter: there is nothing to sample."
    )
  }
  posterior <- with_seed(seed, draw_posterior(target, nsim, chains))
  posterior$notes <- c(data_notes(fit), posterior$notes)
  warn_notes(posterior$notes)
  structure(
    c(posterior, list(chains = chains, prior = target$prior, fit = fit)),
    class = "quake_posterior"
  )
}

# Passes on the notes of a fit to a result that was made from it.
inherited_notes <- function(notes) {
  stats::setNames(sprintf("From the fit: %s", notes), names(notes))
}

# Notes about the maximum, such as an estimate on a bound, do not apply to a
# posterior. Notes about the data do.
data_notes <- function(fit) {
  of_maximum <- names(fit$notes) %in% c("bound", "convergence", "unidentified")
  featureless <- fit$notes %in% build_law(fit$law)$featureless
  inherited_notes(fit$notes[!of_maximum | featureless])
}
