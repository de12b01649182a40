# How well the map of forecast(x) places the next week's events, beside circular
# kernels about each event. The score is the mean log density, for each square
# km, of the cell that an event fell in.

source("inst/validation/study.R")

sequences <- real_sequences()
index <- sequences$index
fitted_regions <- c("south_california", "early_italy")

# ETAS's own map: each event's kernel, weighted by its aftershocks to come. The
# constants were fitted to the same sequences as those of our map.
circular_density <- function(past, at, from, side) {
  weight <- proportions(exp(0.61 * past$magnitude) *
    log((from + 7.05 - past$time) / (from + 0.05 - past$time)))
  s <- 2.8 * exp(1.31 * (past$magnitude - 3)) + side^2 / 4
  vapply(seq_len(nrow(at)), function(i) {
    km <- aftershock:::great_circle_km(
      past$longitude, past$latitude, at$longitude[i], at$latitude[i]
    )
    sum(weight * 0.96 / (pi * s) * (1 + km^2 / s)^-1.96)
  }, 0)
}

score_map <- function(k, from) {
  x <- sequences$catalogs[[k]]
  x$time <- round(as.double(x$time - index$time[k], units = "days"), 6)
  came <- x[x$time > from & x$time <= from + 7, ]
  if (sum(x$time > 1 & x$time <= 8) < 50 || nrow(came) == 0) {
    return(NULL)
  }
  # The cells cover the whole circle in which the sequence was collected.
  size <- signif(index$radius[k] / 111 / 50, 1)
  steps <- function(centre, reach) {
    size * (round(centre / size) + seq(-reach, reach) + 0.5)
  }
  reach <- ceiling(index$radius[k] / 111 / size) + 2
  cells <- expand.grid(
    longitude = steps(
      index$longitude[k], ceiling(reach / cospi((index$latitude[k] + 2) / 180))
    ),
    latitude = steps(index$latitude[k], reach)
  )
  outlook <- quietly(forecast(
    x, from, from + 7, index$target[k],
    nsim = 100, cells = cells, size = size, seed = k
  ))
  map <- attr(outlook, "map")
  map <- map[aftershock:::cell_of(came$longitude, came$latitude, map, size), ]
  side <- size * 6371 * pi / 180
  ours <- map$expected / outlook$expected / side^2 / cospi(map$latitude / 180)
  theirs <- circular_density(x[x$time >= 0 & x$time <= from, ], map, from, side)
  data.frame(
    from, fitted = index$region[k] %in% fitted_regions,
    gain = mean(log(ours / theirs))
  )
}

cases <- expand.grid(k = seq_len(nrow(index)), from = c(1, 1 / 24))
scores <- do.call(rbind, parallel::mcMap(score_map, cases$k, cases$from))
cases <- expand.grid(from = c(1, 1 / 24), sequences = c("all", "unseen"))
save_study(over_cases(cases, function(case) {
  kept <- scores$from == case$from & (case$sequences == "all" | !scores$fitted)
  gain <- scores$gain[kept]
  data.frame(
    n = length(gain), gain = mean(gain),
    std_error = stats::sd(gain) / sqrt(length(gain)), better = mean(gain > 0)
  )
}), "forecast-map")
