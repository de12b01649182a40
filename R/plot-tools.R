# What all plots share.

# From the palette of Okabe and Ito, which colour-blind readers can tell apart.
plot_colours <- c(
  data = "#000000", second = "#0072B2", model = "#D55E00", band = "#F7DFCC",
  third = "#009E73", guide = "#777777"
)

line_colours <- c(
  "#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#777777"
)

# Opens an empty plot. The user's graphical arguments in `...` override
# `defaults`, and logarithmic axes get plain labels.
open_plot <- function(defaults, ...) {
  empty <- list(x = NA, y = NA, type = "n", log = "")
  settings <- Reduce(utils::modifyList, list(defaults, list(...)), empty)
  # Labels too wide to stand clear of the axis title are turned.
  wide <- any(nchar(format(pretty(as.double(settings[["ylim"]])))) > 4)
  settings$las <- settings[["las"]] %||% if (wide) 0 else 1
  settings <- utils::modifyList(fitting_text_sizes(settings), settings)
  logged <- c(x = grepl("x", settings$log), y = grepl("y", settings$log))
  ours <- which(logged & !c("xaxt", "yaxt") %in% names(settings))
  settings[sprintf("%saxt", names(ours))] <- "n"
  do.call(graphics::plot.default, settings, quote = TRUE)
  if (!isFALSE(settings$axes)) {
    for (side in ours) log_axis(side)
  }
}

# Sizes at which the title and axis labels stay inside a small figure. Each is
# centred on the plot, so it may reach as far as the narrower margin.
fitting_text_sizes <- function(settings) {
  margins <- graphics::par("mai")
  room <- graphics::par("pin") + 2 * pmin(margins[2:1], margins[4:3])
  fitting <- function(name, room, font = 1) {
    width <- graphics::strwidth(settings[[name]] %||% "", "inches", font = font)
    0.95 * max(room, 0.1) / max(width, 0.01)
  }
  list(
    cex.main = min(graphics::par("cex.main"), fitting("main", room[1], 2)),
    cex.lab = min(
      graphics::par("cex.lab"), fitting("xlab", room[1]),
      fitting("ylab", room[2])
    )
  )
}

log_axis <- function(side) {
  limits <- sort(graphics::par("usr")[2 * side - 1:0])
  at <- if (diff(limits) < 1.5) {
    graphics::axTicks(side)
  } else {
    10^(ceiling(limits[1]):floor(limits[2]))
  }
  label_axis(side, at)
}

# The look of the data's points, which `col`, `pch` and `cex` in `...` change.
data_style <- function(...) {
  given <- list(...)
  utils::modifyList(
    list(col = plot_colours[["data"]], pch = 16, cex = 0.9),
    given[intersect(names(given), c("col", "pch", "cex"))]
  )
}

draw_points <- function(x, y, style) {
  graphics::points(x, y, col = style$col, pch = style$pch, cex = style$cex)
}

# Limits beyond the plot are drawn at its edge.
draw_band <- function(x, lower, upper) {
  edge <- graphics::grconvertY(0:1, "npc")
  known <- !is.na(lower + upper)
  y <- pmin(pmax(c(lower[known], rev(upper[known])), min(edge)), max(edge))
  graphics::polygon(
    c(x[known], rev(x[known])), y,
    col = plot_colours[["band"]], border = NA
  )
  graphics::box()
}

draw_model <- function(x, y, ...) {
  graphics::lines(x, y, col = plot_colours[["model"]], lwd = 2, ...)
}

# One entry of a legend; draw_legend() takes them named by their labels.
legend_key <- function(col, pch = NA, lty = NA, lwd = 1) {
  list(col = col[1], pch = pch[1], lty = lty, lwd = lwd)
}

model_key <- function(lty = 1) {
  legend_key(plot_colours[["model"]], lty = lty, lwd = 2)
}

band_key <- function() {
  legend_key(plot_colours[["band"]], lty = 1, lwd = 8)
}

draw_legend <- function(position, keys, inset = 0.02, ...) {
  field <- function(name) unlist(lapply(keys, `[[`, name), use.names = FALSE)
  graphics::legend(
    position,
    legend = names(keys), col = field("col"), pch = field("pch"),
    lty = field("lty"), lwd = field("lwd"), bty = "n", cex = 0.85,
    inset = inset, seg.len = 1.5, ...
  )
}

# Calls `draw` on each of `panels`. Several get a layout of their own, unless
# the user has already split the device.
draw_panels <- function(panels, draw) {
  if (length(panels) > 1 && all(graphics::par("mfrow") == 1)) {
    saved <- graphics::par(c("mfrow", "cex", "mex", "mar"))
    on.exit(graphics::par(saved))
    shape <- grDevices::n2mfrow(length(panels))
    size <- graphics::par("din")
    graphics::par(
      mfrow = if (size[1] > 1.2 * size[2]) rev(shape) else shape,
      mar = c(4.1, 4.6, 2.6, 2.6)
    )
  }
  for (panel in panels) draw(panel)
}

# An axis whose wide labels are turned, as in open_plot().
label_axis <- function(side, at, labels = format_number(at)) {
  graphics::axis(side, at, labels, las = if (max(nchar(labels)) > 4) 0 else 1)
}

# Vertical ranges. Limits beyond the plot are drawn at its edge.
draw_bars <- function(x, lower, upper, col = plot_colours[["second"]]) {
  edge <- range(graphics::grconvertY(0:1, "npc"))
  graphics::segments(
    x, pmax(lower, edge[1]), x, pmin(upper, edge[2]),
    col = col, lwd = 2
  )
}

# Leaves room for a line of legend above the data.
with_headroom <- function(values, logged = FALSE, room = 0.18) {
  if (logged) {
    return(exp(with_headroom(log(values[which(values > 0)]), room = room)))
  }
  limits <- range(values, finite = TRUE)
  limits + c(0, room) * diff(limits)
}

draw_top_legend <- function(keys) {
  # legend() leaves no gap between the entries of a row.
  names(keys) <- paste0(names(keys), "    ")
  draw_legend("top", keys, horiz = TRUE)
}
