test_that("packed files are unpacked, and known when cut off", {
  packed <- c(
    lapply(c(gzfile, bzfile, xzfile), packed_bytes, content = three_lines),
    list(zip_bytes(list("in/a.csv" = three_lines)))
  )
  for (bytes in packed) {
    expect_identical(read_content(bytes), three_events())
    for (lost in c(10, 30)) {
      expect_refusal(read_content(head(bytes, -lost)), "truncated")
    }
  }
  for (bytes in packed[1:3]) {
    expect_refusal(read_content(head(bytes, -3)), "truncated")
    bytes[60] <- xor(bytes[60], as.raw(1))
    expect_refusal(read_content(bytes), "truncated", "damaged")
  }
  joined <- c(packed_bytes(three_lines[1:2]), packed_bytes(three_lines[3:4]))
  expect_identical(read_content(joined), three_events())
  changed <- packed[[4]]
  changed[grepRaw("6.1", changed, fixed = TRUE)] <- charToRaw("7")
  expect_refusal(read_content(changed), "truncated", "damaged")
})

test_that("every catalogue in an archive is read", {
  members <- list(
    a.csv = three_lines[1:2], "../b.gz" = packed_bytes(three_lines[-2]),
    README = "Some words.", "__MACOSX/._a.csv" = as.raw(0:9)
  )
  expect_message(x <- read_content(zip_bytes(members)), "README")
  expect_identical(x, three_events())
  members$README <- NULL
  members$c.csv <- c("a,b", "1,2")
  expect_doubt(read_content(zip_bytes(members)), "archive", "c.csv")
  expect_refusal(read_content(zip_bytes(list(a = "x", b = "y"))), "format")
})

test_that("connections are read, and closed only if they were not open", {
  path <- local_file_of(three_lines)
  before <- nrow(showConnections(TRUE))
  expect_three_events(read_catalog(file(path)))
  expect_three_events(
    read_catalog(gzfile(local_file_of(packed_bytes(three_lines))))
  )
  expect_refusal(read_catalog(file(tempfile())), "file")
  expect_equal(nrow(showConnections(TRUE)), before)
  for (open in list(
    file(path, "r"), file(path, "rb"), textConnection(three_lines)
  )) {
    expect_three_events(read_catalog(open))
    expect_true(isOpen(open))
    close(open)
  }
})

test_that("URLs are read from a server on loopback", {
  skip_on_cran()
  skip_if_not_installed("httpuv")
  folder <- withr::local_tempdir()
  writeBin(packed_bytes(three_lines), file.path(folder, "query"))
  writeLines("<html><body>Try later</body></html>", file.path(folder, "busy"))
  withr::local_envvar(no_proxy = "127.0.0.1", NO_PROXY = "127.0.0.1")
  port <- httpuv::randomPort(host = "127.0.0.1")
  # Static files are served from a thread of their own, so R may wait for them.
  server <- httpuv::startServer("127.0.0.1", port, list(
    staticPaths = list("/" = httpuv::staticPath(folder, fallthrough = FALSE))
  ))
  withr::defer(server$stop())
  address <- function(name) sprintf("http://127.0.0.1:%d/%s", port, name)
  expect_identical(read_catalog(address("query?format=csv")), three_events())
  expect_refusal(read_catalog(address("busy")), "html")
  expect_refusal(read_catalog(address("absent")), "download", "404")
  withr::local_options(aftershock.max_bytes = 50)
  expect_refusal(read_catalog(address("query")), "limit")
})

test_that("limits on size and nesting hold", {
  nested <- Reduce(
    function(x, i) packed_bytes(x), 1:4, three_lines,
    accumulate = TRUE
  )
  expect_three_events(read_content(nested[[4]]))
  expect_refusal(read_content(nested[[5]]), "limit", "archives")
  expect_refusal(read_content(strrep("[", 1e5)), "limit", "nesting")
  wide <- paste0(three_lines, strrep(",1a", 2000))
  expect_refusal(read_content(wide), "limit", "columns")
  expect_refusal(
    read_content(zip_bytes(list(a = "x"), 2e9)), "limit", "unpacks"
  )
  bomb <- rep(packed_bytes(raw(1e6)), 100)
  expect_refusal(read_content(bomb), "limit", "64 MB")
  withr::local_options(aftershock.max_bytes = 1000)
  long <- rep(three_lines, 20)
  expect_refusal(read_content(long), "limit", "max_bytes")
  expect_refusal(read_content(packed_bytes(long)), "limit", "unpacks")
})
