# Maps in longitude and latitude.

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

# The outlines of all countries, less the borders that they share. Reading them
# takes a moment, so it is done once.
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
    graphics::lines(coast$x, coast$y, col = plot_colours[["guide"]])
  }
}
