# Reads the measures of each event (magnitude, coordinates and depth) from
# whichever columns contain them.

# The numeric standard `columns`, the positions `used`, named by what they
# became, and any `problems`.
read_measures <- function(x, found, roles = measured_columns) {
  at <- found$at[intersect(roles, names(found$at))]
  result <- list(columns = list(), used = at)
  for (role in names(at)) {
    cells <- x[at[[role]]]
    numbers <- read_numbers(cells[[1]], role, has_decimal_points(x[at]))
    value <- numbers$value
    if (role == "depth") {
      value <- in_kilometres(value, found$unit[at[[role]]])
    } else if (role != "magnitude") {
      angle <- join_angle(x, found$at, role, value)
      value <- in_degrees(angle$value, role, found$unit[at[[role]]])
      result$used <- c(result$used, named_alike(angle$used, role))
      cells <- c(cells, x[angle$used])
      numbers$bad <- c(numbers$bad, angle$bad)
    }
    limit <- switch(role,
      longitude = 360,
      latitude = 90,
      Inf
    )
    result$columns[[role]] <- value
    beyond <- if (largest_size(value) > limit) which(abs(value) > limit)
    result$problems <- rbind(
      result$problems, cell_problems(cells, numbers$bad, role),
      cell_problems(cells, beyond, role, paste0(
        "is beyond ", limit, " degrees",
        if (role == "latitude" && length(beyond) > length(value) / 2) {
          "; longitude and latitude may be swapped"
        }
      ))
    )
  }
  if (length(found$scales) > 0) {
    chosen <- read_scales(x, found$scales)
    if ("magnitude_type" %in% names(found$at)) {
      chosen$columns$magnitude_type <- NULL
    }
    result$columns <- c(result$columns, chosen$columns)
    result$used <- c(result$used, named_alike(chosen$used, "magnitude"))
    result$problems <- rbind(result$problems, chosen$problems)
  }
  result
}

# One magnitude for each row, from columns such as ML and Mw. Where there are
# several such columns, they are all kept, and a 0 in one of them means that it
# was not measured.
read_scales <- function(x, scales) {
  numbers <- lapply(x[scales], read_numbers, "magnitude")
  problems <- do.call(rbind, unname(Map(function(column, read) {
    cell_problems(x[column], read$bad, "magnitude")
  }, scales, numbers)))
  value <- unlist(lapply(numbers, `[[`, "value"), use.names = FALSE)
  n <- length(numbers[[1]]$value)
  type <- rep(names(scales), each = n)
  best <- seq_len(n)
  if (length(scales) > 1) {
    event <- rep(seq_len(n), length(scales))
    absent <- 2 * is.na(value) + (value %in% 0 | is_placeholder(value))
    best <- choose_magnitudes(event, type, n, absent)
    inform_magnitude_choice(sum(tabulate(event[absent == 0], n) > 1))
  }
  list(
    columns = list(
      magnitude = value[best],
      magnitude_type = replace(type[best], is.na(value[best]), NA)
    ),
    used = if (length(scales) == 1) unname(scales), problems = problems
  )
}

# For each of `n` events, the position of its best magnitude, or NA. Lower
# `priority` comes first. Body-wave and local scales saturate soonest.
choose_magnitudes <- function(event, type, n, priority) {
  type <- tolower(type)
  best <- order(
    event, priority, !is_moment_scale(type), !grepl("^m_?w", type),
    !type %in% "ms", !grepl("^ms", type)
  )
  first_of_each(best, event, n)
}

# Mwp and Mw(mB) are left out, because they are only quick estimates of the
# moment magnitude.
is_moment_scale <- function(type) {
  grepl("^m_?w[wcbr]?$", tolower(type))
}

inform_magnitude_choice <- function(n) {
  if (n > 0) {
    inform_aftershock(
      "For {format_count(n, 'event')} with several magnitudes and none
       preferred, took a moment magnitude, else Ms, else the first listed."
    )
  }
}
