# What the bootstrap needs of a fit: a function of no arguments that draws one
# replicate with R's generator, and returns its named coefficients. That
# function is silent, and raises an error if the refit fails. `type` is
# "parametric", to draw from the fitted law, or "events", to draw from the data.
resampler <- function(fit, type) {
  UseMethod("resampler")
}
