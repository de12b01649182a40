# Where the aftershocks of one sequence will fall.
#
# The aftershocks so far outline the rupture, which the main shock's epicentre
# does not. So each of them carries a kernel, as wide as its neighbours are far,
# and stretched along the sequence. The main shock's own circular kernel counts
# for little once aftershocks are known.

# The constants, fitted to southern California and early Italy.
# inst/validation/study-forecast-map.R scores them on other regions.
#   main      the main shock's weight, in aftershocks
#   circle    the width of its kernel, in rupture lengths
#   width     of an aftershock's kernel, in distances to its neighbours
#   floor     the least width, in km
#   q         the exponent of every kernel
#   recency   the power of its own expected aftershocks that is its weight
#   stretch   the power of the sequence's elongation that the kernels take
place_settings <- list(
  main = 1.2, circle = 0.43, width = 0.6, floor = 0.6, q = 1.8, recency = 0.65,
  stretch = 0.6
)

# Kilometres east and north of `origin`.
local_km <- function(places, origin) {
  middle <- (places$latitude + origin$latitude) / 2
  cbind(
    wrap_degrees(places$longitude - origin$longitude) * cospi(middle / 180),
    places$latitude - origin$latitude
  ) * km_per_degree
}

# Wells and Coppersmith (1994), in km.
rupture_length <- function(magnitude) {
  10^(0.59 * magnitude - 2.44)
}

# `main` and `after` have a `longitude`, `latitude` and `magnitude`, and `after`
# a `time` in days since the main shock. The forecast is for (`from`, `to`]. The
# result has each kernel's `centre`, squared width `s` and `weight`, the main
# shock's first, and the matrix `squeeze` that makes the others circular.
place_kernels <- function(main, after, from, to, settings = place_settings) {
  after <- take_points(after, thinned_rows(length(after$time), 1500))
  centre <- rbind(c(0, 0), local_km(after, main))
  n <- length(after$time)
  reach <- rupture_length(main$magnitude)
  squeeze <- sequence_squeeze(centre, settings$stretch)
  gaps <- if (n > 0) {
    rank <- max(round(n^0.3), 1)
    neighbour_distances(rbind(t(centre %*% squeeze), 0), rank)[-1]
  }
  # A recent aftershock has more aftershocks of its own to come.
  since <- outer(-after$time, c(from, to), `+`) + 0.05
  weight <- log(since[, 2] / since[, 1])^settings$recency
  # With few neighbours, a small distance between two of them is only chance.
  least <- settings$floor^2 + (settings$circle * reach)^2 / (1 + n)^1.5
  list(
    origin = main, centre = centre, squeeze = squeeze, q = settings$q,
    s = c(
      (settings$circle * reach)^2 + (2 * settings$floor)^2,
      (settings$width * gaps)^2 + least
    ),
    weight = proportions(c(settings$main, n * proportions(weight)))
  )
}

# A matrix of determinant 1 that shortens the long axis of a cloud of points.
# The directions between pairs of points give that axis, so that a few distant
# events can't turn it.
sequence_squeeze <- function(centre, stretch) {
  n <- nrow(centre)
  offset <- do.call(rbind, lapply(seq_len(min(n - 1, 5)), function(k) {
    centre - centre[(seq_len(n) + k * max(n %/% 6, 1) - 1) %% n + 1, ]
  }))
  offset <- rbind(offset, matrix(0, 0, 2))
  length <- sqrt(rowSums(offset^2))
  direction <- offset[length > 0, , drop = FALSE] / length[length > 0]
  # Ten imaginary pairs of no direction keep a few events from looking long.
  axes <- eigen(crossprod(direction) + diag(5, 2), symmetric = TRUE)
  ratio <- (axes$values[1] / axes$values[2])^(stretch / 2)
  axes$vectors %*% diag(c(1 / ratio, ratio))
}

# The density for each square km. `blur` is added to every squared width.
place_density <- function(kernels, places, blur = 0) {
  at <- local_km(places, kernels$origin)
  s <- kernels$s + blur
  kernel <- function(square, k) {
    kernels$weight[k] * (kernels$q - 1) / (pi * s[k]) *
      (1 + square / s[k])^-kernels$q
  }
  density <- kernel(rowSums(at^2), 1)
  at <- at %*% kernels$squeeze
  centre <- kernels$centre %*% kernels$squeeze
  for (k in seq_along(s)[-1]) {
    square <- (at[, 1] - centre[k, 1])^2 + (at[, 2] - centre[k, 2])^2
    density <- density + kernel(square, k)
  }
  density
}
