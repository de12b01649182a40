# The HTML report of analyse_sequence(): one file, with no script and no link to
# anything outside it. All text passes through html_tag(), which escapes it.

html_tag <- function(name, text) {
  paste0(
    "<", name, ">", escape_html(strtrim_safely(text, 1e6)), "</", name, ">"
  )
}

html_print <- function(heading, result) {
  if (!is.null(result)) {
    saved <- options(width = 80)
    on.exit(options(saved))
    text <- paste(utils::capture.output(print(result)), collapse = "\n")
    c(html_tag("h2", heading), html_tag("pre", text))
  }
}

html_figure <- function(analysis) {
  file <- tempfile(fileext = ".png")
  on.exit(unlink(file))
  current <- grDevices::dev.cur()
  grDevices::png(file, 9, 11, units = "in", res = 110, pointsize = 13)
  tryCatch(plot(analysis), finally = {
    grDevices::dev.off()
    if (current > 1) grDevices::dev.set(current)
  })
  bytes <- jsonlite::base64_enc(readBin(file, "raw", file.size(file)))
  paste0(
    "<img alt=\"Plots of the sequence and its fitted laws\" ",
    "src=\"data:image/png;base64,", gsub("\n", "", bytes, fixed = TRUE), "\">"
  )
}

report_style <- c(
  "body { font-family: sans-serif; line-height: 1.45; max-width: 48em;",
  "  margin: 2em auto; padding: 0 1em; }",
  "h1 { font-size: 1.5em; overflow-wrap: anywhere; } h2 { font-size: 1.15em; }",
  "th, td { text-align: left; vertical-align: top;",
  "  padding: 0.25em 1em 0.25em 0; }",
  "pre { background: #f5f5f5; padding: 0.8em; overflow-x: auto; }",
  "img { max-width: 100%; }"
)

report_html <- function(x) {
  findings <- x$findings
  text <- finding_text(findings)
  summarised <- function(name) if (!is.null(x[[name]])) summary(x[[name]])
  c(
    "<!DOCTYPE html>", "<html lang=\"en\">", "<head>",
    "<meta charset=\"utf-8\">",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
    html_tag("title", x$title), "<style>", report_style, "</style>", "</head>",
    "<body>", html_tag("h1", x$title), "<table>",
    paste0(
      "<tr>", html_tag("th", findings$topic), html_tag("td", text), "</tr>"
    ),
    "</table>",
    if (length(x$notes) > 0) html_tag("p", paste("Warning:", x$notes)),
    html_figure(x),
    html_print("The sequence", summary(x$sequence)),
    html_print("Completeness", x[["completeness"]]),
    html_print("Magnitudes", summarised("gr")),
    html_print("Stability of magnitude", x[["stability"]]),
    html_print("Decay", summarised("omori")),
    html_print("Residuals of the decay", x[["residuals"]]),
    html_print("ETAS", x[["etas"]]),
    html_print("Rival models", x[["comparison"]]),
    html_print("Forecast", x[["forecast"]]),
    html_tag("p", paste(
      "Made with the R package aftershock", utils::packageVersion("aftershock")
    )),
    "</body>", "</html>"
  )
}

finding_text <- function(findings) {
  paste0(ifelse(findings$skipped, "Skipped. ", ""), findings$finding)
}
