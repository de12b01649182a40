# Sets a decimal comma in R, and in the C library too where the machine has a
# German locale. The result says whether it has.
local_decimal_comma <- function(envir = parent.frame()) {
  set <- function(locale) suppressWarnings(Sys.setlocale("LC_NUMERIC", locale))
  before <- Sys.getlocale("LC_NUMERIC")
  withr::defer(set(before), envir)
  withr::local_options(OutDec = ",", .local_envir = envir)
  nzchar(set("de_DE.UTF-8"))
}
