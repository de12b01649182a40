# Builds the tables of Ranalli (1969) from their transcriptions in tables/.
source("data-raw/cran-data.R")

for (name in c("sequences", "time_counts", "magnitude_counts", "published")) {
  name <- paste0("ranalli_", name)
  table <- utils::read.csv(file.path("data-raw/tables", paste0(name, ".csv")))
  if ("date" %in% names(table)) {
    table$time <- as.POSIXct(paste(table$date, table$time), tz = "UTC")
    table$date <- NULL
  }
  save_data(name, table)
}
