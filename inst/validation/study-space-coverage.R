# Coverage of the space-time model's 95% Wald intervals, on catalogues simulated
# from a fit to Japan. The background's shape is either known or estimated.

source("inst/validation/study.R")

truth <- c(
  mu = 0.1, K = 0.015, c = 0.01, alpha = 1.3, p = 1.15, D = 20, gamma = 1,
  q = 1.8
)
box <- cbind(c(130, 145, 145, 130), c(30, 30, 44, 44))
# One year is enough to carry the truth; the shape comes from all the years.
shape <- quietly(fit_space_etas(japan_jma, 5.5, polygon = box, bandwidth = 30))
model <- quietly(fit_space_etas(
  japan_jma, 5.5, 0, 365, box,
  background = shape, fixed = truth
))

replicate_fits <- function() {
  x <- simulate(model, start = 0, end = 10000, m_max = 8.5, outside = TRUE)
  fit <- function(...) quietly(fit_space_etas(x, 5.5, 0, 10000, box, ...))
  fits <- list(
    known = fit(background = shape), chosen = fit(),
    classic = fit(bandwidth = 5)
  )
  do.call(rbind, Map(function(fit, background) {
    error <- (coef(fit) - truth) / sqrt(diag(vcov(fit)))
    data.frame(background, term = names(truth), error, events = nobs(fit))
  }, fits, names(fits)))
}

runs <- replicates(400, replicate_fits)
cases <- unique(runs[c("background", "term")])
save_study(over_cases(cases, function(case) {
  rows <- merge(runs, case)
  data.frame(
    replicates = nrow(rows), events = mean(rows$events),
    coverage = mean(abs(rows$error) < 1.96 & !is.na(rows$error)),
    bias = stats::median(rows$error, na.rm = TRUE)
  )
}), "space-coverage")
