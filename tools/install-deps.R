# Installs the R packages that a make target lacks into the first library on
# the path, which the Makefile sets to .lib/.
# Usage: Rscript tools/install-deps.R run|test|coverage|bench|develop|check ...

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

# Only root can install Debian's packages, and only Debian's R finds them.
install_from_debian <- function(packages) {
  is_root <- Sys.info()[["effective_user"]] == "root"
  if (is_root && nzchar(Sys.which("apt-get")) && R.home() == "/usr/lib/R") {
    system2("apt-get", c("update", "-qq"))
    offered <- system2("apt-cache", c("pkgnames", "r-cran-"), stdout = TRUE)
    system2("apt-get", env = "DEBIAN_FRONTEND=noninteractive", c(
      "install", "-y", "-qq", "--no-install-recommends",
      intersect(paste0("r-cran-", tolower(packages)), offered)
    ), stdout = FALSE)
  }
}

imports <- names(declared("Imports"))
suggests <- names(declared("Suggests"))
targets <- commandArgs(trailingOnly = TRUE)
needed <- unique(unlist(list(
  run = imports,
  test = c("testthat", "withr"),
  coverage = c("testthat", "withr", "covr"),
  bench = c("SAPP", "PtProcess", "bayesianETAS", "ETAS", "posterior", "data.table"),
  develop = c(imports, "roxygen2", "pkgbuild", "lintr"),
  check = c(imports, suggests)
)[targets]))
# The tests use the suggested packages, but skip those that cannot be had.
wanted <- union(needed, if ("testthat" %in% needed) suggests)

# The imports compile in a moment. The rest would take many minutes, and Debian
# has most of them built.
sources <- list(install_from_cran, install_from_debian)
for (install in if (identical(targets, "run")) sources else rev(sources)) {
  if (length(lacking(wanted)) > 0) {
    message("Installing ", toString(lacking(wanted)))
    try(install(lacking(wanted)))
  }
}
if (length(lacking(needed)) > 0) {
  stop("Could not install ", toString(lacking(needed)), ": see the log above.",
    call. = FALSE
  )
}
if (length(lacking(wanted)) > 0) {
  message("Skipping the tests that need ", toString(lacking(wanted)))
}
