#' Mean excess, hazard and quantiles of a sample
#'
#' These are the diagnostic plots of Lavenda and Cipollone (2000, section 3), in
#' magnitude or in energy, \eqn{\log_{10} E = 11.8 + 1.5 M}{log10 E = 11.8 + 1.5
#' M} ergs.
#'
#' * `mean_excess()`is the mean of \eqn{X - x} over the events with \eqn{X > x}
#'   (fig. 2). Under the Gutenberg-Richter law it is constant in magnitude. In
#'   energy it is proportional to \eqn{x} if \eqn{b > 1.5}; otherwise its
#'   theoretical value is infinite. The mean excess of any sample falls near its
#'   largest event.
#' * `sample_hazard()`is the density divided by the probability of exceedance
#'   (fig. 2). If a bin contains \eqn{d} of the \eqn{r} events in or above it,
#'   the estimate is \eqn{-\ln(1 - d / r)}{-ln(1 - d / r)} divided by the bin
#'   width. Under the Gutenberg-Richter law it is \eqn{b \ln 10}{b ln(10)} in
#'   magnitude, and falls in energy. The highest bin is left out.
#' * `sample_quantiles()`is the quantile function of the sample, together with
#'   those of the [extreme value laws][dextremes()] fitted to it (fig. 4). Each
#'   is fitted to the magnitudes, taken as continuous, by maximum likelihood. So
#'   `"frechet"` and `"gumbel"` give the same fit, as do `"weibull"` and
#'   `"gompertz"`.
#'
#' The bars in the first two plots span one standard error each way.
#'
#' @inheritParams branch_test
#' @param x A catalogue or other data frame with magnitudes, a numeric vector of
#'   magnitudes, or a [table()] of them. For `plot()`, the result.
#' @param bin A number: the bin width. By default it is detected. For the hazard
#'   it must be positive, and magnitudes on a grid finer than 0.05 are grouped
#'   in bins of 0.1.
#' @param scale `"magnitude"` or `"energy"`.
#' @param law One or more names of [laws][dextremes()].
#' @returns A data frame whose class is the function's name, with a row for each
#'   distinct `magnitude` and its `energy`. Other values are on the `scale`,
#'   which the last column names.
#' * `mean_excess()` adds the number `n` of larger events, their `mean_excess`
#'   and its `std_error`, and `gr`, its value under the fitted Gutenberg-Richter
#'   law.
#' * `sample_hazard()` adds the number `n` of events in or above the bin, the
#'   `hazard`, its `std_error`, and `gr`.
#' * `sample_quantiles()` adds the `probability` at the middle of the events of
#'   that magnitude, the observed `quantile`, and a column for each law. Its
#'   attribute `"laws"` is a data frame of each `law` with its `b` and its `mc`
#'   or `m_max`, for [dextremes()] with `n = 1`.
#' @inherit extremes_distribution references
#' @order 1
#' @examples
#' aleutian <- subset(ranalli_magnitude_counts, sequence == "aleutian_1957")
#' plot(mean_excess(aleutian, mc = 5.9, weights = "count"))
#' plot(sample_hazard(aleutian, mc = 5.9, weights = "count", scale = "energy"))
#' plot(sample_quantiles(aleutian, mc = 6.6, weights = "count"))
#' @export
mean_excess <- function(x, mc = NULL, bin = NULL, weights = NULL,
                        scale = "magnitude") {
  mc <- plain_mc(mc)
  data <- diagnostic_data(magnitude_sample(x, weights), mc, bin, scale, x)
  value <- data$value
  count <- data$table$count
  above <- function(x) sum_from_top(x)[-1]
  rows <- seq_along(value)[-length(value)]
  n <- above(count)
  mean <- above(count * value) / n
  variance <- pmax(above(count * value^2) / n - mean^2, 0)
  diagnostic_frame(data, rows, "mean_excess", list(
    n = n, mean_excess = mean - value[rows],
    std_error = ifelse(n > 1, sqrt(variance / pmax(n - 1, 1e-9)), NA),
    gr = gr_mean_excess(data, value[rows])
  ))
}

# Given that an event lies above a bin, its distance from that bin is one bin
# plus a geometric number of bins.
gr_mean_excess <- function(data, value) {
  beta <- data$beta
  width <- max(data$bin, 1e-12)
  if (data$scale == "magnitude") {
    return(rep(width / -expm1(-beta * width), length(value)))
  }
  growth <- energy_slope * log(10)
  value * expm1(growth * width) / max(0, -expm1((growth - beta) * width))
}

#' @rdname mean_excess
#' @export
sample_hazard <- function(x, mc = NULL, bin = NULL, weights = NULL,
                          scale = "magnitude") {
  mc <- plain_mc(mc)
  sample <- magnitude_sample(x, weights)
  data <- diagnostic_data(sample, mc, check_class_width(bin, sample), scale, x)
  rows <- seq_len(nrow(data$table) - 1)
  magnitude <- data$table$value[rows]
  count <- data$table$count[rows]
  n <- sum_from_top(data$table$count)[rows]
  width <- on_scale(magnitude + data$bin / 2, scale) -
    on_scale(magnitude - data$bin / 2, scale)
  diagnostic_frame(data, rows, "sample_hazard", list(
    n = n, hazard = -log1p(-count / n) / width,
    std_error = sqrt(count / (n * (n - count))) / width,
    gr = data$beta * data$bin / width
  ))
}

#' @rdname mean_excess
#' @export
sample_quantiles <- function(x, mc = NULL, bin = NULL, weights = NULL,
                             scale = "magnitude",
                             law = c("pareto", "frechet", "beta", "weibull")) {
  mc <- plain_mc(mc)
  data <- diagnostic_data(magnitude_sample(x, weights), mc, bin, scale, x)
  law <- unique(check_choice(law, extreme_laws, several = TRUE))
  count <- data$table$count
  probability <- (cumsum(count) - count / 2) / sum(count)
  fits <- lapply(stats::setNames(nm = law), fit_extreme_law, data)
  quantiles <- lapply(fits, function(fit) {
    quantile <- do.call(qextremes, c(list(probability), fit))
    in_energy <- !fit$law %in% c("gumbel", "gompertz")
    on_scale(if (in_energy) magnitude_of_ergs(quantile) else quantile, scale)
  })
  result <- diagnostic_frame(data, seq_along(count), "sample_quantiles", c(
    list(probability = probability, quantile = data$value), quantiles
  ))
  field <- function(name) {
    unname(vapply(fits, function(fit) fit[[name]] %||% NA_real_, 0))
  }
  attr(result, "laws") <- data.frame(
    law = law, b = field("b"), mc = field("mc"), m_max = field("m_max")
  )
  result
}

# The arguments of qextremes() that fit the magnitudes best. The laws that are
# bounded above by m_max are the mirror images of those that are bounded below
# by mc.
fit_extreme_law <- function(law, data) {
  direction <- if (law %in% extreme_laws[1:3]) 1 else -1
  edge <- if (direction > 0) data$mc else data$m_max
  edge <- edge - direction * data$bin / 2
  distance <- direction * (data$table$value - edge)
  share <- data$table$count / sum(data$table$count)
  scale <- sum(share * distance)
  if (!law %in% c("pareto", "beta")) {
    nearest <- min(distance)
    tilt <- function(scale) share * exp((nearest - distance) / scale)
    mean <- scale
    scale <- stats::uniroot(function(scale) {
      scale - mean + stats::weighted.mean(distance, tilt(scale))
    }, c(1e-9, 1) * mean, tol = 1e-12)$root
    edge <- edge + direction * (nearest - scale * log(sum(tilt(scale))))
  }
  limit <- stats::setNames(list(edge), if (direction > 0) "mc" else "m_max")
  c(list(law = law, b = 1 / (scale * log(10))), limit)
}

on_scale <- function(magnitude, scale) {
  if (scale == "energy") ergs_of(magnitude) else magnitude
}

diagnostic_data <- function(sample, mc, bin, scale, x) {
  scale <- check_choice(scale, c("magnitude", "energy"))
  data <- select_branch(sample, mc, bin, x = x)
  excess <- table_mean(data$table) - data$mc
  c(data, list(
    scale = scale, value = on_scale(data$table$value, scale),
    beta = .Call(C_gr_solve, excess, data$bin, Inf)
  ))
}

diagnostic_frame <- function(data, rows, class, columns) {
  magnitude <- data$table$value[rows]
  structure(
    data.frame(
      magnitude = magnitude, energy = ergs_of(magnitude), columns,
      scale = data$scale
    ),
    class = c(class, "data.frame")
  )
}
