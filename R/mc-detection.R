# Ogata and Katsura's model: the Gutenberg-Richter law, thinned by a detection
# rate that rises as a normal distribution function. A magnitude is then the sum
# of an exponential variable and a normal one of mean mu - beta sigma^2.

# The probability of each bin. `theta` is c(b, mu, sigma).
detection_shares <- function(theta, magnitude, bin) {
  spread <- theta[[1]] * log(10) * theta[[3]]
  edges <- c(magnitude[1] - bin / 2, magnitude + bin / 2)
  z <- (edges - theta[[2]]) / theta[[3]]
  tilted <- exp(stats::pnorm(z, log.p = TRUE) - spread * z - spread^2 / 2)
  # Each tail probability is used on the side where it is small, and so precise.
  normal <- ifelse(
    z[-1] + spread < 0, diff(stats::pnorm(z + spread)),
    -diff(stats::pnorm(z + spread, lower.tail = FALSE))
  )
  pmax(normal - diff(tilted), 1e-300)
}

fit_detection <- function(counts, bin, min_events) {
  magnitude <- counts$magnitude
  count <- counts$count
  to_theta <- function(u) c(b = exp(u[[1]]), mu = u[[2]], sigma = exp(u[[3]]))
  misfit <- function(u) {
    -sum(count * log(detection_shares(to_theta(u), magnitude, bin)))
  }
  limits <- range(magnitude[count > 0])
  fullest <- magnitude[which.max(count)]
  fits <- lapply(c(0.1, 0.4), function(sigma) {
    stats::nlminb(
      c(0, fullest - sigma, log(sigma)), misfit,
      lower = c(log(0.05), limits[1] - 1, log(bin / 20)),
      upper = c(log(10), limits[2] + 5, log(3))
    )
  })
  theta <- to_theta(fits[[which.min(vapply(fits, `[[`, 0, "objective"))]]$par)
  mc <- max(theta[["mu"]] + 2 * theta[["sigma"]], limits[1])
  mc <- snap_to_class(mc, magnitude[1], bin)
  enough <- sum(count[magnitude > mc - magnitude_tolerance]) >= min_events &&
    (limits[2] - mc) / bin > least_classes - 1.5
  list(mc = if (enough) mc else NA_real_, coefficients = theta)
}
