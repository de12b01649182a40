# The distributions that fit_poisson() can fit. Each is a list of
#   title    the print's first line
#   box      function(rate): the search's box, given the mean rate
#   starts   function(table, interval): starting points, one in each row
#   terms    function(theta, values, interval): for each count in `values`, the
#            `log` of its probability, and the `first` and `second` derivatives
#            of that probability divided by it, with one column per parameter
#            or per pair of parameters
#   draw     function(theta, n, interval): n counts

count_laws <- function() {
  list(
    simple = simple_count_law(), mixture = mixture_count_law(),
    generalised = generalised_count_law(), lognormal = lognormal_count_law()
  )
}

table_mean <- function(table) {
  sum(table$value * table$count) / sum(table$count)
}

poisson_terms <- function(rate, values, interval) {
  first <- values / rate - interval
  list(
    log = stats::dpois(values, rate * interval, log = TRUE),
    first = cbind(first), second = cbind(first^2 - values / rate^2)
  )
}

simple_count_law <- function() {
  list(
    title = "Poisson law of counts",
    box = function(rate) {
      list(
        lower = c(rate = 1e-12 * rate), upper = c(rate = 1e12 * rate),
        shift = c(rate = 0)
      )
    },
    starts = function(table, interval) {
      cbind(rate = table_mean(table) / interval)
    },
    terms = function(theta, values, interval) {
      poisson_terms(theta[["rate"]], values, interval)
    },
    draw = function(theta, n, interval) {
      stats::rpois(n, theta[["rate"]] * interval)
    }
  )
}

mixture_count_law <- function() {
  list(
    title = paste(
      "Inouye's mixture of Poisson laws: rate2 in a share of the intervals,",
      "else rate1"
    ),
    box = function(rate) {
      rates <- c(rate1 = rate, rate2 = rate)
      list(
        lower = c(1e-9 * rates, share = 1e-9),
        upper = c(1e9 * rates, share = 1 - 1e-9),
        shift = c(0 * rates, share = 0)
      )
    },
    starts = mixture_starts,
    terms = mixture_terms,
    draw = function(theta, n, interval) {
      high <- stats::runif(n) < theta[["share"]]
      stats::rpois(n, theta[c("rate1", "rate2")][1 + high] * interval)
    }
  )
}

# Each starting point divides the intervals into those below and above one
# count. The best starting points come first.
mixture_starts <- function(table, interval) {
  n <- sum(table$count)
  n_low <- cumsum(table$count)
  sum_low <- cumsum(table$count * table$value)
  cuts <- thinned_rows(max(nrow(table) - 1, 1), 12)
  n_high <- pmax(n - n_low[cuts], 0.5)
  sum_high <- sum_low[nrow(table)] - sum_low[cuts]
  starts <- cbind(
    rate1 = (sum_low[cuts] + 0.5) / n_low[cuts] / interval,
    rate2 = (sum_high + 0.5) / n_high / interval, share = n_high / n
  )
  loglik <- apply(starts, 1, function(theta) {
    sum(table$count * mixture_terms(theta, table$value, interval)$log)
  })
  starts[order(-loglik), , drop = FALSE]
}

mixture_terms <- function(theta, values, interval) {
  share <- theta[["share"]]
  low <- poisson_terms(theta[["rate1"]], values, interval)
  high <- poisson_terms(theta[["rate2"]], values, interval)
  top <- pmax(low$log, high$log)
  log_chance <- top +
    log((1 - share) * exp(low$log - top) + share * exp(high$log - top))
  one <- exp(low$log - log_chance)
  two <- exp(high$log - log_chance)
  list(
    log = log_chance,
    first = cbind(
      (1 - share) * one * low$first, share * two * high$first, two - one
    ),
    second = cbind(
      (1 - share) * one * low$second, 0, -one * low$first,
      0, share * two * high$second, two * high$first,
      -one * low$first, two * high$first, 0
    )
  )
}

generalised_count_law <- function() {
  list(
    title = paste(
      "Generalised Poisson law: clusters at a constant rate, of N events with",
      "chance N^-E / zeta(E)"
    ),
    box = function(rate) {
      list(
        lower = c(rate = 1e-9 * rate, E = 1.001),
        upper = c(rate = 1e3 * rate, E = 50), shift = c(rate = 0, E = -1)
      )
    },
    # One start has a very low rate. It gives every count a positive
    # probability, because the cluster sizes have a long tail.
    starts = function(table, interval) {
      middle <- table$value[cumsum(table$count) >= sum(table$count) / 2][1]
      typical <- min(middle + 0.5, table_mean(table))
      cbind(
        rate = c(0.8, 0.95, 0.3, 0.01) * typical / interval, E = c(3, 6, 2, 1.5)
      )
    },
    terms = generalised_terms,
    draw = function(theta, n, interval) {
      n_clusters <- stats::rpois(n, theta[["rate"]] * interval)
      size <- draw_zeta(rep(theta[["E"]], sum(n_clusters)), 1)
      count <- numeric(n)
      count[n_clusters > 0] <- rowsum(size, rep.int(seq_len(n), n_clusters))
      count
    }
  )
}

# The generating function is exp(mean (Q - 1)), where Q is that of the sizes. So
# each derivative of the probabilities is their convolution with a derivative of
# mean (Q - 1).
generalised_terms <- function(theta, values, interval) {
  values <- as.double(values)
  mean <- theta[["rate"]] * interval
  zeta <- hurwitz_zeta(theta[["E"]], 1, moments = TRUE)
  log_size <- log(seq_len(max(values)))
  size <- c(0, exp(-theta[["E"]] * log_size - zeta$log))
  slope <- c(0, zeta$mean - log_size)
  by_rate <- interval * replace(size, 1, -1)
  by_exponent <- mean * size * slope
  counts <- .Call(C_compound_poisson, size, mean)
  chance <- counts$scaled
  convolve <- function(a, b, at = values) .Call(C_convolution_at, a, b, at)
  all <- seq_along(size) - 1
  rate_slope <- convolve(by_rate, chance, all)
  exponent_slope <- convolve(by_exponent, chance, all)
  rows <- values + 1
  mixed <- convolve(by_rate, exponent_slope) +
    exponent_slope[rows] / theta[["rate"]]
  curvature <- mean * size * (slope^2 - zeta$variance)
  list(
    log = log(chance[rows]) + counts$log_scale,
    first = cbind(rate_slope[rows], exponent_slope[rows]) / chance[rows],
    second = cbind(
      convolve(by_rate, rate_slope), mixed, mixed,
      convolve(by_exponent, exponent_slope) + convolve(curvature, chance)
    ) / chance[rows]
  )
}

count_problem <- function(law, table, interval) {
  loglik <- function(theta) {
    terms <- law$terms(theta, table$value, interval)
    weighted <- table$count * terms$first
    list(
      value = sum(table$count * terms$log),
      gradient = unname(colSums(weighted)),
      hessian = matrix(colSums(table$count * terms$second), length(theta)) -
        unname(crossprod(weighted, terms$first))
    )
  }
  list(loglik = loglik, box = law$box(table_mean(table) / interval))
}
