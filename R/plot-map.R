# Opens maps in longitude and latitude, and draws their coastlines.

# The coastlines near a box, as `x` and `y` with NA between lines. They have the
# longitudes of `xlim`, which may run past 180. NULL without the package maps.
coast_lines <- function(xlim, ylim) {
  if (!requireNamespace("maps", quietly = TRUE)) {
    return(NULL)
  }
  world <- world_coast()
  xlim <- range(xlim)
  turns <- ceiling((xlim[1] - 191) / 360):floor((xlim[2] + 181) / 360)
  x <- as.vector(outer(world$x, 360 * turns, `+`))
  y <- rep(world$y, length(turns))
  # A segment may cross the box although both of its ends lie outside.
  reaches <- function(value, limits) {
    following <- c(value[-1], NA)
    pmax(value, following) >= min(limits) &
      pmin(value, following) <= max(limits)
  }
  starts <- which(reaches(x, xlim) & reaches(y, ylim))
  last <- starts[!(starts + 1) %in% starts]
  # A break follows the end of each run of segments.
  rows <- sort(c(starts, last + 1, last + 1.5))
  rows[rows %% 1 != 0] <- NA
  list(x = x[rows], y = y[rows])
}

# The outlines of all countries, without the borders that they share. Reading
# them takes a moment, so it is done once.
world_coast <- local({
  coast <- NULL
  function() {
    if (is.null(coast)) {
      world <- maps::map("world", interior = FALSE, plot = FALSE)
      coast <<- list(x = c(world$x, NA), y = c(world$y, NA))
    }
    coast
  }
})

# Adds coastlines to the current map, if the package maps is installed.
draw_coast <- function() {
  box <- graphics::par("usr")
  coast <- coast_lines(box[1:2], box[3:4])
  if (length(coast$x) > 0) {
    draw_lines(coast$x, coast$y, col = plot_colours[["guide"]])
  }
}

# Whether a map of the given `ylim` gets coastlines. They are accurate to a few
# kilometres, so by default a map less than a degree high goes without.
wants_coast <- function(coast, ylim) {
  if (is.null(coast)) {
    return(abs(diff(ylim)) >= 1)
  }
  if (check_flag(coast)) {
    check_installed("maps", "a map with coastlines")
  }
  coast
}

# Opens a map on which a kilometre is as long to the east as to the north.
open_map <- function(defaults, ...) {
  open_plot(c(defaults, list(
    xaxt = "n", yaxp = if (diff(defaults$xlim) > 180) c(-90, 90, 4),
    asp = 1 / max(cospi(mean(defaults$ylim) / 180), 0.05),
    xlab = "Longitude (degrees east)", ylab = "Latitude (degrees north)",
    from_dates = ignore_dates
  )), ...)
  if (is_own_axis(...)) {
    at <- graphics::axTicks(1)
    draw_axis(1, at, format_number(wrap_degrees(at), 7))
  }
}
