# The prior of a fit that maximises the posterior density, as fit_rj() does. It
# is a list of the `mean` and `sd` of a normal distribution for each parameter,
# and for the logarithm of c.

with_normal_prior <- function(law, prior) {
  bare <- law
  law$loglik <- function(theta, events) {
    add_derivatives(bare$loglik(theta, events), prior_loglik(theta, prior))
  }
  law$value <- function(theta, events) {
    bare$value(theta, events) + prior_loglik(theta, prior)$value
  }
  law$starts <- function(events, fixed) {
    t(c(prior$mean, if (!is.null(bare$added_start)) bare$added_start(events)))
  }
  law$box <- function(events) bare$box(replace(events, "start", 0))
  law$held <- c(bare$held, prior$mean[prior$sd == 0])
  law$with_prior <- names(prior$mean)
  law
}

prior_loglik <- function(theta, prior) {
  rows <- match(names(prior$mean), names(theta))
  mean <- replace(theta, rows, prior$mean)
  sd <- replace(0 * theta, rows, prior$sd)
  shift <- ifelse(names(theta) == "c" & sd > 0, 0, NA)
  precision <- ifelse(sd > 0, sd^-2, 0)
  distance <- to_working(theta, shift) - to_working(mean, shift)
  slope <- working_slope(theta, shift)
  list(
    value = -sum(precision * distance^2) / 2,
    gradient = unname(-precision * distance / slope),
    hessian = diag(precision * (distance * !is.na(shift)) / slope^2 -
      precision / slope^2)
  )
}
