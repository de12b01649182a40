for (place in names(test_places)) {
  x <- scattered_events(500, test_places[[place]][1], test_places[[place]][2])

  test_that(paste("windows equal the all-pairs version:", place), {
    for (method in c("gardner_knopoff", "gruenthal", "uhrhammer")) {
      for (foreshock in c(0, 0.3, 1)) {
        found <- decluster(x, method, foreshock = foreshock)
        owner <- all_pairs_windows(x, method, foreshock)
        expect_same_clusters(found$cluster, owner)
        expect_identical(found$mainshock, owner == seq_along(owner))
      }
    }
  })

  test_that(paste("links equal the all-pairs version:", place), {
    lag <- abs(pair_lags(x))
    expect_same_clusters(
      decluster(x, "single_link")$cluster,
      all_pairs_links(sqrt(pair_km(x)^2 + lag^2) <= 40)
    )
    tight <- decluster(x, "single_link", km = 3, km_per_day = 0.2, depth = TRUE)
    expect_same_clusters(
      tight$cluster,
      all_pairs_links(sqrt(pair_km(x, TRUE)^2 + (0.2 * lag)^2) <= 3)
    )
    error <- sqrt(x$horizontal_error^2 + x$depth_error^2)
    close <- pair_km(x, TRUE) <= outer(error, error, `+`) + 1
    expect_same_clusters(
      decluster(x, "savage")$cluster, all_pairs_links(close & lag <= 1 / 48)
    )
    expect_same_clusters(
      decluster(x, "savage", days = 0.5005, km = Inf)$cluster,
      all_pairs_links(lag <= 0.5005)
    )
  })

  test_that(paste("Reasenberg equals the all-pairs version:", place), {
    for (error in c(0, 0.7)) {
      for (m_effective in c(0.5, 2)) {
        found <- decluster(
          x, "reasenberg",
          m_effective = m_effective, error = error
        )
        expected <- all_pairs_reasenberg(x, m_effective, error)
        expect_same_clusters(found$cluster, expected)
      }
    }
  })
}

test_that("links and windows reach across the date line", {
  x <- data.frame(
    time = 0:2, magnitude = c(6, 4, 4), latitude = 0,
    longitude = c(179.99, -179.99, 180.02)
  )
  for (method in c("gardner_knopoff", "single_link", "reasenberg")) {
    expect_equal(decluster(x, method, mc = 4)$cluster, c(1, 1, 1))
  }
})

test_that("Reasenberg links a late event through the largest one's crack", {
  # The third event is 3 km from the small second one, but in the M7's 6.9 km.
  x <- data.frame(
    time = c(0, 0.9, 5), magnitude = c(7, 1, 1), longitude = 0,
    latitude = c(0, 0, 0.027)
  )
  found <- decluster(x, "reasenberg", m_effective = 4)
  expect_equal(found$cluster, c(1, 1, 1))
  # With Me = 1.5 the second event looks ahead for only the minimum of a day.
  found <- decluster(x, "reasenberg", m_effective = 1.5)
  expect_equal(found$cluster, c(1, 1, 2))
  expect_equal(found$window_end, c(1.9, 1.9, 0))
})

test_that("a gap of exactly Savage's 30 minutes is a link", {
  time <- .POSIXct(cumsum(c(1e9, 1e7, rep(1800, 50), 1801)), "UTC")
  found <- decluster(time, "savage", km = Inf)
  expect_equal(found$cluster, c(1, rep(2, 51), 3))
})

test_that("windows have their published sizes, and exist for any magnitude", {
  expect_within(unlist(window_size("gardner_knopoff", 5)), c(40, 143.7), 0.05)
  expect_within(unlist(window_size("gardner_knopoff", 7)), c(70.7, 918.1), 0.05)
  expect_true(all(unlist(window_size("gruenthal", c(-2, -0.04, 0))) > 0))
})

test_that("windows match SeismoStats and HMTK", {
  peers <- read.csv(sample_path("reference", "peer_values.csv"))
  sizes <- peers[grepl("_(km|seconds)$", peers$quantity), ]
  expect_equal(nrow(sizes), 12)
  ours <- mapply(function(quantity, setting) {
    size <- window_size(
      sub("_[a-z]+$", "", quantity), as.double(sub("M=", "", setting))
    )
    if (endsWith(quantity, "km")) size$km else size$days * 86400
  }, sizes$quantity, sizes$settings)
  expect_within(ours, as.double(sizes$expected), 1.5e-6)

  flags <- lapply(
    strsplit(peers$expected[startsWith(peers$file, "gk_")], " "), as.double
  )
  x <- read.csv(sample_path("reference", "gk_seismostats.csv"))
  expect_equal(decluster(x)$mainshock, flags[[1]] == 1)
  expect_equal(decluster(x, max_days = 100)$mainshock, flags[[2]] == 1)
  x <- read.csv(sample_path("reference", "gk_hmtk.csv"))
  x$time <- ISOdate(x$year, x$month, x$day)
  found <- decluster(x)
  main <- which(found$mainshock)[found$cluster]
  expect_equal(sign(seq_along(main) - main), flags[[3]])
})
