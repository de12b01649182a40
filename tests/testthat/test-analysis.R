finding <- function(analysis, topic) {
  analysis$findings$finding[analysis$findings$topic == topic]
}
skipped <- function(analysis) analysis$findings$topic[analysis$findings$skipped]

test_that("the summary of Miyagi fits on a screen, and agrees with its parts", {
  analysis <- analyse_sequence(miyagi2003, seed = 1)
  expect_snapshot(analysis)
  expect_lte(length(capture.output(analysis)), 24)
  alone <- fit_omori(miyagi2003, analysis$mc, analysis$start)
  expect_equal(coef(analysis$omori), coef(alone))
  expect_gt(length(drawn(plot(analysis))), 0)
})

test_that("a simulated sequence gives back its laws and its size", {
  model <- omori_model(150, 0.05, 1.2, mc = 3, b = 1, bin = 0.1, m_max = 6)
  x <- simulate(model, seed = 1, end = 100)[c("time", "magnitude")]
  x <- rbind(data.frame(time = 0, magnitude = 6.5), x)
  withr::local_seed(1)
  # 40 km by 10 km, across the date line.
  x$longitude <- (c(0, runif(nrow(x) - 1, -20, 20)) / 111.2) %% 360 - 180
  x$latitude <- c(0, runif(nrow(x) - 1, -5, 5)) / 111.2
  analysis <- analyse_sequence(x, mc = 3, seed = 1)
  expect_relative(unlist(analysis$extent[1:2]), 0.95 * c(40, 10), 0.05)
  expect_within(coef(analysis$omori)[["p"]], 1.2, 0.08)
  expect_within(coef(analysis$gr)[["b"]], 1, 0.08)
  expect_match(finding(analysis, "Magnitudes"), "law holds")
  expect_match(finding(analysis, "Stability"), "are stable")
  expect_match(finding(analysis, "Decay"), "law holds")
  expect_match(finding(analysis, "Rivals"), "No other")
})

test_that("a large secondary sequence is not passed as Omori's law", {
  analysis <- analyse_sequence(tangshan1976, seed = 1)
  expect_match(finding(analysis, "Decay"), "misses")
})

test_that("steady activity gets no decay law and no forecast", {
  withr::local_seed(1)
  x <- data.frame(
    time = c(0, runif(300, 0, 50)), magnitude = c(6, rgr(300, 1, 2, m_max = 5))
  )
  analysis <- analyse_sequence(x, mc = 2, nsim = 0)
  expect_match(finding(analysis, "Decay"), "does not apply")
  expect_null(analysis[["forecast"]])
})

test_that("steps without data are skipped, with the reason", {
  few <- analyse_sequence(miyagi2003[1:8, ])
  expect_equal(skipped(few), few$findings$topic[-1])
  expect_match(finding(few, "Extent"), "Fewer than 10")
  expect_output(print(few), "Skipped")

  times <- analyse_sequence(miyagi2003[1:400, ]["time"], nsim = 0)
  expect_true(all(c("Extent", "Magnitudes") %in% skipped(times)))
  expect_equal(nobs(times$omori), 399)
})

test_that("a file gives a self-contained report in which text stays text", {
  skip_if_not_installed("xml2")
  file <- withr::local_tempfile(fileext = ".csv")
  report <- withr::local_tempfile(fileext = ".html")
  write_catalog(miyagi2003, file)
  title <- "<script>alert('M\u00e9xico')</script> & {1 + 1} `r 2`"
  analysis <- analyse_sequence(file, report = report, title = title, nsim = 0)
  page <- xml2::read_html(report)
  text_of <- function(path) xml2::xml_text(xml2::xml_find_all(page, path))
  expect_equal(text_of("//h1"), title)
  expect_equal(text_of("//td"), analysis$findings$finding)
  expect_length(text_of("//script | //@href"), 0)
  expect_match(text_of("//@src"), "^data:image/png;base64,")
})
