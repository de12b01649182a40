test_that("each format is told by its content", {
  formats <- c(
    "comcat.csv", "fdsn.txt", "csep.csv", "zmap.txt", "hmtk.csv", "horus.txt",
    "iscgem.csv", "geonet.csv", "emsc.csv", "scedc.txt", "geojson.json"
  )
  for (name in formats) {
    format <- sub("[.].*", "", name)
    x <- expect_silent(read_content(bytes_of(fixture_path(name))))
    expect_three_events(x)
    expect_identical(attr(x, "format"), format)
    expect_identical(read_catalog(fixture_path(name), format), x)
  }
})

test_that("labels and other columns keep their meaning", {
  comcat <- read_catalog(fixture_path("comcat.csv"))
  expect_equal(comcat$event_type, rep("earthquake", 3))
  expect_equal(comcat$place[2], "2 km N of Here, There")
  expect_identical(comcat$nst, c(12, 12, 12))
  expect_identical(comcat$updated[1], utc("2011-01-01"))
  fdsn <- read_catalog(fixture_path("fdsn.txt"))
  expect_equal(fdsn$id, c("001", "002", "003"))
  expect_equal(fdsn$EventLocationName[1], "\"Near\" the coast, north")
  scedc <- read_catalog(fixture_path("scedc.txt"))
  expect_equal(scedc$magnitude_type, c("ML", NA, "ML"))
  expect_equal(read_catalog(fixture_path("zmap.txt"))$depth_error, rep(1.5, 3))
})

test_that("several files become one catalogue, with each warning once", {
  first <- local_file_of(three_lines[1:2])
  rest <- local_file_of(readLines(fixture_path("comcat.csv"))[1:3])
  none <- local_file_of(three_lines[1])
  x <- read_catalog(c(rest, none, first))
  expect_three_events(x)
  expect_equal(x$id, c(NA, "ab2", "ab3"))
  expect_doubt(read_catalog(c(rest, rest, rest)), "repeated", "4 events")
  late <- local_file_of(c("time,mag", "2010-01-01 10:65:00,3"))
  expect_length(capture_warnings(read_catalog(c(late, late))), 1)
  days <- local_file_of(c("days,mag", "1,2"))
  expect_refusal(read_catalog(c(first, days)), "time", "join")
})

test_that("what is no catalogue gets an error of its own", {
  expect_refusal(read_content(raw()), "empty")
  expect_refusal(read_content(c("", " \t")), "empty")
  expect_refusal(read_content(as.raw(rep(0:255, 4))), "binary")
  page <- "<!DOCTYPE html><html><head><title>503 {Busy}</title></head></html>"
  expect_refusal(read_content(page), "html", "503 \\{Busy\\}")
  expect_refusal(read_content("Error 400: Bad Request"), "format", "Error 400")
  expect_refusal(read_content("Give the date and time of day"), "format")
  expect_refusal(read_content(c("a,b", "1,2")), "column", "columns = ")
  expect_refusal(read_content("{\"error\": 1}"), "format")
  expect_refusal(read_content(three_lines, format = "ndk"), "format", "NDK")
  expect_doubt(x <- read_content(three_lines[1]), "no_events")
  expect_identical(x, three_events()[0, ])
  expect_doubt(read_content(c("time,mag", "1,45")), "magnitude")
  expect_doubt(read_content(c("time,size", "1,2")), "column", "magnitude")
})

test_that("bad arguments are named", {
  file <- fixture_path("csep.csv")
  expect_refusal(read_catalog(), "argument", "file")
  expect_refusal(read_catalog(NA_character_), "argument", "file")
  expect_refusal(read_catalog(cars), "argument", "file")
  expect_refusal(read_catalog(tempfile()), "file", "find")
  expect_refusal(read_catalog(tempdir()), "file", "folder")
  expect_refusal(read_catalog(file, "sac"), "argument", "format")
  expect_refusal(read_catalog(file, tz = "Mars"), "argument", "tz")
  expect_refusal(read_catalog(file, columns = "M"), "argument", "columns")
  expect_refusal(read_catalog(file, columns = c(depth = "z")), "argument", "z")
  expect_refusal(read_catalog(file, encoding = "Morse"), "argument", "encoding")
  expect_refusal(read_catalog(file, bad_rows = TRUE), "argument", "bad_rows")
})

test_that("mutated and cut-off files give a catalogue or a classed error", {
  skip_on_cran()
  withr::local_seed(3)
  files <- lapply(dir(fixture_path(""), full.names = TRUE), bytes_of)
  files <- c(files, list(
    packed_bytes(three_lines), zip_bytes(list(a.csv = three_lines)),
    charToRaw("Date;Time;ML;Mw\n13/04/10;3:04 PM;4,5;\n4 May 2010;030405;;5\n")
  ))
  marks <- charToRaw("\",;|\t\n\r #-.:/<>{}[]09eTZ")
  mutate <- function(bytes) {
    at <- sample(length(bytes), sample(3, 1))
    switch(sample(6, 1),
      bytes[seq_len(at[1])],
      bytes[-(min(at):max(at))],
      replace(bytes, at, as.raw(sample(0:255, length(at)))),
      replace(bytes, at, sample(marks, length(at))),
      append(bytes, sample(marks, 2), at[1]),
      append(bytes, bytes[min(at):max(at)], at[1])
    )
  }
  rounds <- as.integer(Sys.getenv("AFTERSHOCK_MUTATIONS", "15"))
  outcomes <- vapply(rep(files, rounds), function(bytes) {
    tryCatch(
      {
        skip <- sample(c("stop", "skip"), 1)
        x <- quietly(read_content(mutate(bytes), bad_rows = skip))
        utils::capture.output(print(x), summary(x))
        if (is_intact_catalog(x) && !is.unsorted(x$time)) "read" else "broken"
      },
      aftershock_error = function(error) "refused",
      error = conditionMessage,
      warning = conditionMessage
    )
  }, "")
  expect_setequal(unique(outcomes), c("read", "refused"))
})

test_that("every sample file gives what its manifest says", {
  manifest <- utils::read.csv(sample_path("catalogs", "manifest.csv"))
  skip_if_not_installed("xml2")
  for (i in seq_len(nrow(manifest))) {
    row <- manifest[i, ]
    x <- quietly(read_catalog(sample_path("catalogs", row$file)))
    expect_equal(nrow(x), row$events, label = row$file)
    expect_equal(sum(is.na(x$magnitude)), row$events_without_magnitude)
    expect_equal(
      paste0(format_iso(range(x$time)), "Z"),
      c(row$first_time_utc, row$last_time_utc)
    )
    # The manifest rounds NDK's magnitude to four decimals.
    expect_within(
      max(x$magnitude, na.rm = TRUE), row$max_magnitude,
      if (row$format == "ndk") 5e-5 else 1e-12
    )
  }
})

test_that("Ridgecrest goes from its file to three plotted fits", {
  file <- sample_path("catalogs", "large", "ridgecrest_2019.csv.gz")
  calls <- drawn(despite_gaps({
    x <- quietly(select_sequence(read_catalog(file)))
    omori <- plot(fit_omori(x, mc = 3))
    gr <- plot(fit_gr(x, mc = 3))
    etas <- plot(fit_etas(x, mc = 3))
  }))
  expect_true("C_plotXY" %in% names(calls))
  expect_identical(x$time[1], utc("2019-07-06 03:19:53.04"))
  n <- sum(x$magnitude >= 3)
  expect_equal(c(nobs(omori), nobs(gr), nobs(etas)), n - c(1, 0, 1))
})
