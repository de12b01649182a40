# Builds the generic Reasenberg-Jones parameters.
source("data-raw/cran-data.R")

# Page et al. (2016), as the USGS publishes them: the mean of a, p, and the
# part of the spread of a that depends on the main shock's magnitude.
page <- rbind(
  "ANSR-ABSLDEC" = c(-2.29, 1.01, 560),
  "ANSR-ABSLOCB" = c(-2.82, 0.64, 890),
  "ANSR-ABSLSHC" = c(-2.85, 1.06, 800),
  "ANSR-DEEPCON" = c(-2.13, 0.98, 250),
  "ANSR-HOTSPOT" = c(-3.00, 1.12, 680),
  "ANSR-OCEANBD" = c(-3.19, 1.08, 500),
  "ANSR-SHALCON" = c(-2.42, 0.98, 570),
  "SCR-GENERIC" = c(-2.85, 0.73, 870),
  "SOR-GENERIC" = c(-3.04, 0.97, 650),
  "SZ-GENERIC" = c(-2.47, 0.88, 570),
  "SZ-INLBACK" = c(-2.43, 0.86, 640),
  "SZ-ONSHORE" = c(-2.34, 0.81, 500),
  "SZ-OUTERTR" = c(-2.42, 0.92, 540),
  "SCR-ABVSLAB" = c(-2.85, 0.73, 870),
  "SOR-ABVSLAB" = c(-3.04, 0.97, 650)
)

# California (Reasenberg and Jones 1989) borrows the spread of ANSR-SHALCON.
save_data("rj_regimes", data.frame(
  regime = c("california", rownames(page)),
  a = c(-1.67, page[, 1]),
  b = c(0.91, rep(1, 15)),
  c = c(0.05, rep(0.018, 15)),
  p = c(1.08, page[, 2]),
  sigma0 = 0.49,
  sigma1 = c(page[["ANSR-SHALCON", 3]], page[, 3]),
  row.names = NULL
))
