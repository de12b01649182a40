# Radiated energy in ergs: log10 E = 11.8 + 1.5 M (Savage 1975, eq. 2-27).

energy_slope <- 1.5

ergs_of <- function(magnitude) {
  10^(11.8 + energy_slope * magnitude)
}

magnitude_of_ergs <- function(ergs) {
  (log10(ergs) - 11.8) / energy_slope
}
