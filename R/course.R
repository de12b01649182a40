#' Lab lessons to hand out
#'
#' Lists the eight lessons of the course, or copies one into a folder. Each is
#' an R Markdown file for a class of about 90 minutes. It explains one idea with
#' equations and a figure, sets five exercises on the bundled data, and ends
#' with a reading list. The student's copy has an empty chunk where the
#' teacher's has the worked solution.
#'
#' | Number | Name | What it teaches |
#' |---|---|---|
#' | 1 | `"catalogs"` | Catalogues and the magnitude of completeness |
#' | 2 | `"b-value"` | The Gutenberg-Richter law and maximum likelihood |
#' | 3 | `"omori"` | The Omori-Utsu law and AIC |
#' | 4 | `"etas"` | The ETAS model and residual analysis |
#' | 5 | `"declustering"` | The Poisson process and declustering |
#' | 6 | `"forecasting"` | Aftershock probabilities and the number test |
#' | 7 | `"bayesian"` | Missed events, priors and Bayesian forecasts |
#' | 8 | `"space-time"` | Space-time ETAS, log scores and CSEP tests |
#'
#' Later lessons build on earlier ones. Students need a little R, logarithms and
#' the idea of an integral. `rmarkdown::render()` turns a copy into a web page,
#' which needs no network.
#'
#' An existing file is never overwritten.
#'
#' @param lesson A lesson's number or name, or `NULL` to list them.
#' @param path A string: the folder to copy into, which is created if needed.
#' @param solutions `TRUE` for the copy with worked solutions.
#' @returns Without `lesson`, a data frame of `number`, `name` and `title`.
#'   Otherwise the path of the copy, invisibly.
#' @examples
#' lab_lesson()
#' file <- lab_lesson("b-value", path = tempfile())
#' writeLines(head(readLines(file), 20))
#' @export
lab_lesson <- function(lesson = NULL, path = ".", solutions = FALSE) {
  folder <- system.file("course", package = "aftershock")
  sources <- list.files(folder, "[.]Rmd$", full.names = TRUE)
  titles <- vapply(sources, function(file) readLines(file, 2)[2], "")
  lessons <- data.frame(
    number = seq_along(sources),
    name = gsub("^[0-9]+-|[.]Rmd$", "", basename(sources)),
    title = gsub("^title: \"Lab [0-9]+: |\"$", "", titles), row.names = NULL
  )
  if (is.null(lesson)) {
    return(lessons)
  }
  number <- if (is.numeric(lesson)) {
    check_count(lesson, 1, nrow(lessons))
  } else {
    match(check_choice(lesson, lessons$name), lessons$name)
  }
  ending <- if (check_flag(solutions)) "-solutions.Rmd" else ".Rmd"
  name <- sub("[.]Rmd$", ending, basename(sources[number]))
  text <- lesson_text(readLines(sources[number]), solutions)
  invisible(write_new_file(text, file.path(check_string(path), name)))
}

# Solutions lie between the lines <!-- solution --> and <!-- end -->.
lesson_text <- function(lines, solutions) {
  opens <- lines == "<!-- solution -->"
  closes <- lines == "<!-- end -->"
  if (solutions) {
    return(replace(lines, opens, "**Solution.**\n")[!closes])
  }
  blank <- "```{r}\n# Your code here\n```\n\n*Your answer:*"
  replace(lines, closes, blank)[cumsum(opens) == cumsum(closes)]
}

write_new_file <- function(text, file) {
  if (file.exists(file)) {
    stop_aftershock("file", c(
      "{.file {file}} exists already, and was left as it is.",
      i = "Rename it, or give another {.arg path}."
    ))
  }
  dir.create(dirname(file), showWarnings = FALSE, recursive = TRUE)
  draft <- tempfile()
  on.exit(unlink(draft))
  writeLines(text, draft)
  if (!suppressWarnings(file.copy(draft, file, overwrite = FALSE))) {
    stop_aftershock("file", "Can't write {.file {file}}.")
  }
  inform_aftershock("Wrote {.file {file}}.")
  file
}
