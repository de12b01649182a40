fits <- example_fits()
results <- c(fits, example_results())

test_that("the examples cover every plot method", {
  methods <- getNamespaceInfo("aftershock", "S3methods")
  covered <- c(unlist(lapply(results, class)), "sequence_analysis")
  expect_equal(
    setdiff(methods[methods[, 1] == "plot", 2], covered), character()
  )
})

test_that("every plot takes graphical arguments, and restores the layout", {
  for (name in names(results)) {
    file <- withr::local_tempfile(fileext = ".pdf")
    withr::with_pdf(file, compress = FALSE, useKerning = FALSE, {
      before <- graphics::par("mfrow", "mar")
      plot(results[[name]], main = "My title", xlab = "My axis", col = "red")
      expect_equal(graphics::par("mfrow", "mar"), before, info = name)
    })
    page <- readLines(file, warn = FALSE)
    for (text in c("(My title)", "(My axis)")) {
      found <- grepl(text, page, fixed = TRUE, useBytes = TRUE)
      expect_true(any(found), info = paste(name, text))
    }
  }
})

test_that("plots look as they did", {
  skip_if_not_installed("vdiffr")
  skip_if(getRversion() >= "4.3" || getRversion() < "4.2", "Drawn with R 4.2")
  # Rounded parameters keep the last digit of a coordinate off the optimiser.
  held <- c("omori", "etas", "gr")
  results[held] <- lapply(results[held], function(fit) {
    without_doubts(update(fit, fixed = signif(coef(fit)[-1], 3)))
  })
  shown <- c(
    held, "counts", "beta_law", "zeta", "catalog", "b_series", "b_pairs", "mc",
    "stability", "forecast", "excess", "variance", "clusters"
  )
  for (name in shown) {
    vdiffr::expect_doppelganger(name, function() plot(results[[name]]))
  }
})

test_that("every plot can leave its legend out", {
  for (name in names(results)) {
    sheets <- expect_silent(
      record_plot(plot(results[[name]], legend = FALSE), TRUE)
    )
    legends <- lapply(sheets, find_mark, "legend")
    expect_equal(sum(lengths(legends)), 0, info = name)
  }
})

test_that("every fit can be added to its plot", {
  withr::local_pdf(NULL)
  for (fit in fits) {
    plot(fit)
    expect_silent(lines(fit))
  }
})

classes_with <- function(generic) {
  methods <- getNamespaceInfo("aftershock", "S3methods")
  methods[methods[, 1] == generic, 2]
}

test_that("every class with plot() has autoplot()", {
  expect_equal(
    setdiff(classes_with("plot"), classes_with("autoplot")), character()
  )
  skip_if_not_installed("ggplot2")
  for (name in names(results)) {
    plot <- ggplot2::autoplot(results[[name]])
    layers <- expect_silent(ggplot2::ggplot_build(plot))$data
    expect_gt(sum(vapply(layers, nrow, 0)), 2, label = name)
  }
})

test_that("plots draw only through the functions that autoplot() can follow", {
  namespace <- asNamespace("aftershock")
  draws <- function(f) {
    is.function(f) && any(grepl(
      "graphics::(mat)?(lines|points|segments|rect|polygon|abline|image|text)",
      deparse(body(f))
    ))
  }
  expect_setequal(names(Filter(draws, as.list(namespace))), c(
    "draw_lines", "draw_symbols", "draw_segments", "draw_rects",
    "draw_polygon", "draw_rules", "lines.quake_fit"
  ))
})

test_that("a redrawn plot has the result's own numbers", {
  skip_if_not_installed("ggplot2")
  layer <- function(geom, ...) {
    plot <- ggplot2::autoplot(...)
    geoms <- vapply(plot$layers, function(x) class(x$geom)[1], "")
    ggplot2::layer_data(plot, match(geom, geoms))
  }
  expect_equal(
    layer("GeomPoint", results$stability)$y, results$stability$groups$mean
  )
  expect_equal(10^layer("GeomPoint", results$zeta)$y, c(200, 20, 5, 2, 1))
  draws <- as.matrix(results$posterior)
  chain <- layer("GeomPath", results$posterior, "trace", parm = "p")$y
  expect_equal(chain, unname(draws[seq_along(chain), "p"]))
  pairs <- layer("GeomPoint", results$posterior, "pairs", parm = c("K", "p"))
  expect_equal(pairs$y, unname(draws[, "p"]))
  expect_equal(
    expm1(layer("GeomPoint", results$backtest)$y),
    results$backtest$cases$observed
  )
  expect_refusal(ggplot2::autoplot(results$zeta, "map"), "argument", "panel")
})

test_that("every result that prints or plots has a plain table", {
  inheriting <- c("rj_model", "quake_time_fit", grep(
    "_fit$", classes_with("plot"),
    value = TRUE
  ))
  shown <- setdiff(c(classes_with("print"), classes_with("plot")), inheriting)
  expect_equal(setdiff(shown, classes_with("tidy")), character())
  others <- list(
    rj_model(7), summary(results$clusters), summary(results$catalog),
    summary(results$gr), summary(results$posterior),
    trigger_model(mu = 0.2, a = 2, v = 10, c = 0.05, p = 1.25),
    without_doubts(estimate_m_max(results$catalog, 3)),
    number_test(forecast(rj_model(6.2), 1, 2), results$catalog)
  )
  for (result in c(results, others)) {
    table <- tidy(result)
    expect_identical(class(table), "data.frame")
    expect_gt(nrow(table), 0)
  }
  expect_equal(tidy(results$forecast)$expected, results$forecast$expected)
  expect_equal(tidy(results$mc)$mc, results$mc$mc)
})
