# Finds the groups of files in R/ that depend on each other in a circle, the
# files that CONTRIBUTING.md's table does not place, and the names that are
# defined twice. Sourced by tools/lint.R.

largest_cycle_allowed <- 12

assignments <- function(file) {
  Filter(function(x) rlang::is_call(x, "<-"), as.list(parse(file)))
}

# TRUE where the file of the row uses a name that the column's file defines.
file_dependencies <- function(files) {
  code <- lapply(files, assignments)
  defined <- lapply(code, vapply, function(x) as.character(x[[2]]), "")
  used <- lapply(code, function(definitions) {
    unlist(lapply(definitions, function(x) {
      codetools::findGlobals(eval(call("function", NULL, x[[3]])))
    }))
  })
  vapply(defined, function(names) {
    vapply(used, function(uses) any(names %in% uses), NA)
  }, logical(length(files)))
}

oversized_cycles <- function(files) {
  reach <- file_dependencies(files) | diag(length(files))
  for (doubling in seq_len(log2(length(files)) + 1)) {
    reach <- reach %*% reach > 0
  }
  cycles <- unique(apply(reach & t(reach), 1, which, simplify = FALSE))
  lapply(cycles[lengths(cycles) > largest_cycle_allowed], function(rows) {
    basename(files[rows])
  })
}

unplaced_files <- function(files) {
  guide <- readLines("CONTRIBUTING.md")
  rows <- grep("^\\| [A-Z]", guide, value = TRUE)
  patterns <- unlist(regmatches(rows, gregexpr("`[a-z*-]+`", rows)))
  pattern <- paste(utils::glob2rx(gsub("`", "", patterns)), collapse = "|")
  grep(pattern, sub("\\.R$", "", basename(files)), value = TRUE, invert = TRUE)
}

# A second definition of a name would replace the first in silence.
repeated_names <- function(files) {
  code <- unlist(lapply(files, assignments))
  defined <- vapply(code, function(x) as.character(x[[2]]), "")
  unique(defined[duplicated(defined)])
}

layout_faults <- function(files = list.files("R", full.names = TRUE)) {
  c(
    sprintf(
      "One cycle of files: %s", vapply(oversized_cycles(files), toString, "")
    ),
    sprintf("R/ defines %s twice", repeated_names(files)),
    sprintf("CONTRIBUTING.md does not place R/%s.R", unplaced_files(files))
  )
}
