# The shapes of decay laws; src/decay-kernel.c has their formulas. Each is a
# list of
#   title, formula  for the print
#   lower, upper    the range of each shape parameter
#   shift           function(events): their working scales; see fit-optimize.R
#   grid            function(early, late): values to start from, given a time
#                   early in the events and a typical one

decay_kernels <- list(
  power = list(
    title = "Modified Omori law", formula = "K / (t + c)^p",
    lower = c(c = 0, p = 0), upper = c(c = 1e6, p = 10),
    shift = function(events) c(events$start, NA),
    grid = function(early, late) {
      list(c = log_spaced(early, late, 4), p = c(0.6, 1.1, 2.5))
    }
  ),
  exponential = list(
    title = "Exponential decay", formula = "K exp(-alpha t)",
    lower = c(alpha = 0), upper = c(alpha = 1e9),
    shift = function(events) rate_shift(events),
    grid = function(early, late) list(alpha = c(0.1, 1, 5) / late)
  ),
  otsuka = list(
    title = "Otsuka's law", formula = "K exp(-alpha t) / (t + c)^p",
    lower = c(c = 0, p = 0, alpha = 0), upper = c(c = 1e6, p = 10, alpha = 1e9),
    shift = function(events) c(events$start, NA, rate_shift(events)),
    grid = function(early, late) {
      list(
        c = log_spaced(early, late, 3), p = c(0.5, 1.1),
        alpha = c(0.001, 0.3) / late
      )
    }
  ),
  stretched_exponential = list(
    title = "Stretched exponential",
    formula = "K (q / t) (t / t0)^q exp(-(t / t0)^q)",
    lower = c(t0 = 1e-60, q = 0.01), upper = c(t0 = 1e60, q = 10),
    shift = function(events) c(0, 0),
    grid = function(early, late) {
      list(t0 = late * c(0.03, 1, 30), q = c(0.15, 0.4, 1))
    }
  ),
  weibull = list(
    title = "Weibull law",
    formula = "K alpha beta t^(beta - 1) exp(-alpha t^beta)",
    lower = c(alpha = 1e-30, beta = 0.01), upper = c(alpha = 1e30, beta = 10),
    shift = function(events) c(0, 0),
    grid = function(early, late) {
      list(alpha = c(0.3, 1, 3) / late^0.4, beta = c(0.15, 0.4, 1))
    }
  ),
  gamma = list(
    title = "Gamma law", formula = "K dgamma(t, shape, rate)",
    lower = c(shape = 0.01, rate = 1e-15), upper = c(shape = 50, rate = 1e9),
    shift = function(events) c(0, 0),
    grid = function(early, late) {
      list(shape = c(0.1, 0.4, 1), rate = c(0.003, 0.1, 1) / late)
    }
  ),
  lognormal = list(
    title = "Log-normal law", formula = "K dlnorm(t, meanlog, sdlog)",
    lower = c(meanlog = -500, sdlog = 0.05),
    upper = c(meanlog = 500, sdlog = 50),
    shift = function(events) c(NA, 0),
    grid = function(early, late) {
      list(meanlog = log(late) + c(-3, 0, 3), sdlog = c(1, 2.5, 6))
    }
  ),
  omori_series = list(
    title = "Omori's series", formula = "K / (t + c) + K k / (t + c)^2",
    lower = c(c = 0, k = 0), upper = c(c = 1e6, k = 1e9),
    shift = function(events) c(events$start, max(events$start, 1e-3)),
    grid = function(early, late) {
      list(c = log_spaced(early, late, 4), k = c(0.01, 1, 30) * late)
    }
  ),
  omori_polynomial = list(
    title = "Omori's polynomial", formula = "K / ((t + c) + k (t + c)^2)",
    lower = c(c = 0, k = 0), upper = c(c = 1e6, k = 1e9),
    shift = function(events) c(events$start, rate_shift(events)),
    grid = function(early, late) {
      list(c = log_spaced(early, late, 4), k = c(0.003, 0.3) / late)
    }
  ),
  two_exponentials = list(
    title = "Two exponentials",
    formula = "K (share exp(-t / t1) / t1 + (1 - share) exp(-t / t2) / t2)",
    lower = c(t1 = 1e-9, t2 = 1e-9, share = 1e-9),
    upper = c(t1 = 1e9, t2 = 1e9, share = 1 - 1e-9),
    shift = function(events) c(0, 0, 0),
    grid = function(early, late) {
      list(t1 = late * c(0.03, 0.3), t2 = late * c(2, 20), share = c(0.2, 0.6))
    }
  )
)
