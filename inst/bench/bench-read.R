# read_catalog() beside data.table::fread() and as.POSIXct(), on one thread. It
# reads the HORUS catalogue of Italy if AFTERSHOCK_SAMPLES names a folder that
# has it, and otherwise a made-up file of the same size and layout.

source(system.file("bench", "timing.R", package = "aftershock"))
describe_machine()
data.table::setDTthreads(1)

made_up_lines <- function(n) {
  set.seed(1)
  time <- .POSIXct(sort(stats::runif(n, 0, 1.5e9)), "UTC")
  c("time_string,lon,lat,depth,M", sprintf(
    "%s,%.4f,%.4f,%.1f,%.2f", format(time, "%Y-%m-%dT%H:%M:%OS2"),
    stats::runif(n, 6, 19), stats::runif(n, 36, 47), stats::rexp(n, 0.1),
    stats::rexp(n, 2.3)
  ))
}

horus <- file.path(
  Sys.getenv("AFTERSHOCK_SAMPLES"), "catalogs", "large",
  "horus_italy_1960_2019.csv.gz"
)
lines <- if (file.exists(horus)) readLines(horus) else made_up_lines(415078)
whole <- tempfile(fileext = ".csv")
tenth <- tempfile(fileext = ".csv")
writeLines(lines, whole)
writeLines(lines[seq(1, length(lines), by = 10)], tenth)
# Strings left in R's cache would speed up both readers.
rm(lines)

ours <- function(file) suppressWarnings(read_catalog(file))
peer <- function(file) {
  x <- data.table::fread(file, colClasses = c(time_string = "character"))
  x$time <- as.POSIXct(x$time_string, "UTC", format = "%Y-%m-%dT%H:%M:%OS")
  x
}
seconds <- function(read, file) {
  stats::median(replicate(7, system.time(read(file))[["elapsed"]]))
}
# Everything allocated, which bounds the peak and does not depend on when R
# collects its garbage.
megabytes <- function(file) {
  log <- tempfile()
  utils::Rprofmem(log)
  ours(file)
  utils::Rprofmem(NULL)
  sizes <- sub(" ?:.*", "", grep("^[0-9]", readLines(log), value = TRUE))
  sum(as.double(sizes)) / 1e6
}

stopifnot(nrow(ours(whole)) == 415078, nrow(peer(whole)) == 415078)
taken <- seconds(ours, whole)
report(
  paste(
    "415,078 events of", if (file.exists(horus)) "HORUS" else "made-up CSV"
  ),
  taken, seconds(peer, whole), "fread() and as.POSIXct()"
)
cat(sprintf(
  "Ten times the rows take %.1f times the time\n", taken / seconds(ours, tenth)
))
if (capabilities("profmem")) {
  used <- megabytes(whole)
  cat(sprintf(
    "  and %.1f times the memory (%.0f MB allocated in all)\n",
    used / megabytes(tenth), used
  ))
}

# Tables as spreadsheets save them, and writing, at 500,000 rows.
plain <- tempfile(fileext = ".csv")
writeLines(made_up_lines(5e5), plain)
events <- ours(plain)
numbers <- chartr(",.", ";,", sub("^[^,]*,", "", readLines(plain)[-1]))
variants <- list(
  `a footer` = c(readLines(plain), "", "500000 events"),
  `day-first date-times and decimal commas` = c(
    "time;lon;lat;depth;M",
    paste(format(events$time, "%d/%m/%Y %T"), numbers, sep = ";")
  ),
  `day-first dates, a clock and decimal commas` = c(
    "date;time;lon;lat;depth;M",
    paste(format(events$time, "%d.%m.%Y;%T"), numbers, sep = ";")
  )
)
files <- vapply(variants, function(lines) {
  file <- tempfile(fileext = ".csv")
  writeLines(lines, file)
  file
}, "")
rm(variants, numbers)
silently <- function(file) suppressMessages(ours(file))
taken <- seconds(silently, plain)
for (name in names(files)) {
  stopifnot(identical(sort(silently(files[[name]])$depth), sort(events$depth)))
  cat(sprintf(
    "With %s: %.1f times the %.2f s of the plain file\n", name,
    seconds(silently, files[[name]]) / taken, taken
  ))
}
report(
  "Writing 500,000 events",
  seconds(function(file) write_catalog(events, file), plain),
  seconds(function(file) data.table::fwrite(events, file), plain), "fwrite()"
)

merging <- function(n) {
  x <- events[seq_len(n), ]
  y <- transform(x, time = time + 1)
  median_time(function() suppressWarnings(merge_catalogs(x, y)), 3)
}
cat(sprintf(
  "Merging two catalogues of %s events takes %.2f s\n", c("50,000", "500,000"),
  c(merging(5e4), merging(5e5))
), sep = "")
