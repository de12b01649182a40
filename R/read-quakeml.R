# Reads QuakeML 1.0 to 1.2. Elements are found by their local names, since
# agencies differ on namespaces.

read_quakeml <- function(source) {
  root <- parse_xml_source(source)
  events <- xml_select(root, c("eventParameters", "event"))
  origin <- preferred_origins(root, events)
  magnitude <- preferred_magnitudes(root, events, origin$id)
  id <- xml2::xml_attr(events, "publicID")
  depth <- .Call(C_parse_numbers, origin$depth)
  warn_if_kilometres(depth, .Call(C_parse_numbers, magnitude$value))
  field <- function(...) xml_field(root, "event", events, c(...))
  type <- chartr("_", " ", field("type"))
  columns <- list(
    time = origin$time, magnitude = magnitude$value,
    longitude = origin$longitude, latitude = origin$latitude,
    "depth (m)" = origin$depth, magnitude_type = magnitude$type,
    event_type = replace(type, type %in% "null", NA), id = plain_ids(id),
    place = quakeml_places(root, events)
  )
  kept <- which(origin$listed %in% TRUE)
  if (length(kept) < length(events)) {
    inform_aftershock(
      "Left out {format_count(length(events) - length(kept), 'event')} without
      an origin, such as {.val {id[is.na(origin$listed)][1]}}."
    )
  }
  new_table(
    take_rows(columns, kept), "quakeml", function(rows) kept[rows],
    function(rows) sprintf("<event publicID=\"%s\">", id[kept[rows]]),
    unit = "event", n_listed = length(events)
  )
}

# Other kinds of description are felt reports, local times and the like.
quakeml_places <- function(root, events) {
  described <- event_children(
    root, events, "description", "none", list(text = "text", type = "type")
  )
  rank <- match(tolower(described$values$type), c(
    "region name", "earthquake name", "flinn-engdahl region", NA, "",
    "nearest cities"
  ))
  best <- order(described$event, rank, na.last = NA)
  described$values$text[first_of_each(best, described$event, length(events))]
}

parse_xml_source <- function(source) {
  # XML entities can be declared only in a document type declaration, and
  # QuakeML never needs one.
  if (length(grepRaw("<!DOCTYPE", source$bytes, fixed = TRUE)) > 0) {
    stop_aftershock("entity", c(
      "{source$name} has a document type declaration, which is not read: its
       entities could fetch other files or fill the memory.",
      i = "QuakeML needs none. Remove the {.code <!DOCTYPE>} and its entities."
    ))
  }
  check_installed("xml2", "reading QuakeML")
  # The bytes are UTF-8 by now, whatever their declaration says.
  text <- sub("^\\s*(<[?]xml[^>]*>)?", "", rawToChar(source$bytes),
    perl = TRUE, useBytes = TRUE
  )
  document <- tryCatch(
    suppressWarnings(
      xml2::read_xml(charToRaw(text), "UTF-8", options = c("NONET", "NOBLANKS"))
    ),
    error = function(error) stop_bad_xml(source, conditionMessage(error))
  )
  if (!any(xml2::xml_name(xml2::xml_children(document)) == "eventParameters") &&
    xml2::xml_name(document) != "quakeml") {
    stop_not_format(source, "quakeml")
  }
  document
}

stop_bad_xml <- function(source, reason) {
  if (grepl("Excessive depth", reason, fixed = TRUE, useBytes = TRUE)) {
    check_limit(Inf, "markup_depth", source$name)
  }
  if (!grepl("^\\s*<", source$head[1])) {
    stop_not_format(source, "quakeml")
  }
  end <- last_bytes(source$bytes, 1000)
  if (length(grepRaw("</([[:alnum:]]+:)?quakeml", end)) == 0) {
    stop_cut_off(source$name, "Its XML ends before </quakeml>.")
  }
  stop_aftershock(
    "syntax", c("{source$name} is not valid XML.", x = "{shorten(reason, 200)}")
  )
}

xml_steps <- function(names, suffix = "") {
  paste0("*[local-name()='", names, "']", suffix, collapse = "/")
}

xml_select <- function(root, names) {
  xml2::xml_find_all(root, paste0("/*/", xml_steps(names)), ns = character())
}

# The text at `path` below each of `nodes`, which are all those at `parents`
# below eventParameters. One query serves when every node has it, or none.
xml_field <- function(root, parents, nodes, path) {
  steps <- xml_steps(path, "[1]")
  found <- xml2::xml_find_all(root, paste0(
    "/*/", xml_steps(c("eventParameters", parents)), "/", steps
  ), ns = character())
  if (length(found) == 0) {
    return(rep(NA_character_, length(nodes)))
  }
  if (length(found) < length(nodes)) {
    found <- xml2::xml_find_first(nodes, steps, ns = character())
  }
  trimws(xml2::xml_text(found))
}

# All origins or magnitudes: the `fields` of each, its `event`, and whether it
# is the one that the event prefers. The real-time flavour of QuakeML lists them
# beside the events, which then only refer to them.
event_children <- function(root, events, name, preference, fields) {
  parents <- c("event", name)
  nodes <- xml_select(root, c("eventParameters", parents))
  wanted <- xml_field(root, "event", events, preference)
  if (length(nodes) > 0) {
    counts <- xml2::xml_find_num(
      events, paste0("count(", xml_steps(name), ")"),
      ns = character()
    )
    event <- rep(seq_along(events), counts)
    id <- trimws(xml2::xml_attr(nodes, "publicID"))
  } else {
    parents <- name
    nodes <- xml_select(root, c("eventParameters", name))
    id <- trimws(xml2::xml_attr(nodes, "publicID"))
    event <- match(id, wanted, incomparables = NA)
  }
  values <- lapply(
    fields, xml_field,
    root = root, parents = parents, nodes = nodes
  )
  list(
    values = c(values, list(id = id, listed = rep(TRUE, length(id)))),
    event = event, preferred = (id == wanted[event]) %in% TRUE,
    rejected = values[["status"]] %in% "rejected"
  )
}

# How many events have several children, and prefer none.
count_undecided <- function(children, best, n) {
  sum(tabulate(children$event, n) > 1 & !children$preferred[best], na.rm = TRUE)
}

preferred_origins <- function(root, events) {
  fields <- c("time", "longitude", "latitude", "depth")
  origins <- event_children(
    root, events, "origin", "preferredOriginID",
    c(
      lapply(stats::setNames(nm = fields), c, "value"),
      status = "evaluationStatus"
    )
  )
  best <- order(origins$event, !origins$preferred, origins$rejected)
  best <- first_of_each(best, origins$event, length(events))
  n <- count_undecided(origins, best, length(events))
  if (n > 0) {
    inform_aftershock(
      "For {format_count(n, 'event')} with several origins and none preferred,
       took the first listed."
    )
  }
  take_rows(origins$values, best)
}

preferred_magnitudes <- function(root, events, origin_id) {
  magnitudes <- event_children(
    root, events, "magnitude", "preferredMagnitudeID", list(
      value = c("mag", "value"), type = "type", origin = "originID",
      status = "evaluationStatus"
    )
  )
  magnitudes$event[magnitudes$rejected] <- NA
  of_origin <- magnitudes$values$origin == origin_id[magnitudes$event]
  priority <- 4 * is_missing_text(magnitudes$values$value) +
    2 * (!magnitudes$preferred) + !of_origin %in% TRUE
  best <- choose_magnitudes(
    magnitudes$event, magnitudes$values$type, length(events), priority
  )
  inform_magnitude_choice(count_undecided(magnitudes, best, length(events)))
  take_rows(magnitudes$values, best)
}

# Some early services wrote km, against the specification.
warn_if_kilometres <- function(depth, magnitude) {
  large <- depth[which(magnitude >= 4 & depth > 0)]
  if (length(large) > 0 && all(depth <= deepest_km, na.rm = TRUE)) {
    warn_aftershock(
      "depth", "QuakeML depths are metres, but none here exceeds {deepest_km}.
      If the file meant km, multiply {.field depth} by 1000."
    )
  }
}
