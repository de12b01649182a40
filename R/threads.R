# How many threads the C code may use.

process <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) { # nolint: object_name_linter.
  process$id <- Sys.getpid()
}

# OpenMP's pool of threads does not survive a fork, and using it would hang. The
# second test catches a fork that loaded this package only afterwards.
is_forked <- function() {
  Sys.getpid() != process$id || (.Platform$OS.type == "unix" &&
    isNamespaceLoaded("parallel") && asNamespace("parallel")$isChild())
}

thread_count <- function() {
  wanted <- check_count(
    getOption("aftershock.threads", 2), 1, 1024, "options(aftershock.threads)"
  )
  if (is_forked()) 1 else wanted
}
