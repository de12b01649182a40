test_that("a table reads the same however it was saved", {
  cells <- strsplit(three_lines, ",")
  joined <- function(...) vapply(cells, paste, "", ...)
  ways <- list(
    clean = three_lines,
    newest_first = three_lines[c(1, 4:2)],
    tabs = joined(collapse = "\t"),
    bars = joined(collapse = " | "),
    blanks = gsub(",", "   ", sub(",,", ",NaN,", three_lines)),
    blank_in_time = gsub("[,T]", " ", sub(",,", ",-,", three_lines)),
    decimal_commas = chartr(".", ",", joined(collapse = ";")),
    quoted = paste0("\"", joined(collapse = "\",\""), "\""),
    quoted_commas = paste0(
      "\"", chartr(".;", ",,", joined(collapse = "\";\"")), "\""
    ),
    trailing = paste0(three_lines, ","),
    trailing_rows = paste0(three_lines, c("", ",", ",", ",")),
    minus_sign = gsub(",-", ",\u2212", three_lines),
    headers = c(
      " Origin Time (UTC) ,MAG.,LONG,Lat_deg,Depth [km]", three_lines[-1]
    ),
    commented_header = c(paste("#", three_lines[1]), three_lines[-1]),
    titles = c(
      "sep=,", "Time and depth of events", "Date:,2020-01-01", "", three_lines
    ),
    comments = append(three_lines, c("# a note, \"quoted", "% another"), 2),
    empty_rows = append(three_lines, c("", ",,,,", "  ", "-----,---"), 2),
    units = append(three_lines, "UTC,,deg,deg,km", 1),
    header_again = append(three_lines, three_lines[1], 3)
  )
  for (way in names(ways)) {
    expect_identical(
      expect_silent(read_content(ways[[way]])), three_events(),
      label = way
    )
  }
})

test_that("footers and commented-out rows are left out aloud", {
  for (footer in c("Total,10.6,,,18.5", "Source: our network", "3 events")) {
    expect_message(x <- read_content(c(three_lines, footer)), "Line 5")
    expect_identical(x, three_events())
  }
  summed <- c(
    readLines(fixture_path("hmtk.csv")), paste0("Total", strrep(",9", 14))
  )
  expect_message(x <- read_content(summed), "Line 5")
  expect_three_events(x)
  off <- append(three_lines, "#2010-04-20T00:00:00,5,-118,36,0", 3)
  expect_message(x <- read_content(off), "Line 4")
  expect_identical(x, three_events())
  ids <- read_content(paste0(c("id", "#1", "#2", "#3"), ",", three_lines))
  expect_equal(ids$id, c("#1", "#2", "#3"))
})

test_that("an unreadable row is reported with its line and text", {
  faults <- c(
    "2010-04-31T00:00:00,5,-118,36,0", "2010-04-20T25:00:00,5,-118,36,0",
    ",5,-118,36,0", "#VALUE!,5,-118,36,0", "2010-04-20,{big},-118,36,0",
    "2010-04-20,Inf,-118,36,0", "2010-04-20,5,36,-118,0",
    "2010-04-20,5,-118,36", "2010-04-20,5,5,-118,36,0", "a stray remark"
  )
  for (fault in faults) {
    lines <- append(three_lines, c("", fault), 2)
    error <- expect_refusal(read_content(lines), "row", "line 4")
    expect_match(conditionMessage(error), fault, fixed = TRUE)
    expect_doubt(x <- read_content(lines, bad_rows = "skip"), "skipped")
    expect_three_events(x)
    expect_equal(attr(x, "skipped")[2:3], data.frame(line = 4, text = fault))
  }
  expect_output(print(x), "Skipped 1 unreadable row")
  expect_refusal(read_content(c(three_lines, "soon,5,,,")), "row", "line 5")
  expect_refusal(read_content(three_lines[c(2, 1, 3)]), "row", "precedes")
})

test_that("quotes hold line breaks, but can't swallow rows", {
  noted <- function(...) paste0(three_lines, ",", c("note", ...))
  x <- read_content(noted("\"two\nlines\"", "\"say \"\"so\"\"\"", "5\" deep"))
  expect_equal(x$note, c("two\nlines", "say \"so\"", "5\" deep"))
  late <- c(noted("\"a\nb\"", "", ""), "2010-13-01,1,1,1,1,")
  expect_refusal(read_content(late), "row", "line 6")
  expect_refusal(read_content(noted("\"open", "x", "shut\"")), "row", "quote")
})

test_that("a cut-off table is known as such", {
  bytes <- bytes_of(fixture_path("comcat.csv"))
  for (lost in c(15, 40, 100)) {
    expect_refusal(read_content(head(bytes, -lost)), "truncated", "line 4")
  }
  expect_three_events(read_content(head(bytes, -1)))
  fdsn <- c(bytes_of(fixture_path("fdsn.txt")), charToRaw("us100"))
  expect_refusal(read_content(fdsn), "truncated")
  last <- paste0("time,mag", paste0("\n2010-01-0", 1:5, ",4.25", collapse = ""))
  expect_doubt(read_content(head(charToRaw(last), -1)), "truncated")
  expect_silent(read_content(charToRaw(last)))
})

test_that("tables without a header are known by their shape", {
  for (name in c("csep.csv", "fdsn.txt")) {
    expect_three_events(read_content(readLines(fixture_path(name))[-1]))
  }
  expect_three_events(read_content(readLines(fixture_path("scedc.txt"))[4:6]))
  zmap <- strsplit(readLines(fixture_path("zmap.txt")), "\t")
  first <- function(n, by) {
    vapply(zmap, function(x) paste(x[1:n], collapse = by), "")
  }
  expect_three_events(read_content(first(10, ",")))
  expect_three_events(read_content(c("% made up", first(10, "  "))))
  matlab <- vapply(
    zmap, function(x) paste(sprintf("%16.7e", as.double(x)), collapse = ""), ""
  )
  expect_three_events(read_content(matlab))
  expect_identical(read_content(first(9, " "))$time[2], utc("2010-04-14 23:59"))
  by_position <- c(
    time = 1, magnitude = 2, longitude = 3, latitude = 4, depth = 5
  )
  expect_three_events(read_content(three_lines[-1], columns = by_position))
  expect_three_events(read_content(three_lines, columns = by_position))
  expect_equal(read_content(c("0.5", "0.25"))$time, c(0.25, 0.5))
})

test_that("a decimal year rounded into the next year keeps its date", {
  x <- read_content(c(
    "10 45 2011.000 12 31 3 5 23 59 30", "10 45 2011.003 1 2 3 5 0 0 0"
  ))
  expect_identical(x$time[1], utc("2010-12-31 23:59:30"))
})

test_that("R's own files and unusual names are read", {
  path <- withr::local_tempfile()
  frame <- as.data.frame(three_events())
  frame$time <- format(frame$time, "%F %H:%M:%OS2")
  for (write in c(utils::write.csv, utils::write.csv2, utils::write.table)) {
    with_decimal_point(write(frame, path))
    expect_three_events(read_catalog(path))
  }
  odd <- c("Quand,Taille,x,y,z", three_lines[-1])
  expect_identical(three_events(), read_content(odd, columns = c(
    time = "quand", magnitude = "Taille", longitude = "x", latitude = "y",
    depth = "z"
  )))
  places <- read_content(c("date mag region", "2010-01-01 3 Off the coast"))
  expect_equal(places$region, "Off the coast")
  expect_equal(read_content(c("Date Mag Event ID", "2010-01-01 3 77"))$id, "77")
})

test_that("times that are numbers read alike by the quick and the slow way", {
  outcome <- function(lines, ...) {
    path <- local_file_of(lines)
    read <- function() {
      evaluate_promise(tryCatch(read_catalog(path, ...), error = cause_of))
    }
    quick <- read()
    # An empty row sends a table the slow way.
    cat(",,\n", file = path, append = TRUE)
    expect_identical(quick, read())
    quick$result
  }
  table_of <- function(name, times) {
    paste(c(name, times), c("mag", "4.5", "", "6.1"), c("id", 7:9), sep = ",")
  }
  columns <- list(
    time = c("0", "1e-3", "12.25"), "time (h)" = c(-24, 0, 36),
    days = c(3, 2, 1), decimal_year = c(2009.25, 2010, 2011.5),
    time = 1271127845.25 + 0:2, time = c(20100413, 20100414, 20100425),
    timestamp = c(1e9, 1e9 + 1, 9e300), time = c("1", "", "3"),
    time = c("1", "NA", "3"), time = c("1", "2", "Total"),
    time = c("1", "time", "3"), time = c("1", "#2", "3")
  )
  for (i in seq_along(columns)) {
    for (bad_rows in c("stop", "skip")) {
      outcome(table_of(names(columns)[i], columns[[i]]), bad_rows = bad_rows)
    }
  }
  expect_equal(outcome(table_of("time (h)", c(-24, 0, 36)))$time, c(-1, 0, 1.5))

  kinds <- function(...) regular_kinds(list(...), find_columns(list(...), NULL))
  expect_equal(kinds(time = "0.5", mag = "3", id = "7"), c("g", "n", "s"))
  # Beside a date, a number stays text, since its digits show what it is.
  expect_equal(
    kinds(date = "2010-04-13", time = "030405", mag = "3"), c("d", "s", "n")
  )
})

test_that("a first row that starts with a spreadsheet error is not lost", {
  rest <- c("46.3", "1990", "10", "19", "2.1", "3", "19", "04", "13")
  zmap <- function(first, separator) {
    rows <- lapply(c(first, "7.4", "7.5", "7.6"), c, rest)
    vapply(rows, paste, "", collapse = separator)
  }
  for (separator in c(",", ";", "\t", " ")) {
    for (cell in c("#DIV/0!", "#NAME?", if (separator != " ") "#####")) {
      expect_refusal(read_content(zmap(cell, separator)), "row", "line 1")
    }
    x <- read_content(zmap("#N/A", separator))
    expect_setequal(x$longitude, c(NA, 7.4, 7.5, 7.6))
    remarked <- c("#NOTE! Rows 1 2 3 were checked", zmap("7.3", separator))
    expect_equal(nrow(read_content(remarked)), 4)
  }
})
