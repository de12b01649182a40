# Analyses the 2003 northern Miyagi sequence, and writes the plots.
# Usage: Rscript tools/demo.R <output folder>

library(aftershock)
folder <- commandArgs(trailingOnly = TRUE)
dir.create(folder, showWarnings = FALSE, recursive = TRUE)

show <- function(heading, result) {
  cat("\n==", heading, strrep("=", 72 - nchar(heading)), "\n\n")
  print(result)
}

save_plot <- function(name, code, width = 7, height = 5.5) {
  file <- file.path(folder, paste0(name, ".png"))
  grDevices::png(file, width, height, units = "in", res = 110)
  on.exit(grDevices::dev.off())
  force(code)
  cat(file, "\n")
}

gr <- fit_gr(miyagi2003, mc = 2.5)
omori <- fit_omori(miyagi2003, mc = 2.5, start = 0.01)
etas <- fit_etas(miyagi2003, mc = 2.5, start = 0.01)
tests <- residual_tests(etas, nsim = 199, seed = 1)

show("Magnitudes", summary(gr))
show("Magnitudes up to M4.5 only", update(gr, m_max = 4.5))
show("Decay of the aftershocks", summary(omori))
show("Aftershocks of aftershocks", etas)
show("Omori or ETAS? The smaller AIC wins", AIC(omori, etas))
show("Does ETAS fit?", tests)

cat("\nPlots:\n")
save_plot("magnitudes", plot(gr))
save_plot("omori", plot(omori))
save_plot("etas", plot(etas), width = 11)
save_plot("moving-count", plot(tests))
save_plot("overview", width = 12, height = 4, {
  graphics::par(mfrow = c(1, 3), cex = 0.85, mar = c(4.1, 4.6, 2.6, 2.4))
  plot(gr)
  plot(omori)
  plot(etas, "transformed")
})
