# Declustering the 415,078 HORUS events of Italy, beside all-pairs versions in
# vectorised R, and how time and memory grow with the number of events.

source(system.file("bench", "timing.R", package = "aftershock"))
describe_machine()

folder <- Sys.getenv("AFTERSHOCK_SAMPLES")
if (folder == "") {
  cat("Skipped: AFTERSHOCK_SAMPLES does not name the sample catalogues\n")
  quit()
}
horus <- read_catalog(
  file.path(folder, "catalogs", "large", "horus_italy_1960_2019.csv.gz")
)
horus <- horus[c("time", "magnitude", "longitude", "latitude", "depth")]
n <- nrow(horus)

seconds <- function(run) system.time(run())[["elapsed"]]

# A function that gives the km and days from one event to every event.
all_pairs <- function(x) {
  radians <- pi / 180
  ring <- cos(x$latitude * radians)
  east <- ring * cos(x$longitude * radians)
  north <- ring * sin(x$longitude * radians)
  up <- sin(x$latitude * radians)
  days <- as.double(x$time) / 86400
  function(i) {
    chord <- sqrt((east - east[i])^2 + (north - north[i])^2 + (up - up[i])^2)
    list(km = 2 * 6371 * asin(chord / 2), days = days - days[i])
  }
}

# Each baseline stops after `most` passes over the catalogue.
plain_windows <- function(x, most = Inf) {
  from <- all_pairs(x)
  m <- x$magnitude
  km <- 10^(0.1238 * m + 0.983)
  days <- 10^ifelse(m < 6.5, 0.5409 * m - 0.547, 0.032 * m + 2.7389)
  owner <- integer(nrow(x))
  for (i in order(-m)) {
    if (owner[i] == 0) {
      to <- from(i)
      owner[to$km <= km[i] & abs(to$days) <= days[i] & owner == 0] <- i
      if ((most <- most - 1) == 0) break
    }
  }
  owner
}

plain_links <- function(x, most = Inf) {
  from <- all_pairs(x)
  group <- seq_len(nrow(x))
  for (i in seq_len(min(nrow(x), most))) {
    to <- from(i)
    linked <- unique(group[to$km^2 + to$days^2 <= 40^2])
    if (length(linked) > 1) group[group %in% linked] <- group[i]
  }
  group
}

# The baselines would take hours. Every pass costs about the same, so 200 passes
# over the whole catalogue are timed, less the setting up, and scaled to the
# number needed: one a main shock for windows, and one an event for links.
compare <- function(method, baseline, n_passes) {
  part <- horus[seq(1, n, 100), ]
  ours <- decluster(part, method)$cluster
  theirs <- baseline(part)
  stopifnot(identical(match(ours, ours), match(theirs, theirs)))
  passes <- function(most) seconds(function() baseline(horus, most))
  report(
    paste0("Declustering by \"", method, "\", 415,078 events"),
    median_time(function() decluster(horus, method)),
    (passes(201) - passes(1)) / 200 * n_passes, "all pairs in R (scaled)"
  )
}
compare("gardner_knopoff", plain_windows, sum(decluster(horus)$mainshock))
compare("single_link", plain_links, n)

# The tenths are the catalogue's ten successive parts, so both sizes do the same
# kinds of work. The stochastic method gets one ETAS model, fitted beforehand.
tenths <- split(horus, ceiling(10 * seq_len(n) / n))
model <- coef(suppressWarnings(fit_etas(horus, mc = -2)))
prepare <- function(x, method) {
  if (method == "stochastic") {
    x <- fit_etas(x, mc = -2, fixed = model)
  }
  function() suppressWarnings(suppressMessages(decluster(x, method)))
}

# All that R allocates in a call, which bounds its peak.
bytes_allocated <- function(run) {
  if (!capabilities("profmem")) {
    return(NA)
  }
  log <- tempfile()
  utils::Rprofmem(log, threshold = 1000)
  run()
  utils::Rprofmem(NULL)
  sum(as.double(sub(" *:.*", "", grep("^[0-9]", readLines(log), value = TRUE))))
}

cat("\nTen times the events: all against the mean of the ten parts\n")
methods <- c(
  "gardner_knopoff", "gruenthal", "uhrhammer", "savage", "single_link",
  "reasenberg", "nearest_neighbour", "stochastic"
)
for (method in methods) {
  whole <- prepare(horus, method)
  parts <- lapply(tenths, prepare, method)
  all_parts <- function() for (part in parts) part()
  times <- replicate(7, c(seconds(whole), seconds(all_parts)))
  bytes <- c(bytes_allocated(whole), bytes_allocated(all_parts))
  cat(sprintf(
    "  %-17s %5.2f s, %4.1f times as long; %3.0f MB, %4.1f times as much\n",
    method, stats::median(times[1, ]),
    10 * stats::median(times[1, ] / times[2, ]), bytes[1] / 1e6,
    10 * bytes[1] / bytes[2]
  ))
}
