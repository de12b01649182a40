# The files in fixtures/format-* are never rewritten: they stand for what users
# have saved. A new format adds a folder beside them.
stored <- function(name, format = 1) {
  test_path("fixtures", paste0("format-", format), name)
}

expect_same_fits <- function(saved, fresh) {
  expect_setequal(names(saved), names(fresh))
  for (name in names(saved)) {
    fit <- saved[[name]]
    expect_s3_class(fit, class(fresh[[name]]), exact = TRUE)
    for (verb in list(coef, vcov, nobs, predict, residuals, tidy, glance)) {
      expect_equal(
        verb(fit), verb(fresh[[name]]),
        tolerance = 1e-4, info = name
      )
    }
    expect_equal(coef(without_doubts(update(fit))), coef(fit), tolerance = 1e-4)
    expect_output(print(summary(fit)), names(coef(fit))[1])
    expect_gt(length(drawn(plot(fit))), 0)
  }
}

test_that("a saved fit of each class opens, and works as a new one does", {
  fresh <- example_fits()
  space <- readRDS(stored("space.rds", 2))["space"]
  expect_same_fits(readRDS(stored("fits.rds")), fresh[names(fresh) != "space"])
  expect_same_fits(
    c(readRDS(stored("fits.rds", 2)), space), c(fresh, detection_fits())
  )
})

test_that("fits of format 1 keep their threshold and their prior", {
  x <- miyagi2003[which(miyagi2003$magnitude >= 2.5 & miyagi2003$time < 2), ]
  saved <- readRDS(stored("thresholds.rds"))
  fresh <- without_doubts(list(
    omori = fit_omori(x, 2.5, completeness = "california"),
    decay = fit_decay(x, "gamma", 2.5, completeness = "california"),
    rj = fit_rj(x, 2.5, prior = "ANSR-SHALCON", completeness = "california")
  ))
  expect_same_fits(saved, fresh)
  skip_on_cran()
  for (name in names(saved)) {
    expected <- function(fit) {
      without_doubts(forecast(fit, to = 5, magnitude = 3, seed = 1))$expected
    }
    expect_relative(expected(saved[[name]]), expected(fresh[[name]]), 0.05)
  }
})

test_that("there is a saved fit from every fitting function", {
  fitters <- grep("^fit_", getNamespaceExports("aftershock"), value = TRUE)
  saved <- c(readRDS(stored("fits.rds")), readRDS(stored("space.rds", 2))[1])
  saved <- vapply(saved, `[[`, "", "fitter")
  expect_setequal(saved, setdiff(fitters, "fit_many"))
})

test_that("saved results in space open, and a saved fit still forecasts", {
  saved <- readRDS(stored("space.rds", 2))
  again <- without_doubts(
    forecast(saved$space, to = "2010-01-01", nsim = 100, size = 2, seed = 1)
  )
  expect_relative(again$expected[1], saved$forecast$expected[1], 0.2)
  expect_equal(
    sum(attr(saved$forecast, "grid")$rate), saved$forecast$expected[1]
  )
  expect_gt(length(drawn(plot(saved$forecast, "map"))), 0)
  expect_output(print(saved$rolling), "2 forecasts of 700 days")
  expect_equal(tidy(saved$rolling)$tested[1], 2)
  expect_gt(length(drawn(plot(saved$rolling))), 0)
})

test_that("a saved summary of an analysis opens", {
  saved <- readRDS(stored("analysis-summary.rds", 2))
  expect_output(print(saved), "Omori")
  expect_true(all(c("b", "p") %in% tidy(saved)$term))
})

test_that("saved and written catalogues open whole", {
  events <- japan_jma[1:20, ]
  expect_equal(as_catalog(readRDS(stored("catalog.rds"))), events)
  for (format in c("csv", "fdsn", "zmap", "csep")) {
    read <- read_catalog(stored(paste0("catalog.", format)))
    for (column in names(events)) {
      expect_equal(read[[column]], events[[column]], info = format)
    }
  }
  expect_equal(
    read_catalog(stored("days.csv")), miyagi2003[1:20, ],
    ignore_attr = TRUE
  )
})
