skip_if_not_installed("xml2")

quakeml <- function(..., beside = NULL) {
  c(
    '<quakeml xmlns="http://quakeml.org/xmlns/quakeml/1.0"><eventParameters>',
    sprintf('<event publicID="e%d">%s</event>', seq_along(c(...)), c(...)),
    beside, "</eventParameters></quakeml>"
  )
}

origin <- function(day, id = paste0("o", day)) {
  sprintf(
    '<origin publicID="%s"><time><value>%s</value></time></origin>',
    id, sprintf("2010-01-%02dT00:00:00", day)
  )
}

magnitudes <- function(...) {
  paste(sprintf(
    '<magnitude publicID="%1$s">%2$s<type>%1$s</type></magnitude>',
    names(c(...)), sprintf("<mag><value>%s</value></mag>", c(...))
  ), collapse = "")
}

prefer <- function(what, id) {
  sprintf("<preferred%1$sID> %2$s </preferred%1$sID>", what, id)
}

test_that("QuakeML depths are metres, in any encoding", {
  x <- expect_silent(read_catalog(fixture_path("quakeml.xml")))
  expect_three_events(x)
  expect_equal(x$id[1], "smi:local/ab1")
  lines <- readLines(fixture_path("quakeml.xml"))
  wide <- local_file_of(sub("UTF-8", "UTF-16", lines), encoding = "UTF-16")
  expect_identical(read_catalog(wide), x)
  km <- gsub("(8|10)[05]00<", "\\1<", lines)
  expect_doubt(read_content(km), "depth", "km")
})

test_that("the preferred origin and magnitude are taken", {
  event <- paste(
    prefer("Origin", "o2"), prefer("Magnitude", "mb"), origin(1), origin(2),
    magnitudes(Mw = 6, mb = 5)
  )
  x <- expect_silent(read_content(quakeml(event)))
  expect_equal(list(x$time, x$magnitude), list(utc("2010-01-02"), 5))
  real_time <- quakeml(
    paste(prefer("Origin", "o2"), prefer("Magnitude", "mb")),
    beside = c(origin(1), origin(2), magnitudes(Mw = 6, mb = 5))
  )
  expect_identical(read_content(real_time), x)
  expect_message(read_content(quakeml(paste(origin(1), origin(2)))), "origins")
})

test_that("without a preference it is Mw, then Ms, then the first", {
  expect_message(x <- read_content(quakeml(
    paste(origin(1), magnitudes(mb = 7, MS = 8.7, Mww = 9)),
    paste(origin(2), magnitudes(mb = 7, ms1mx = 8, MS = 8.7)),
    origin(3),
    paste(origin(4), magnitudes(ML = 4, mb = 5), prefer("Magnitude", "gone"))
  )), "3 events")
  expect_equal(x$magnitude, c(9, 8.7, NA, 4))
  expect_equal(x$magnitude_type, c("Mww", "MS", NA, "ML"))
})

test_that("faulty XML names its fault", {
  lines <- quakeml(origin(1), magnitudes(ML = 3))
  expect_message(read_content(lines), "without an origin")
  lines <- quakeml(origin(1), origin(32))
  expect_refusal(read_content(lines), "row", "event 2")
  expect_refusal(read_content(lines[1:2]), "truncated")
  expect_refusal(read_content(sub("</origin>", "", lines)), "syntax")
  expect_refusal(read_content("<?xml version='1.0'?><kml/>"), "format")
  deep <- quakeml(paste0(strrep("<a>", 300), strrep("</a>", 300)))
  expect_refusal(read_content(deep), "limit", "nesting")
})

test_that("entities are neither fetched nor expanded", {
  target <- local_file_of("private words")
  body <- quakeml(paste0(origin(1), "<type>&x;</type>"))
  for (entity in c(sprintf('SYSTEM "file://%s"', target), '"private words"')) {
    lines <- c(sprintf("<!DOCTYPE quakeml [<!ENTITY x %s>]>", entity), body)
    expect_refusal(read_content(lines), "entity")
    expect_refusal(
      read_catalog(local_file_of(lines, encoding = "UTF-16")), "entity"
    )
  }
  expect_refusal(read_content(body), "syntax")
})
