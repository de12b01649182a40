# Cleans text from any source, so that it is safe to match with patterns and to
# show in messages.

is_text <- function(x) {
  is.character(x) || is.factor(x)
}

# Valid UTF-8, shortened so that matching a pattern against it stays fast.
strtrim_safely <- function(text, width = 200) {
  text <- enc2utf8(as.character(text))
  invalid <- !validUTF8(text)
  text[invalid] <- iconv(text[invalid], "latin1", "UTF-8")
  substr(text, 1, width)
}

# Text fit for one line of a message or a table.
shorten <- function(text, width) {
  text <- encodeString(strtrim_safely(text, width + 1), na.encode = FALSE)
  long <- which(nchar(text, "width") > width)
  text[long] <- paste0(strtrim(text[long], width - 3), "...")
  text
}

replace_all <- function(text, ...) {
  rules <- matrix(c(...), nrow = 2)
  for (i in seq_len(ncol(rules))) {
    text <- gsub(rules[1, i], rules[2, i], text, perl = TRUE)
  }
  text
}

# The groups of `pattern` as a character matrix, with NA rows where it fails.
capture_groups <- function(text, pattern) {
  found <- regexpr(pattern, text, perl = TRUE)
  start <- attr(found, "capture.start")
  groups <- substring(text, start, start + attr(found, "capture.length") - 1)
  dim(groups) <- dim(start)
  groups[is.na(found) | found < 0, ] <- NA
  groups
}

# ASCII in place of the spaces, dashes and full-width characters that word
# processors and East Asian keyboards put in, and no padding.
plain_characters <- function(text) {
  wide <- grep("[^ -~]", text, perl = TRUE, useBytes = TRUE)
  if (length(wide) > 0) {
    text[wide] <- replace_all(
      chartr("\uff01-\uff5e", "!-~", strtrim_safely(text[wide])),
      "(*UTF)[\\s\u00a0\u2000-\u200a\u202f\u3000]", " ",
      "(*UTF)[\u2010-\u2015\u2212]", "-",
      "(*UTF)[\u200b-\u200f\ufeff]", ""
    )
  }
  gsub("^ +| +$", "", text, perl = TRUE)
}

plain_key <- function(names) {
  gsub("(*UTF)[^\\p{L}\\p{N}]|\u00ba", "", tolower(plain_characters(names)),
    perl = TRUE
  )
}

missing_words <- c(
  "", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", "nil", "n.a.",
  "nd", "n.d.", "unknown", "unk", "missing", "\\n", "\u4e0d\u660e"
)

is_missing_text <- function(text) {
  text <- tolower(plain_characters(as.character(text)))
  is.na(text) | text %in% missing_words | grepl("^[-.?*_ ]+$", text)
}

is_blank <- function(x) {
  if (is.character(x)) is.na(x) | !nzchar(x) else is.na(x)
}

# Other values pass unchanged.
translate_codes <- function(x, codes) {
  known <- x %in% names(codes)
  replace(x, known, codes[x[known]])
}
