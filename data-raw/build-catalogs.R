# Builds the bundled catalogues. Run `make data` from the package root.
source("data-raw/cran-data.R")

# SAPP writes an undetermined magnitude as 0, and depths as negative.
miyagi <- cran_data("SAPP", "main2003JUL26")
save_data("miyagi2003", aftershock::as_catalog(with(miyagi, data.frame(
  time,
  magnitude = replace(magnitude, magnitude == 0, NA),
  longitude, latitude,
  depth = abs(depth)
))))

# PtProcess stores magnitudes less 4, and has no depths.
tangshan <- cran_data("PtProcess", "Tangshan")
save_data("tangshan1976", aftershock::as_catalog(with(tangshan, data.frame(
  time,
  magnitude = round(magnitude + 4, 1), longitude, latitude
))))

japan <- cran_data("ETAS", "japan.quakes")
save_data("japan_jma", aftershock::as_catalog(with(japan, data.frame(
  time = as.POSIXct(paste(date, time), tz = "UTC"),
  magnitude = mag, longitude = long, latitude = lat, depth = abs(depth)
))))
