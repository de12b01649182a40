copy_lesson <- function(...) suppressMessages(lab_lesson(...))

test_that("eight lessons are listed, and copied by number or name", {
  lessons <- lab_lesson()
  expect_equal(lessons$number, 1:8)
  expect_equal(lessons$name, c(
    "catalogs", "b-value", "omori", "etas", "declustering", "forecasting",
    "bayesian", "space-time"
  ))
  expect_match(lessons$title[3], "^Omori")
  folder <- withr::local_tempdir()
  by_number <- copy_lesson(2, file.path(folder, "a"))
  by_name <- copy_lesson(lessons$name[2], file.path(folder, "b"))
  expect_equal(readLines(by_number), readLines(by_name))
  expect_refusal(lab_lesson(9, folder), "argument")
  expect_refusal(lab_lesson("volcanoes", folder), "argument")
})

test_that("a handout has a blank in place of each solution", {
  source <- c("Ask", "<!-- solution -->", "Secret", "<!-- end -->", "Next")
  expect_false("Secret" %in% lesson_text(source, solutions = FALSE))
  folder <- withr::local_tempdir()
  for (number in 1:8) {
    handout <- readLines(copy_lesson(number, folder))
    answers <- readLines(copy_lesson(number, folder, solutions = TRUE))
    expect_gte(sum(answers == "**Solution.**"), 4)
    expect_equal(
      sum(handout == "*Your answer:*"), sum(answers == "**Solution.**")
    )
    expect_false(any(grepl("<!--", c(handout, answers), fixed = TRUE)))
    expect_true("## Further reading" %in% handout)
  }
})

test_that("a student's work is never overwritten", {
  folder <- withr::local_tempdir()
  file <- copy_lesson(1, folder)
  writeLines("My work", file)
  expect_refusal(lab_lesson(1, folder), "file", "exists")
  expect_equal(readLines(file), "My work")
})

test_that("every lesson runs without a warning, with and without solutions", {
  skip_on_cran()
  skip_if_not_installed("knitr")
  withr::local_dir(withr::local_tempdir())
  withr::local_options(width = 80, cli.progress_show_after = Inf)
  for (solutions in c(FALSE, TRUE)) {
    for (number in 1:8) {
      file <- copy_lesson(number, solutions = solutions)
      page <- readLines(
        knitr::knit(file, quiet = TRUE, envir = new.env(parent = globalenv()))
      )
      # A missing value in a sentence means that a quoted field has changed.
      prose <- page[cumsum(startsWith(page, "```")) %% 2 == 0]
      expect_equal(grep("\\b(NA|NaN|Inf)\\b", prose, value = TRUE), character())
      expect_equal(
        grep("^(##|#>) (Warning|Error)", page, value = TRUE), character()
      )
      if (solutions) expect_gt(sum(grepl("^(##|#>) .*[0-9]", page)), 5)
    }
  }
})
