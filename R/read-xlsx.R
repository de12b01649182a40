# Reads a spreadsheet. A sheet of the workbook becomes tab-separated text, row
# for row, and is then read as any table is.

check_sheet <- function(sheet) {
  if (is.null(sheet) || rlang::is_string(sheet)) sheet else check_count(sheet)
}

# One stray cell in a far corner would make readxl fill in all the cells before
# it, and readxl does not say when a cell contains an error.
check_sheets <- function(members, name) {
  for (sheet in members[grepl("^xl/worksheets/[^/]*$", names(members))]) {
    text <- or_else(rawToChar(sheet$bytes), function(reason) stop_cut_off(name))
    find <- function(pattern) {
      found <- gregexpr(pattern, text, perl = TRUE, useBytes = TRUE)
      unique(regmatches(text, found)[[1]])
    }
    rows <- as.double(find("[<:]row [^>]*?\\br=\"\\K[0-9]+"))
    columns <- vapply(find(" r=\"\\K[A-Z]{2,3}(?=[0-9])"), function(letters) {
      Reduce(function(a, b) 26 * a + b, utf8ToInt(letters) - 64)
    }, 0)
    check_limit(max(rows, 1) * max(columns, 26), "cells", name)
    if (grepl(" t=\"e\"", text, fixed = TRUE, useBytes = TRUE)) {
      warn_aftershock(
        "sheet", "{name} has cells with errors such as #VALUE!. They were read
        as empty."
      )
    }
  }
}

# Workbooks from old Macs count their days from 1904.
read_xlsx <- function(source, settings, from_1904) {
  check_installed("readxl", "reading a workbook")
  with_bytes_on_disk(source$bytes, function(path) {
    damaged <- function(reason) stop_cut_off(source$name, reason)
    sheets <- or_else(readxl::excel_sheets(path), damaged)
    read <- function(sheet) {
      force(sheet)
      # readxl reads the cells' numbers with the locale's decimal mark.
      text <- with_decimal_point(or_else(
        suppressWarnings(sheet_text(path, sheet, from_1904)), damaged
      ))
      settings[c("format", "encoding")] <- NULL
      table <- read_text(new_source(charToRaw(text), source$file), settings)
      replace(table, c("unit", "from_1904"), list("row", from_1904))
    }
    if (is.null(settings$sheet)) {
      return(first_catalog_sheet(sheets, read))
    }
    read(if (is.numeric(settings$sheet)) {
      check_count(settings$sheet, max = length(sheets), arg = "sheet")
    } else {
      check_choice(settings$sheet, sheets, arg = "sheet")
    })
  })
}

first_catalog_sheet <- function(sheets, read) {
  tables <- lapply(sheets, function(sheet) {
    tryCatch(
      read(sheet),
      aftershock_error_format = identity, aftershock_error_column = identity,
      aftershock_error_empty = identity
    )
  })
  # A cover sheet may say "Date", but has no events below it.
  size <- vapply(tables, function(table) {
    if (inherits(table, "error")) 0 else 1 + has_measured_rows(table)
  }, 0)
  if (max(size) == 0) {
    stop(tables[[1]])
  }
  if (sum(size == 2) > 1) {
    warn_aftershock("sheet", c(
      "Read only the first of the sheets {.val {sheets[size == 2]}}.",
      i = "Choose one with {.arg sheet}."
    ))
  }
  tables[[which.max(size)]]
}

has_measured_rows <- function(table) {
  any(
    lengths(table$columns) > 0 & vapply(table$columns, looks_like_numbers, NA)
  )
}

sheet_text <- function(path, sheet, from_1904) {
  cells <- readxl::read_xlsx(
    path, sheet,
    range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE,
    col_types = "list", progress = FALSE, .name_repair = "minimal"
  )
  day_0 <- if (from_1904) "1904-01-01" else "1899-12-31"
  columns <- lapply(unname(as.list(cells)), cell_text, day_0)
  paste0(do.call(paste, c(columns, sep = "\t")), "\n", collapse = "")
}

cell_text <- function(cells, day_0) {
  kind <- vapply(cells, function(cell) class(cell)[1], "")
  text <- character(length(cells))
  for (each in unique(kind)) {
    values <- unlist(cells[kind == each])
    text[kind == each] <- switch(each,
      # A time of day alone comes with the workbook's day 0.
      POSIXct = sub(
        paste0("^", day_0, "T|T00:00:00.000$"), "", format_iso(values, 3)
      ),
      numeric = format_exactly(values),
      quote_fields(gsub("[\r\n]+", " ", as.character(values)), "\t")
    )
  }
  replace(text, is.na(text), "")
}
