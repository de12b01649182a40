# Simulation-based calibration (Talts et al. 2018). Parameters are drawn from
# the prior, and a catalogue from them. If the sampler is right, the rank of the
# truth among its draws is uniform.
source("inst/validation/study.R")

log_normal <- function(median, sd) {
  list(
    draw = function() rlnorm(1, log(median), sd),
    density = function(x) dlnorm(x, log(median), sd, log = TRUE)
  )
}

models <- list(
  Omori = list(
    prior = list(
      K = log_normal(15, 0.7), c = log_normal(0.03, 1),
      p = log_normal(1.1, 0.2),
      b = log_normal(1, 0.15)
    ),
    fit = function(theta) {
      model <- do.call(omori_model, c(theta, mc = 3, bin = 0.1))
      fit_omori(simulate(model, end = 30), 3, 0, 30)
    }
  ),
  ETAS = list(
    prior = list(
      mu = log_normal(0.5, 0.3), K = log_normal(0.015, 0.25),
      c = log_normal(0.01, 0.6), alpha = log_normal(1, 0.15),
      p = log_normal(1.2, 0.06), b = log_normal(1.1, 0.08)
    ),
    fit = function(theta) {
      model <- do.call(etas_model, c(theta, mc = 3, bin = 0.1))
      fit_etas(simulate(model, end = 200), 3, 0, 200)
    }
  )
)

ranks <- function(model) {
  theta <- lapply(model$prior, function(law) law$draw())
  posterior <- quietly(sample_posterior(
    model$fit(theta), lapply(model$prior, `[[`, "density"), 1000, 2
  ))
  # Draws this far apart are nearly independent.
  draws <- as.matrix(posterior)[seq_len(49) * 20, names(theta)]
  limits <- confint(posterior, names(theta), 0.9)
  truth <- unlist(theta)
  data.frame(
    term = names(theta), rank = colSums(t(t(draws) < truth)),
    covered = limits[, 1] <= truth & truth <= limits[, 2],
    rhat = posterior$diagnostics[names(theta), "rhat"]
  )
}

save_study(over_cases(data.frame(model = names(models)), function(case) {
  rows <- replicates(1500, function() ranks(models[[case$model]]))
  terms <- split(rows, factor(rows$term, unique(rows$term)))
  do.call(rbind, lapply(terms, function(x) {
    data.frame(
      term = x$term[1], replicates = nrow(x), coverage = mean(x$covered),
      p_uniform = chisq.test(tabulate(x$rank %/% 5 + 1, 10))$p.value,
      poor_rhat = mean(x$rhat >= 1.05)
    )
  }))
}), "sampler")
