# The EarthquakeNPP benchmark (Stockman, Lawson and Werner). Each model is
# fitted to the training years, frozen, and scored on the test years.

source("inst/validation/study.R")

benchmark_file <- function(name) {
  sample_file("space-time", "earthquakenpp", name)
}
sets <- utils::read.csv(benchmark_file("etas.csv"))

read_set <- function(set) {
  name <- sub("_.*", "", set$dataset)
  x <- quietly(read_catalog(benchmark_file(paste0(name, ".csv.gz"))))
  x$magnitude <- floor(10 * x$magnitude + 0.5 + 1e-9) / 10
  in_time <- x$time >= set$aux_start & x$time < set$test_end
  list(
    x = x[x$magnitude > set$mc - 0.05 & in_time, ],
    polygon = utils::read.csv(benchmark_file(paste0(name, "_polygon.csv")))
  )
}

# Their parameters in our form. They integrate each kernel over the whole plane,
# which a region of the whole globe imitates, with the same background density.
# Their scores follow if distances are on a sphere of 6378.1 km, not our 6371.
their_scores <- function(set, data) {
  stretch <- (6378.1 / 6371)^2
  rho <- set$rho
  theta <- c(
    mu = 10^set$log10_mu * set$area_km2,
    K = 10^(set$log10_k0 - rho * set$log10_d) * pi / rho, c = 10^set$log10_c,
    alpha = set$a - rho * set$gamma, p = 1 + set$omega,
    D = 10^set$log10_d / stretch, gamma = set$gamma, q = 1 + rho,
    tau = 10^set$log10_tau
  )
  fit <- quietly(fit_space_etas(
    data$x, set$mc, as.Date(set$test_start) - 30, set$test_start, data$polygon,
    background = "uniform", taper = TRUE, fixed = theta
  ))
  fit$events$space$region <- list(
    rings = list(), planar = FALSE, area = set$area_km2 / stretch
  )
  scores <- log_score(fit, data$x, set$test_start)
  scores$spatial <- scores$spatial - log(stretch)
  scores
}

save_study(over_cases(sets["dataset"], function(case) {
  set <- sets[sets$dataset == case$dataset, ]
  data <- read_set(set)
  theirs <- their_scores(set, data)
  fit <- quietly(fit_space_etas(
    data$x, set$mc, set$train_start, set$test_start, data$polygon,
    taper = TRUE
  ))
  ours <- log_score(fit, data$x, set$test_start)
  data.frame(
    fitted = nobs(fit), tested = ours$events,
    their_temporal = theirs$temporal, their_spatial = theirs$spatial,
    temporal = ours$temporal, spatial = ours$spatial,
    gain = ours$temporal + ours$spatial - theirs$temporal - theirs$spatial
  )
}), "earthquakenpp", digits = 5)
