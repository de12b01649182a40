# A small clustered model in space, and a grid of Poisson rates, on which
# study-csep-tests.R and the package's tests try csep_tests(). Both cover two
# degrees square, and the date line runs through the middle.

model_cells <- expand.grid(
  longitude = c(seq(179.05, 179.95, 0.1), seq(-179.95, -179.05, 0.1)),
  latitude = seq(-0.95, 0.95, 0.1)
)
model_edges <- seq(3, 6, 0.1)

# `nsim` catalogues with about `events` in each. Four in ten are triggered, and
# larger events trigger more. Spontaneous ones scatter by `spread` degrees about
# a centre `shift` degrees east of the date line.
clustered_set <- function(nsim, events = 40, b = 1, shift = 0, spread = 0.25) {
  generation <- function(sim, longitude, latitude, spread) {
    n <- length(sim)
    data.frame(
      sim = sim, longitude = stats::rnorm(n, longitude, spread),
      latitude = stats::rnorm(n, latitude, spread),
      magnitude = 3 - log10(stats::runif(n, 10^(-4 * b), 1)) / b
    )
  }
  sim <- rep(seq_len(nsim), stats::rpois(nsim, 0.6 * events))
  young <- generation(sim, 180 + shift, 0, spread)
  set <- young
  while (nrow(young) > 0) {
    productivity <- 0.4 * (1 - 0.4 / b) * 10^(0.4 * (young$magnitude - 3))
    at <- rep(seq_len(nrow(young)), stats::rpois(nrow(young), productivity))
    young <- generation(
      young$sim[at], young$longitude[at], young$latitude[at], 0.03
    )
    set <- rbind(set, young)
  }
  set$longitude <- set$longitude - 360 * (set$longitude > 180)
  set
}

clustered_catalog <- function(...) {
  events <- clustered_set(1, ...)
  cbind(time = seq_len(nrow(events)), events[-1])
}

# The rates of a model of that shape without clusters.
poisson_grid <- function(events = 40, b = 1, shift = 0, spread = 0.25) {
  east <- model_cells$longitude %% 360 - 180 - shift
  place <- exp(-(east^2 + model_cells$latitude^2) / (2 * spread^2))
  share <- -diff(c(10^(-b * (model_edges - 3)), 0))
  data.frame(
    model_cells,
    magnitude = rep(model_edges, each = nrow(model_cells)),
    rate = events * c(outer(place / sum(place), share)), row.names = NULL
  )
}

poisson_catalog <- function(grid, factor = 1) {
  at <- rep(seq_len(nrow(grid)), stats::rpois(nrow(grid), factor * grid$rate))
  cbind(time = seq_along(at), grid[at, 1:3])
}
