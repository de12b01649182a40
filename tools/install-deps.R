# Installs the R packages that a make target lacks into the first library on
# the path, which the Makefile sets to .lib/.
# Usage: Rscript tools/install-deps.R run|test|coverage|bench|develop|check

# Package names in a DESCRIPTION field, with their minimum versions.
declared <- function(field) {
  entries <- trimws(strsplit(read.dcf("DESCRIPTION", field), ",")[[1]])
  versions <- sub(".*>= *([0-9.-]+).*", "\\1", entries)
  versions[versions == entries] <- "0.0"
  stats::setNames(versions, sub("[ (].*", "", entries))
}

lacking <- function(packages) {
  versions <- c(declared("Imports"), declared("Suggests"))
  Filter(function(package) {
    minimum <- if (package %in% names(versions)) versions[[package]] else "0.0"
    !nzchar(system.file(package = package)) ||
      utils::packageVersion(package) < minimum
  }, packages)
}

install_from_cran <- function(packages) {
  if (identical(unname(getOption("repos")["CRAN"]), "@CRAN@")) {
    utils::chooseCRANmirror(ind = 1, local.only = TRUE)
  }
  cores <- max(1, parallel::detectCores(), na.rm = TRUE)
  utils::install.packages(packages, lib = .libPaths()[1], Ncpus = cores)
}

# The way out when CRAN's current version needs a newer R.
install_from_debian <- function(packages) {
  is_root <- Sys.info()[["effective_user"]] == "root"
  if (is_root && nzchar(Sys.which("apt-get"))) {
    system2("apt-get", c("update", "-qq"))
    for (package in paste0("r-cran-", tolower(packages))) {
      system2("apt-get", c("install", "-y", "--no-install-recommends", package))
    }
  }
}

wanted <- switch(commandArgs(trailingOnly = TRUE),
  run = names(declared("Imports")),
  test = c("testthat", "withr"),
  coverage = c("testthat", "withr", "covr"),
  bench = c("SAPP", "PtProcess", "bayesianETAS", "posterior"),
  develop = c(names(declared("Imports")), "roxygen2", "pkgbuild", "lintr"),
  check = names(c(declared("Imports"), declared("Suggests")))
)
for (install in list(install_from_cran, install_from_debian)) {
  if (length(lacking(wanted)) > 0) {
    message("Installing ", toString(lacking(wanted)))
    install(lacking(wanted))
  }
}
if (length(lacking(wanted)) > 0) {
  stop("Could not install ", toString(lacking(wanted)), ": see the log above.",
    call. = FALSE
  )
}
