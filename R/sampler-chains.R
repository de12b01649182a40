# Draws from any probability density by Markov chain Monte Carlo, and tunes the
# sampler automatically. src/sampler.h has the chain itself.
#
# A `target` is a list of `log_density`, a function of an unnamed point, the
# point `start`, and a rough `scale` for each coordinate. Chains begin from the
# normal approximation at the mode. Rounds of warm-up then fit the moves to the
# pooled points, and the last round keeps the moves fixed, so its draws are
# exact.

jump_df <- 5

# `points` is an array by coordinate, iteration and chain, and `diagnostics` has
# a row for each coordinate.
run_chains <- function(target, n_kept, chains, normal = find_mode(target)) {
  d <- length(target$start)
  moves <- jump_moves(list(c(normal, weight = 1)), normal$covariance, 0.5)
  # Starting points that lie far apart let R-hat detect a chain that has not
  # mixed.
  ends <- lapply(seq_len(chains), function(i) {
    u <- normal$centre + drop(
      crossprod(chol(normal$covariance), stats::rnorm(d))
    )
    if (target$log_density(u) > normal$value - 10 * d) u else normal$centre
  })
  advance <- function(n, thin = 1) {
    run <- advance_chains(target$log_density, ends, moves, n, thin)
    ends <<- asplit(matrix(run$points[, n, ], d), 2)
    c(run, list(size = min(apply(run$points, 1, effective_size))))
  }
  length <- ceiling(100 * (d + 1) / chains)
  for (round in 1:6) {
    run <- advance(length)
    moves <- learn_moves(run, normal$covariance)
    if (run$size >= 8 * d + 10) {
      break
    }
    length <- 2 * length
  }
  # Thinning aims at an effective size of a sixth of the draws, or more.
  thin <- min(ceiling(length(run$points) / d / run$size / 8), 3)
  wanted <- min(n_kept * chains / 6, 400)
  for (attempt in 1:4) {
    run <- advance(n_kept, min(thin, 30))
    diagnostics <- t(apply(run$points, 1, chain_diagnostics))
    size <- min(run$size, diagnostics[, "ess_bulk"])
    settled <- all(diagnostics[, "rhat"] < 1.04) && size >= wanted
    if (isTRUE(settled) || thin >= 30) {
      break
    }
    moves <- learn_moves(run, normal$covariance)
    thin <- ceiling(thin * min(max(1.5 * wanted / size, 2), 6))
  }
  list(points = run$points, diagnostics = diagnostics)
}

advance_chains <- function(log_density, starts, moves, n_kept, thin) {
  d <- length(starts[[1]])
  n <- n_kept * thin
  runs <- map_tasks(starts, function(start) {
    noise <- list(
      normal = stats::rnorm(n * d), choice = stats::runif(n),
      accept = stats::runif(n), chi_square = stats::rchisq(n, moves$df)
    )
    .Call(
      C_sample_chain, log_density, c(start), moves, noise, c(n_kept, thin) + 0
    )
  }, "Sampling", random = TRUE)
  list(
    points = array(
      unlist(lapply(runs, `[[`, "points")), c(d, n_kept, length(runs))
    ),
    landed = mean(vapply(runs, `[[`, 0, "landed"))
  )
}

# The mode `centre`, the `value` there, and the `covariance` from its curvature.
find_mode <- function(target) {
  scale <- target$scale
  depth <- function(z) {
    value <- target$log_density(target$start + scale * z)
    if (is.finite(value)) -value else 1e100
  }
  origin <- 0 * scale
  top <- depth(origin)
  if (top == 1e100) {
    stop_aftershock("likelihood", c(
      "The posterior density is zero at the estimates and at every start.",
      i = "Check that the prior allows them."
    ))
  }
  found <- stats::nlminb(
    origin, function(z) depth(z) - top - 100,
    control = list(rel.tol = 1e-4, iter.max = 60)
  )
  # Where the density drops to zero beside the mode, the curvature is undefined,
  # so it is left out.
  lowest <- depth(found$par)
  walled <- function(z) {
    value <- depth(z)
    if (value == 1e100) lowest else value
  }
  curvature <- stats::optimHess(
    found$par, walled,
    control = list(ndeps = rep(0.02, length(scale)))
  )
  parts <- eigen(curvature, symmetric = TRUE)
  covariance <- parts$vectors %*% (t(parts$vectors) / pmax(
    abs(parts$values), 0.02
  ))
  list(
    centre = target$start + scale * found$par, value = -lowest,
    covariance = covariance * tcrossprod(scale)
  )
}

jump_moves <- function(components, covariance, jump_share) {
  part <- function(f) unlist(lapply(components, f), use.names = FALSE)
  list(
    weight = part(function(x) x$weight), centre = part(function(x) x$centre),
    factor = part(function(x) t(chol(x$covariance))), df = jump_df,
    jump_share = jump_share, walk_factor = c(t(chol(covariance)))
  )
}

# Proposals that suit the points of a run. With few points, they rely mostly on
# the `earlier` covariance. With many, a mixture is fitted, which can follow a
# curved ridge.
learn_moves <- function(run, earlier) {
  d <- nrow(earlier)
  points <- t(matrix(run$points, d))
  trust <- run$size / (run$size + d / 2)
  covariance <- trust * stats::cov(points) + (1 - trust) * earlier
  # Chains that hardly move were taking steps too long.
  if (mean(diff(points[, 1]) != 0) < 0.03) {
    covariance <- covariance / 10
  }
  whole <- list(centre = colMeans(points), covariance = covariance, weight = 1)
  n_parts <- if (run$landed < 0.5) min(run$size %/% (5 * d), 4) else 1
  components <- list(whole)
  if (n_parts > 1) {
    points <- points[thinned_rows(nrow(points), 1500), , drop = FALSE]
    whole$weight <- 0.15
    components <- c(list(whole), fit_mixture(points, covariance, n_parts, 0.85))
  }
  jump_moves(components, covariance, if (run$landed > 0.1) 0.85 else 0.5)
}

# A normal mixture by EM, from slices along the most skewed coordinate. Each
# covariance is shrunk a little towards that of the whole.
fit_mixture <- function(points, covariance, n_parts, total) {
  skew <- abs(colMeans(scale(points)^3))
  rank <- rank(points[, which.max(c(skew, 0))[1]], ties.method = "first")
  share <- outer(ceiling(rank * n_parts / nrow(points)), seq_len(n_parts), `==`)
  prior <- 2 * ncol(points)
  for (step in 1:10) {
    components <- apply(share + 1e-9, 2, simplify = FALSE, function(weight) {
      n <- sum(weight)
      moments <- stats::cov.wt(points, weight, method = "ML")
      list(
        centre = moments$center, weight = total * n / nrow(points),
        covariance = (n * moments$cov + prior * covariance) / (n + prior)
      )
    })
    log_share <- vapply(components, function(x) {
      factor <- chol(x$covariance)
      z <- backsolve(factor, t(points) - x$centre, transpose = TRUE)
      log(x$weight) - sum(log(diag(factor))) - colSums(z^2) / 2
    }, numeric(nrow(points)))
    share <- exp(log_share - do.call(pmax, as.data.frame(log_share)))
    share <- share / rowSums(share)
  }
  components
}

# Independent draws from the normal approximation, or NULL if a trial shows that
# it is poor. For large catalogues that spares most of the work.
normal_points <- function(target, normal, n) {
  z <- matrix(stats::rnorm(n * length(normal$centre)), ncol = n)
  points <- normal$centre + crossprod(chol(normal$covariance), z)
  tried <- seq_len(min(n, 60))
  log_weight <- apply(points[, tried, drop = FALSE], 2, target$log_density) +
    colSums(z[, tried, drop = FALSE]^2) / 2
  if (isTRUE(stats::sd(log_weight) < 0.35)) list(points = points)
}

# One coordinate needs no chain. The grid is even in asinh of the distance from
# the mode, so it is fine there and still reaches the tails.
grid_points <- function(target, normal) {
  steps <- seq(-5, 5, by = 0.01)
  points <- normal$centre + sqrt(c(normal$covariance)) * sinh(steps)
  density <- vapply(points, target$log_density, 0) + log(cosh(steps))
  weight <- exp(density - max(density, na.rm = TRUE))
  kept <- which(weight > 1e-16)
  list(points = t(points[kept]), weight = weight[kept] / sum(weight[kept]))
}
