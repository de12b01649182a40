# One data set from the source tarball of a CRAN package, which needs no build.
cran_data <- function(package, name) {
  folder <- tempfile()
  dir.create(folder)
  tarball <- utils::download.packages(package, folder, type = "source")[1, 2]
  utils::untar(tarball, exdir = folder)
  data <- new.env()
  withr::with_dir(file.path(folder, package), {
    utils::data(list = name, package = character(), envir = data)
  })
  data[[name]]
}

save_data <- function(name, value) {
  data <- list2env(stats::setNames(list(value), name))
  save(
    list = name, envir = data, file = file.path("data", paste0(name, ".rda")),
    compress = "xz", version = 3
  )
}
