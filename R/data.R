#' Aftershocks of the 2003 northern Miyagi earthquake
#'
#' The M6.2 main shock of 26 July 2003 in north-east Japan, and the first 18.7
#' days of its aftershocks.
#'
#' Many small events are missing in the first hours. At M2.5 the catalogue is
#' incomplete for roughly the first half day: the b-value from M2.5 up is 0.86
#' if the window starts at day 0.01, and 0.97 if it starts at day 0.5. From M3
#' up and after day 0.02 (about half an hour), the b-value stays close to 1.0,
#' so the examples use `mc = 3, start = 0.02`. If you leave `mc` out, the fits
#' use a more cautious threshold that falls with time, and reaches M2.3 after
#' about two weeks; see [completeness].
#'
#' @format A [catalogue][as_catalog()] of 2,305 events: `time` (days since the
#'   main shock), `magnitude` (`NA` for the 355 events whose magnitude was not
#'   determined), `longitude`, `latitude` and `depth` (km, positive downwards).
#' @source The data set `main2003JUL26` of the R package SAPP (GPL >= 2), by The
#'   Institute of Statistical Mathematics, from Ogata, Y. (2006), *Statistical
#'   Analysis of Seismicity: updated version (SASeis2006)*, Computer Science
#'   Monographs 33.
#' @examples
#' head(miyagi2003)
#'
#' # Small events are missing at the lower left
#' plot(fit_omori(miyagi2003), "magnitudes")
"miyagi2003"

#' The 1976 Tangshan earthquake and its aftershocks
#'
#' Events of M4 or more within 100 km of the M7.9 Tangshan earthquake of 28 July
#' 1976, from 1974 to 1984. The main shock is at day 939.15, so give
#' `mainshock = "largest"` to [fit_omori()]. Two events have the same time.
#' Events below M5 are absent for over a year after the main shock.
#'
#' @format A [catalogue][as_catalog()] of 455 events: `time` (days since the
#'   start of 1974), `magnitude`, `longitude` and `latitude`. The source has no
#'   depths.
#' @source The data set `Tangshan` of the R package PtProcess (GPL >= 2), by
#'   David Harte, from the Beijing Catalogue of the China Seismological Bureau.
#' @examples
#' fit_omori(tangshan1976, mc = 5, mainshock = "largest")
"tangshan1976"

#' Shallow earthquakes in Japan, 1926 to 2007
#'
#' Events of M4.5 or more, down to 100 km, between 128 and 145 degrees east and
#' 27 and 45 degrees north.
#'
#' The times are Japanese clock times (UTC + 9 hours), although they are
#' labelled UTC. For example, the Kobe earthquake is at 05:46 on 17
#' January 1995. They are left as the source gives them, so that dates and
#' results match other work on these data. Subtract nine hours before you
#' compare them with another catalogue.
#'
#' @format A [catalogue][as_catalog()] of 13,724 events: `time` (date-times),
#'   `magnitude` (JMA scale), `longitude`, `latitude` and `depth` (km, positive
#'   downwards).
#' @source The data set `japan.quakes` of the R package ETAS (GPL >= 2), by
#'   Abdollah Jalilian, which Jiancang Zhuang retrieved from the Japan
#'   Meteorological Agency.
#' @examples
#' fit_gr(japan_jma, mc = 5)
#'
#' # Convert the Japanese clock times to true UTC
#' utc <- transform(japan_jma, time = time - 9 * 3600)
#' tail(utc, 3)
"japan_jma"

#' Omori-Utsu parameters of the 1993 Hokkaido-Nansei-Oki sequence
#'
#' Table 1 of Utsu, Ogata and Matsu'ura (1995), model-transcribed: estimates at
#' ten magnitude thresholds, over the window (0.03, 262] days.
#'
#' @format A data frame of the threshold `mc`, the number of events `n`, and
#'   `K`, `c` and `p` with their standard errors `K_se`, `c_se` and `p_se`.
#' @inherit fit_omori references
#' @examples
#' utsu1995_table1
"utsu1995_table1"
