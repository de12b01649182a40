# An FDSN event service on loopback, in a process of its own. The first part of
# the path names the agency to imitate, or a fault.

service_events <- function(n) {
  withr::local_seed(1)
  new_catalog(list(
    # Whole seconds put events on the very ends of the windows.
    time = .POSIXct(
      1.5e9 + sort(round(runif(n, 0, 10 * n))) + c(0, 0.25), "UTC"
    ),
    magnitude = round(2 + rexp(n, 2.3), 2),
    longitude = wrap_degrees(round(runif(n, 175, 185), 3)),
    latitude = round(runif(n, -25, -15), 3), depth = round(runif(n, 0, 50)),
    id = sprintf("ev%06d", seq_len(n))
  ))
}

# The rows that a query selects. GeoNet leaves out the bounds themselves.
served_rows <- function(events, query, strict) {
  rows <- is.null(query$eventid) | events$id %in% query$eventid
  for (name in c("time", "magnitude", "longitude", "latitude", "depth")) {
    fields <- paste0(
      if (name == "time") c("start", "end") else c("min", "max"), name
    )
    read <- if (name == "time") {
      function(x) as.double(as.POSIXct(x, "UTC", "%Y-%m-%dT%H:%M:%S"))
    } else {
      as.double
    }
    value <- as.double(events[[name]])
    low <- read(c(query[[fields[1]]], NA)[1])
    high <- read(c(query[[fields[2]]], NA)[1])
    outside <- value < low | value > high | (strict & value %in% c(low, high))
    rows <- rows & !outside %in% TRUE
  }
  which(rows)
}

# A status and its reason, or NULL.
service_refusal <- function(agency, query, n, limit, count) {
  faults <- list(
    list(400, "Unknown parameter", any(c("limit", "offset") %in% names(query))),
    list(400, "minradius is required", !is.null(query$maxradius)),
    list(400, "Unknown format", agency == "isc" && !is.null(query$format)),
    list(410, "This service has been retired", agency == "iris"),
    list(429, "Slow down", agency == "flaky" && count %% 5 == 2),
    list(503, "Under maintenance", agency == "down" ||
      (agency == "flaky" && count %% 7 == 3) ||
        (agency == "tired" && count == 5)),
    list(
      504, "Gateway timeout",
      agency == "stuck" || (agency == "isc" && n > limit)
    ),
    list(
      413, "Too much data", agency %in% c("geonet", "eth", "tired") && n > limit
    ),
    list(
      400, paste(n, "matching events exceeds search limit of", limit),
      agency %in% c("usgs", "flaky") && n > limit
    )
  )
  Find(function(fault) fault[[3]], faults)
}

service_body <- function(events, agency, format) {
  if (agency == "geonet" && format == "text") {
    events$magnitude <- round(events$magnitude, 1)
  }
  file <- tempfile()
  on.exit(unlink(file))
  write_catalog(events, file, switch(format,
    csv = "csv",
    text = "fdsn",
    "quakeml"
  ))
  text <- readChar(file, file.size(file))
  if (agency == "scedc") sub("Longitude", "Longtitude", text) else text
}

run_service <- function(port, n, limit) {
  events <- service_events(n)
  counts <- list()
  answer <- function(request) {
    agency <- strsplit(request$PATH_INFO, "/")[[1]][2]
    counts[[agency]] <<- count <- (counts[[agency]] %||% 0) + 1
    pairs <- strsplit(
      strsplit(sub("^[?]", "", request$QUERY_STRING), "&")[[1]], "="
    )
    query <- lapply(stats::setNames(pairs, sapply(pairs, `[`, 1)), `[`, 2)
    rows <- served_rows(events, query, agency == "geonet")
    refusal <- service_refusal(agency, query, length(rows), limit, count)
    reply <- list(status = 200L, headers = list(`Retry-After` = "0"))
    if (!is.null(refusal)) {
      reply$status <- as.integer(refusal[[1]])
      return(
        c(reply, body = sprintf("Error %d: %s\n", reply$status, refusal[[2]]))
      )
    }
    if (length(rows) == 0) {
      return(replace(reply, "status", 204L))
    }
    # The other agencies stop at the limit without a word.
    rows <- utils::head(rows, limit)
    reply$body <- service_body(events[rows, ], agency, query$format %||% "xml")
    if (agency == "flaky" && count %in% c(6, 11, 13)) {
      # Half the lines are sent, and then the server goes down. httpuv would
      # pack them, and state their own length.
      reply$headers$`Content-Encoding` <- "identity"
      reply$headers$`Content-Length` <- as.character(nchar(reply$body))
      half <- substr(reply$body, 1, nchar(reply$body) / 2)
      reply$body <- sub("[^\n]*$", "", half, perl = TRUE)
      restart <<- TRUE
    }
    reply
  }
  repeat {
    restart <- FALSE
    server <- httpuv::startServer("127.0.0.1", port, list(call = answer))
    cat("ready\n")
    while (!restart) httpuv::service(50)
    httpuv::service(200)
    server$stop()
    Sys.sleep(0.05)
  }
}

# Starts the service, points every agency's name at it, and gives its address.
local_service <- function(n, limit, envir = parent.frame()) {
  skip_on_cran()
  for (package in c("callr", "curl", "httpuv", "xml2")) {
    skip_if_not_installed(package)
  }
  port <- httpuv::randomPort(host = "127.0.0.1")
  process <- callr::r_bg(function(file, ...) {
    helpers <- new.env(parent = asNamespace("aftershock"))
    sys.source(file, helpers)
    helpers$run_service(...)
  }, list(normalizePath(test_path("helper-service.R")), port, n, limit))
  withr::defer(process$kill(), envir)
  while (length(process$read_output_lines()) == 0) {
    if (!process$is_alive()) stop(process$read_all_error())
    process$poll_io(1000)
  }
  address <- sprintf("http://127.0.0.1:%d/", port)
  agencies <- row.names(fdsn_services)
  withr::local_envvar(
    no_proxy = "127.0.0.1", NO_PROXY = "127.0.0.1", .local_envir = envir
  )
  withr::local_options(
    aftershock.services = stats::setNames(paste0(address, agencies), agencies),
    .local_envir = envir
  )
  address
}
