# Writes the example file from the bundled JMA catalogue, whose clock readings
# are Japanese time. Run `make data` from the package root.

x <- aftershock::japan_jma
x <- x[rev(which(format(x$time, "%Y") == "2003")), ]
writeLines(c(
  "# Shallow earthquakes of M4.5 or more in Japan in 2003, newest first",
  "# From the Japan Meteorological Agency, by way of the R package ETAS",
  "Date,Time (JST),Latitude,Longitude,Depth (km),Mag",
  paste(
    format(x$time, "%Y/%m/%d,%H:%M:%S"), x$latitude, x$longitude, x$depth,
    sprintf("%.1f", x$magnitude),
    sep = ","
  )
), "inst/extdata/japan-2003.csv")
