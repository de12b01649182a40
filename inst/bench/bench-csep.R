# The CSEP tests of 10,000 catalogues with a million events, beside base R's
# table() of the same events, which only counts them by cell.

source(system.file("bench", "timing.R", package = "aftershock"))
describe_machine()
set.seed(1)

draw <- function(n) {
  data.frame(
    time = stats::runif(n), magnitude = rgr(n, 1, 2.5, 0.1),
    longitude = stats::runif(n, -125, -115), latitude = stats::runif(n, 32, 40)
  )
}
set <- cbind(draw(1e6), sim = sample.int(1e4, 1e6, replace = TRUE))
observed <- as_catalog(draw(100))
cells <- expand.grid(
  longitude = seq(-124.95, -115.05, 0.1), latitude = seq(32.05, 39.95, 0.1)
)

report(
  "The four tests of 10,000 catalogues in 8,000 cells",
  median_time(function() csep_tests(set, observed, cells)),
  median_time(function() {
    table(floor(10 * set$longitude), floor(10 * set$latitude))
  }, 3),
  "table()"
)
