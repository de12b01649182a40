# Turns the record of a base plot into a ggplot; see R/plot-canvas.R.

# Several `sheets` become facets, which are named by their titles.
gg_redraw <- function(sheets) {
  first <- sheets[[1]]
  titles <- vapply(sheets, function(sheet) facet_title(sheet, sheets), "")
  layers <- lapply(seq_along(sheets), function(i) {
    facet <- factor(titles[i], unique(titles))
    log <- if (length(sheets) == 1) first$settings$log else ""
    lapply(sheets[[i]]$marks, gg_mark, facet, log)
  })
  shared <- function(name) {
    values <- unique(lapply(sheets, function(sheet) sheet$settings[[name]]))
    if (length(values) == 1) values[[1]]
  }
  gg_plot(
    shared("xlab"), shared("ylab"), shared("main"),
    unlist(layers, recursive = FALSE), gg_legend(find_mark(first, "legend")),
    if (length(sheets) > 1) {
      ggplot2::facet_wrap("facet", scales = "free")
    } else {
      list(gg_scale(first, 1), gg_scale(first, 2), gg_coordinates(first))
    }
  )
}

# The axis label that tells a panel from the others, or else its title.
facet_title <- function(sheet, sheets) {
  differs <- function(name) {
    anyDuplicated(lapply(sheets, function(other) other$settings[[name]])) == 0
  }
  name <- Find(differs, c("xlab", "ylab")) %||% "main"
  as.character(sheet$settings[[name]] %||% "")[1]
}

# The last mark of a kind, or NULL. `side` picks one of the axes.
find_mark <- function(sheet, kind, side = NULL) {
  is_wanted <- function(mark) {
    mark$kind == kind && (is.null(side) || mark$side == side)
  }
  Find(is_wanted, sheet$marks, right = TRUE)
}

mark_positions <- c(
  "x", "y", "xend", "yend", "xmin", "xmax", "ymin", "ymax", "xintercept",
  "yintercept"
)

gg_mark <- function(mark, facet, log) {
  geom <- switch(mark$kind,
    lines = ggplot2::geom_path, steps = ggplot2::geom_step,
    points = ggplot2::geom_point, segments = ggplot2::geom_segment,
    rects = ggplot2::geom_rect, polygon = ggplot2::geom_polygon,
    level = ggplot2::geom_hline, upright = ggplot2::geom_vline
  )
  places <- Filter(Negate(is.null), mark[names(mark) %in% mark_positions])
  if (is.null(geom) || any(lengths(places) == 0)) {
    return(NULL)
  }
  data <- data.frame(lapply(places, as.double), facet = facet)
  for (name in names(places)) {
    logged <- grepl(substr(name, 1, 1), log)
    data[[name]][which(logged & data[[name]] <= 0)] <- NA
  }
  mapping <- do.call(gg_mapping, as.list(rlang::set_names(names(places))))
  do.call(geom, c(
    list(mapping = mapping, data = data, na.rm = TRUE), gg_style(mark)
  ))
}

# A mark's look in the terms of ggplot2, which measures in millimetres.
gg_style <- function(mark) {
  style <- list(
    colour = mark[["col"]], fill = mark[["fill"]], linetype = mark[["lty"]],
    shape = mark[["pch"]], size = 1.8 * mark[["cex"]],
    linewidth = 0.4 * mark[["lwd"]]
  )
  lapply(Filter(length, style), unname)
}

# ggplot2 makes a legend only for what is mapped, so two empty layers carry it.
gg_legend <- function(legend) {
  if (is.null(legend)) {
    return(NULL)
  }
  labels <- make.unique(legend$labels, " ")
  data <- data.frame(x = NA_real_, y = NA_real_, key = factor(labels, labels))
  mapping <- gg_mapping(x = "x", y = "y", colour = "key")
  look <- list(
    shape = legend$pch, linetype = replace(legend$lty, is.na(legend$lty), 0),
    linewidth = 0.4 * legend$lwd, size = ifelse(legend$pch %in% 15, 4, 1.8)
  )
  list(
    ggplot2::geom_point(mapping, data, na.rm = TRUE),
    ggplot2::geom_segment(
      gg_mapping(x = "x", y = "y", xend = "x", yend = "y", colour = "key"),
      data,
      na.rm = TRUE
    ),
    ggplot2::scale_colour_manual(
      legend[["title"]],
      values = legend$col, guide = ggplot2::guide_legend(override.aes = look)
    )
  )
}

gg_scale <- function(sheet, side) {
  ticks <- find_mark(sheet, "axis", side)
  options <- list(
    breaks = ticks[["at"]] %||% ggplot2::waiver(),
    labels = ticks[["labels"]] %||% ggplot2::waiver()
  )
  kind <- if (grepl(c("x", "y")[side], sheet$settings$log)) {
    "log10"
  } else if (diff(sheet$usr[2 * side - 1:0]) < 0) {
    "reverse"
  } else {
    "continuous"
  }
  name <- paste("scale", c("x", "y")[side], kind, sep = "_")
  do.call(getExportedValue("ggplot2", name), options)
}

gg_coordinates <- function(sheet) {
  settings <- sheet$settings
  if (!is.null(settings[["asp"]])) {
    return(ggplot2::coord_fixed(settings$asp, settings$xlim, settings$ylim))
  }
  limits <- function(side) {
    ends <- sheet$usr[2 * side - 1:0]
    if (grepl(c("x", "y")[side], settings$log)) 10^ends else ends
  }
  ggplot2::coord_cartesian(limits(1), limits(2), expand = FALSE)
}
