# Shared by the simulation studies. `make validate` runs each from the package's
# root, and each writes a CSV beside itself.

library(aftershock)
options(cli.progress_show_after = Inf)

quietly <- function(code) suppressWarnings(suppressMessages(code))

# The rows that `replicate()` gives, each from its own seed.
replicates <- function(n, replicate, first_seed = 1) {
  cores <- if (.Platform$OS.type == "unix") getOption("mc.cores", 2) else 1
  rows <- parallel::mclapply(first_seed - 1 + seq_len(n), function(seed) {
    set.seed(seed)
    replicate()
  }, mc.cores = cores)
  broken <- Filter(function(row) inherits(row, "try-error"), rows)
  if (length(broken) > 0) stop(broken[[1]])
  do.call(rbind, rows)
}

# One row, or several, for each row of `cases`.
over_cases <- function(cases, study) {
  do.call(rbind, lapply(seq_len(nrow(cases)), function(i) {
    case <- cases[i, , drop = FALSE]
    data.frame(case, study(case), row.names = NULL)
  }))
}

save_study <- function(table, name, digits = 4) {
  rounded <- vapply(table, is.double, NA)
  table[rounded] <- lapply(table[rounded], signif, digits)
  file <- file.path("inst", "validation", paste0(name, ".csv"))
  utils::write.csv(table, file, row.names = FALSE)
  print(table)
}

# An Omori model that expects `n` events in (0, end].
omori_of_size <- function(n, end, c = 0.05, p = 1.1, ...) {
  omori_model(n * (1 - p) / ((end + c)^(1 - p) - c^(1 - p)), c, p, ...)
}

# About one event a day, half of them triggered.
usual_etas <- etas_model(
  0.5, 0.02, 0.01, 1.2, 1.2,
  mc = 3, bin = 0.1, m_max = 7
)

# A file of another project, which is not bundled. The study ends without it.
sample_file <- function(...) {
  file <- file.path(Sys.getenv("AFTERSHOCK_SAMPLES"), ...)
  if (!file.exists(file)) {
    message("Skipped: AFTERSHOCK_SAMPLES does not lead to ", basename(file))
    quit()
  }
  file
}

# The 197 real sequences: their `index`, and a list of their `catalogs`.
real_sequences <- function() {
  index <- utils::read.csv(sample_file("sequences", "index.csv"))
  events <- utils::read.csv(sample_file("sequences", "events.csv.gz"))
  index$time <- as.POSIXct(index$time, "UTC", "%Y-%m-%dT%H:%M:%OSZ")
  catalogs <- split(events[-1], events$sequence)[index$sequence]
  list(index = index, catalogs = quietly(lapply(catalogs, as_catalog)))
}
