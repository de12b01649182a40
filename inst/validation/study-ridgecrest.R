# Forecasts made one day after the M7.1 Ridgecrest earthquake of 2019, scored
# against the USGS ComCat catalogue, which is not bundled.
source("inst/validation/study.R")

file <- sample_file("catalogs", "large", "ridgecrest_2019.csv.gz")
x <- as_catalog(utils::read.csv(file))

prior <- rj_model(7.1, sd = c(b = 0.15, c = 1, p = 0.2))
fits <- list(
  "Omori" = fit_omori(x, 2.5, end = 1),
  "Omori, Mc(t)" = fit_omori(x, 2.5, end = 1, completeness = "california"),
  "Bayesian, Mc(t)" = fit_rj(x, 2.5, 0, 1, prior, completeness = "california")
)
sources <- c(fits, list(Catalogue = x))
save_study(over_cases(data.frame(model = names(sources)), function(case) {
  outlook <- forecast(
    sources[[case$model]], 1, c(2, 8, 28),
    magnitude = 3:4, seed = 1
  )
  scores <- number_test(outlook, x)$scores
  data.frame(
    t(attr(outlook, "about")$sources[[1]]$parameters[c("c", "p")]),
    scores[
      c("to", "magnitude", "expected", "lower", "upper", "observed", "p.value")
    ]
  )
}), "ridgecrest")
