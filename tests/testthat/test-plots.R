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
