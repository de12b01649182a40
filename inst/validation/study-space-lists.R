# How far the near-linear sum moves the space-time estimates from those of all
# pairs, in standard errors. One Newton step on all pairs gives the difference.

source("inst/validation/study.R")

horus <- quietly(read_catalog(
  sample_file("catalogs", "large", "horus_italy_1960_2019.csv.gz")
))
horus <- horus[horus$time >= "2005-04-16", ]

save_study(over_cases(data.frame(mc = c(2.5, 1.5)), function(case) {
  fit <- quietly(fit_space_etas(horus[horus$magnitude >= case$mc, ], case$mc))
  exact <- fit$events
  exact$space$lists <- NULL
  loglik <- aftershock:::fit_law(fit)$loglik(coef(fit), exact)
  shift <- solve(-loglik$hessian, loglik$gradient) / sqrt(diag(vcov(fit)))
  data.frame(
    events = nobs(fit), largest_shift = max(abs(shift)),
    loglik_error = fit$loglik - loglik$value
  )
}), "space-lists")
