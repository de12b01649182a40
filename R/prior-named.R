# Builds the "weak" and "generic" priors, which ?sample_posterior lists, and
# priors that the user gives.

# `shift` is that of the search box, by parameter; see fit-optimize.R.
weak_terms <- function(free, shift, self_exciting, mc) {
  sapply(free, simplify = FALSE, function(name) {
    role <- sub("^([Kcp])[0-9]+$", "\\1", name)
    if (role %in% c("G", "G2", "H", "sigma")) {
      return(
        with(
          curve_parameters,
          prior_term("normal", mean = mean[[role]], sd = 2 * sd[[role]])
        )
      )
    }
    if (self_exciting && role %in% c("K", "alpha", "gamma", "q", "tau")) {
      role <- paste0("etas_", role)
    }
    switch(role,
      p = prior_term("lognormal", median = 1.1, sd = 0.5),
      c = prior_term("lognormal", median = 0.03, sd = 2.5),
      mu = prior_term("lognormal", median = 0.1, sd = 2.5),
      b = prior_term("normal", mean = 1, sd = 0.5),
      m50 = prior_term("normal", mean = mc - 0.3, sd = 0.5),
      Tb = prior_term("lognormal", median = 0.001, sd = 2),
      etas_K = prior_term("lognormal", median = 0.01, sd = 4),
      etas_alpha = prior_term("normal", mean = 1.8, sd = 1),
      etas_gamma = prior_term("normal", mean = 1, sd = 1),
      etas_q = prior_term("lognormal", median = 1.7, sd = 0.5),
      etas_tau = prior_term("lognormal", median = 1000, sd = 2.5),
      # If the parameter can be 0, a prior that is flat in its logarithm would
      # put all the weight there.
      prior_term(if (isTRUE(shift[[name]] == 0)) "log_flat" else "flat")
    )
  })
}

# The generic prior describes what aftershock sequences around the world have in
# common.
generic_terms <- function() {
  list(
    p = prior_term("normal", mean = 1.05, sd = 0.15),
    c = prior_term("lognormal", median = 10^-2.2, sd = 0.7 * log(10)),
    b = prior_term("normal", mean = 1, sd = 0.1),
    a = prior_term("productivity", mean = -2.6, scale = 0.5),
    n = prior_term("branching", median = 0.5, sd = 0.3, most = 0.95)
  )
}

# The branching ratio depends on the largest possible magnitude, which this
# gives.
generic_m_max <- function(largest) {
  min(max(largest + 0.7, 7.3), max(9.5, largest + 0.1))
}

generic_fit_terms <- function(fit, free) {
  if (!all(c("c", "p") %in% names(coef(fit)))) {
    stop_aftershock("argument", c(
      "The generic prior is for the Omori-Utsu law and ETAS.",
      i = "Use {.code prior = \"weak\"}, or your own."
    ))
  }
  terms <- generic_terms()
  magnitudes <- fit_magnitudes(fit)
  reach <- fit$events$clock$magnitude - magnitudes$mc
  if (build_law(fit$law)$self_exciting) {
    magnitudes$m_max <- generic_m_max(max(fit$events$magnitude))
    terms$K <- c(terms$n, list(magnitudes = magnitudes))
    terms$alpha <- prior_term("normal", mean = log(10), sd = 0.2)
  } else if (isTRUE(is.finite(reach)) && !"alpha" %in% free) {
    terms$K <- c(terms$a, reach = reach)
  }
  terms[intersect(free, names(terms))]
}

# The normal priors of fit_rj(), as terms (see prior-terms.R).
normal_terms <- function(prior) {
  spread <- names(which(prior$sd > 0))
  sapply(spread, simplify = FALSE, function(name) {
    if (name == "c") {
      prior_term(
        "lognormal", median = prior$mean[[name]], sd = prior$sd[[name]]
      )
    } else {
      prior_term("normal", mean = prior$mean[[name]], sd = prior$sd[[name]])
    }
  })
}

# The prior on the parameters `free` of a fit, from the argument `prior`.
choose_prior <- function(prior, fit, free, shift) {
  terms <- weak_terms(
    free, shift, build_law(fit$law)$self_exciting, fit$events[["mc"]]
  )
  own <- fit_prior(fit)
  if (is.null(prior) && !is.null(own)) {
    given <- normal_terms(own)
    terms[intersect(free, names(given))] <- given[intersect(free, names(given))]
    return(
      list(name = paste("that of the fit, for", own$regime), terms = terms)
    )
  }
  if (is.function(prior)) {
    return(list(name = "your own", terms = list(all = prior)))
  }
  if (is.list(prior)) {
    given <- check_own_terms(prior, free)
    return(list(name = "your own", terms = replace(terms, names(given), given)))
  }
  name <- check_choice(prior %||% "weak", c("weak", "generic"), arg = "prior")
  if (name == "generic") {
    given <- generic_fit_terms(fit, free)
    terms[names(given)] <- given
  }
  list(name = name, terms = terms)
}

check_own_terms <- function(prior, free) {
  check_choice(rlang::names2(prior), free, TRUE, "names(prior)")
  Map(function(term, name) {
    if (is.function(term)) {
      return(term)
    }
    if (!is.numeric(term) || length(term) != 2 ||
      !isTRUE(is.finite(sum(term)) && term[2] > 0)) {
      wanted <- "a function, or a mean and a positive standard deviation"
      stop_argument(paste0("prior$", name), wanted, term)
    }
    prior_term("normal", mean = term[[1]], sd = term[[2]])
  }, prior, names(prior))
}
