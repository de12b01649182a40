# Savage's (1975) analysis of central California, on today's revision of the
# same network's catalogue. vignette("savage-1975") shows the download.

source("inst/validation/study.R", local = TRUE)

files <- sprintf("ncss_%d.csv.gz", 1969:1971)
events <- quietly(read_catalog(vapply(files, function(file) {
  sample_file("papers", "catalogs", file)
}, "")))
events <- subset(events, event_type == "eq")

# He counts magnitudes in classes of 0.1, and gives each cut-off as an edge.
events$exact <- events$magnitude
events$magnitude <- floor(10 * events$exact + 0.5 + 1e-9) / 10
from_edge <- function(x, edge) x[x$magnitude > edge, ]
b_from <- function(x, edge, ...) {
  coef(quietly(fit_gr(x, edge + 0.05, method = "aki", ...)))[["b"]]
}

curves <- NULL
add_curve <- function(figure, series, x, y) {
  curves <<- rbind(curves, data.frame(figure, series, x, y)[y > 0, ])
}
add_counts <- function(figure, series, magnitude) {
  at <- 0:47 / 10
  add_curve(figure, series, at, colSums(outer(magnitude, at - 0.05, `>`)))
}

# Only a map outlines his zones. Ours reach 4 km to either side of each fault.
along <- function(from, to) {
  km <- c(88.8, 111.2)
  place <- sweep(cbind(events$longitude, events$latitude), 2, from) %*% diag(km)
  axis <- (to - from) * km
  share <- drop(place %*% axis) / sum(axis^2)
  across <- drop(place %*% c(axis[2], -axis[1])) / sqrt(sum(axis^2))
  events[share >= 0 & share <= 1 & abs(across) <= 4, ]
}
zones <- list(
  Calaveras = along(c(-121.78, 37.45), c(-121.41, 36.9)),
  Sargent = along(c(-121.77, 37.06), c(-121.5, 36.92)),
  `San Andreas north` = along(c(-122.55, 37.75), c(-121.67, 36.92)),
  `San Andreas` = along(c(-121.67, 36.92), c(-120.95, 36.4)),
  `Central California` = events
)
cases <- data.frame(
  zone = names(zones), his_cutoff = c(0.85, 0.85, 1.65, 1.35, 1.15)
)
save_study(over_cases(cases, function(case) {
  zone <- zones[[case$zone]]
  add_counts("2-3", case$zone, zone$magnitude)
  kept <- from_edge(zone, case$his_cutoff)
  edges <- seq(0.55, sort(zone$magnitude, TRUE)[20], by = 0.1)
  b <- vapply(edges, b_from, 0, x = zone)
  gaps <- diff(as.double(kept$time)) / 600
  expected <- length(gaps) * diff(stats::pexp(0:12, 1 / mean(gaps)))
  observed <- tabulate(floor(gaps) + 1, 12)
  add_curve("4-7", case$zone, 10 * 1:12, observed)
  add_curve("4-7 Poisson", case$zone, 10 * 1:12, expected)
  tests <- quietly(poisson_tests(kept, mc = case$his_cutoff + 0.05))
  data.frame(
    events = nrow(kept), b = b_from(zone, case$his_cutoff),
    cutoff = edges[b >= 0.8][1], short_gaps = observed[1],
    expected_short = expected[1], dispersion = tests$dispersion$statistic,
    p_counts = tests$counts$p.value, p_gaps = tests$exponential_gaps$p.value
  )
}), "savage-zones")

# Table 2-3. The magnitudes have been revised upwards, so we take as many events
# as he did rather than his threshold.
swarm <- subset(
  events, abs(latitude - 37.8) < 0.06 & abs(longitude + 121.935) < 0.06 &
    time >= "1970-05-01" & time < "1970-08-01"
)
edges <- 0.95 + 0:15 / 10
add_curve("Danville b", "b", edges, vapply(edges, b_from, 0, x = swarm))
edge <- sort(swarm$exact, decreasing = TRUE)[374] - 0.005
largest <- swarm$exact[swarm$exact > edge]
groups <- c(
  split(largest[1:350], rep(1:7, each = 50)),
  list(`8` = utils::tail(largest, 50), all = largest)
)
cases <- data.frame(
  group = names(groups),
  his_all = c(0.74, 0.55, 0.82, 0.5, 0.6, 0.78, 0.96, 0.8, 0.7),
  his_dropped = c(0.74, 0.68, 0.82, 0.69, 0.7, 0.78, 0.96, 0.8, 0.76)
)
save_study(over_cases(cases, function(case) {
  m <- groups[[case$group]]
  add_counts("2-2", case$group, m)
  b <- function(m, ...) coef(quietly(fit_gr(m, edge, bin = 0, ...)))[["b"]]
  data.frame(
    edge = edge, events = length(m), large = sum(m >= 3.05), all = b(m),
    dropped = b(m[m < 3.05]), truncated = b(m[m < 3.05], m_max = 3.05)
  )
}), "savage-danville")

# The Calaveras clusters: events within 1 km, for three limits in time.
calaveras <- subset(zones$Calaveras, magnitude > 0.85 & magnitude < 3.15)
linked <- function(hours, depth) {
  decluster(calaveras, "savage", days = hours / 24, error = 0, depth = depth)
}
cases <- expand.grid(hours = c(2, 30, 120), depth = c(FALSE, TRUE))
save_study(over_cases(cases, function(case) {
  found <- linked(case$hours, case$depth)
  clusters <- quietly(cluster_summary(found, mc = 0.9))
  halves <- unname(summary(clusters)$symmetry$observed)
  tests <- quietly(poisson_tests(subset(found, mainshock), mc = 0.9))
  if (!case$depth) {
    sizes <- tabulate(clusters$size)
    add_curve("4-9", paste(case$hours, "hours"), seq_along(sizes), sizes)
  }
  data.frame(
    events = nrow(found), clusters = sum(clusters$size > 1),
    clustered = sum(clusters$size[clusters$size > 1]),
    largest = max(clusters$size), E = coef(fit_zeta(clusters))[["E"]],
    gap = mean(clusters$magnitude_gap, na.rm = TRUE),
    first = halves[1], even = halves[2], second = halves[3],
    p_counts = tests$counts$p.value, p_gaps = tests$exponential_gaps$p.value
  )
}), "savage-clusters")

found <- linked(120, FALSE)
clusters <- quietly(cluster_summary(found, mc = 0.9))
multiple <- clusters$size > 1
add_counts("4-10", "All", calaveras$magnitude)
add_counts("4-10", "Clustered", found$magnitude[multiple[found$cluster]])
hours <- 2 * 0:60
lags <- 24 * abs(clusters$lag[multiple])
add_curve("4-12", "Clusters", hours, colSums(outer(lags, hours, `>=`)))
strip <- floor((37.47 - clusters$latitude) * 111.2 / 3) + 1
for (kind in c("Clusters", "Single events")) {
  counts <- tabulate(strip[multiple == (kind == "Clusters")], max(strip))
  add_curve("4-13", kind, 3 * seq_along(counts) - 1.5, counts)
}
save_study(curves, "savage-curves")
