# Daily forecasts for California (ComCat, M2.5) through 2010 and 2019, with the
# model fitted again every quarter.

source("inst/validation/study.R")

benchmark_file <- function(name) sample_file("space-time", "earthquakenpp", name)
x <- quietly(read_catalog(benchmark_file("ComCat.csv.gz")))
x$magnitude <- floor(10 * x$magnitude + 0.5 + 1e-9) / 10
x <- x[x$magnitude >= 2.5, ]
# This first fit only carries the settings, so a short window will do.
settings <- quietly(fit_space_etas(
  x, 2.5, "1981-01-01", "1982-01-01",
  utils::read.csv(benchmark_file("ComCat_polygon.csv")),
  taper = TRUE
))

years <- lapply(c(2010, 2019), function(year) {
  days <- seq(as.Date(paste0(year, "-01-01")), by = 1, length.out = 365)
  quietly(backtest(settings, from = days, refit = 92, size = 0.1, seed = year))
})
cases <- do.call(rbind, lapply(years, `[[`, "cases"))
cases$from <- format(cases$from, "%Y-%m-%d")
save_study(
  cases[c("from", "observed", "expected", "lower", "upper", "number_passed")],
  "california-days"
)
save_study(do.call(rbind, lapply(years, function(run) {
  days <- run$cases
  failed <- !days$number_passed
  data.frame(
    year = format(days$from[1], "%Y"), made = sum(is.na(days$failure)),
    observed = sum(days$observed), expected = sum(days$expected),
    as.list(stats::setNames(run$scores$pass_rate, run$scores$test)),
    too_many = sum(failed & days$observed > days$upper),
    too_few = sum(failed & days$observed < days$lower),
    unreached = sum(days$unreached), capped = sum(days$capped),
    run$gain[c("gain", "lower", "upper")],
    median_gain = stats::median((days$gain / days$observed)[days$observed > 0])
  )
})), "california")
