# A prior is a list of its `name` and its `terms`. There is one term for each
# parameter, or a single term named "all" that is a function of all the
# parameters. A term is a list of its `family` and that family's numbers, or a
# function that the user gave.

prior_term <- function(family, ...) {
  list(family = family, ...)
}

# Each family turns a term into the log density of the parameter `name`, given
# all of `theta`, and into words. Densities are in the parameter's own units.
prior_families <- list(
  flat = list(
    density = function(term, name) function(theta) 0,
    words = function(term) "flat"
  ),
  log_flat = list(
    density = function(term, name) function(theta) -log(theta[[name]]),
    words = function(term) "flat in its logarithm"
  ),
  normal = list(
    density = function(term, name) {
      function(theta) -((theta[[name]] - term$mean) / term$sd)^2 / 2
    },
    words = function(term) {
      paste0(
        "normal, ", format_number(term$mean, 3), " +/- ",
        format_number(term$sd, 3)
      )
    }
  ),
  lognormal = list(
    density = function(term, name) {
      function(theta) {
        x <- theta[[name]]
        -(log(x / term$median) / term$sd)^2 / 2 - log(x)
      }
    },
    words = function(term) {
      ends <- term$median * exp(c(-1, 1) * 1.96 * term$sd)
      paste(
        "log-normal, 95% from",
        paste(format_number(signif(ends, 2)), collapse = " to ")
      )
    }
  ),
  gamma = list(
    density = function(term, name) {
      function(theta) {
        (term$shape - 1) * log(theta[[name]]) - term$rate * theta[[name]]
      }
    },
    words = function(term) {
      paste0(
        "gamma, mean ", format_number(term$shape / term$rate, 2), " and shape ",
        term$shape
      )
    }
  ),
  # For `a`, or for the K = 10^(a + b reach) of a main shock `reach` above mc.
  productivity = list(
    density = function(term, name) {
      function(theta) {
        x <- theta[[name]]
        a <- if (name == "a") {
          x
        } else {
          log10(x) - c(theta, b = 1)[["b"]] * term$reach
        }
        -3 * log1p(((a - term$mean) / term$scale)^2 / 5) -
          if (name == "a") 0 else log(x)
      }
    },
    words = function(term) {
      paste0("Reasenberg-Jones a is ", term$mean, " + ", term$scale, " t(5 df)")
    }
  ),
  # For the branching ratio `n`, or for the K of ETAS that gives it.
  branching = list(
    density = function(term, name) {
      function(theta) {
        x <- theta[[name]]
        n <- if (name == "n") {
          x
        } else {
          x * unit_offspring(c(theta, b = term$magnitudes$b), term$magnitudes)
        }
        if (n > term$most) {
          -Inf
        } else {
          -(log10(n / term$median) / term$sd)^2 / 2 - log(x)
        }
      }
    },
    words = function(term) {
      paste0(
        "log10 of the 365-day branching ratio is log10(", term$median, ") +/- ",
        term$sd, ", and the ratio is at most ", term$most
      )
    }
  )
)

# The mean number of direct aftershocks at K = 1, within a year or within
# `magnitudes$days`.
unit_offspring <- function(theta, magnitudes, alpha = theta[["alpha"]]) {
  beta <- theta[["b"]] * log(10)
  bin <- max(magnitudes$bin, 1e-4)
  range <- magnitudes$m_max - magnitudes$mc + bin
  # The sum of exp(-slope m) over the bins.
  total <- function(slope) {
    if (abs(slope) < 1e-9) {
      range / bin
    } else {
      expm1(-slope * range) / expm1(-slope * bin)
    }
  }
  q <- 1 - theta[["p"]]
  span <- log1p(max(magnitudes[["days"]], 365) / theta[["c"]])
  area <- theta[["c"]]^q * if (q == 0) span else expm1(q * span) / q
  area * total(beta - alpha) / total(beta)
}

term_density <- function(term, name) {
  if (!is.function(term)) {
    return(prior_families[[term$family]]$density(term, name))
  }
  function(theta) {
    value <- term(if (name == "all") theta else theta[[name]])
    if (!is.numeric(value) || length(value) != 1) {
      stop_argument(
        "prior", "made of functions that give one log density", value
      )
    }
    as.double(value)
  }
}

# A function of the named vector of all parameters.
prior_density <- function(prior) {
  densities <- Map(term_density, prior$terms, names(prior$terms))
  function(theta) {
    total <- 0
    for (density in densities) total <- total + density(theta)
    total
  }
}

describe_prior_terms <- function(prior) {
  words <- vapply(prior$terms, function(term) {
    if (is.function(term)) {
      "your own function"
    } else {
      prior_families[[term$family]]$words(term)
    }
  }, "")
  paste0(names(words), ": ", words)
}

# `theta` with each parameter at the centre of its term, where that has one.
prior_centre <- function(prior, theta) {
  for (name in intersect(names(prior$terms), names(theta))) {
    term <- prior$terms[[name]]
    if (is.list(term) && term$family %in% c("normal", "lognormal")) {
      theta[[name]] <- term[["mean"]] %||% term$median
    }
  }
  theta
}
