small_clusters <- function() {
  data.frame(
    time = c(0, 1, 3, 7, 2, 10, 10.5, 20, 21),
    magnitude = c(3, 5, 4, 3, 3.5, 3, 3, NA, 4),
    cluster = c("a", "a", "a", "a", "b", "c", "c", "d", "d")
  )
}

test_that("each measure equals its value on paper", {
  clusters <- cluster_summary(small_clusters(), mc = 3, b = 1)
  expect_equal(clusters$cluster, c("a", "b", "c", "d"))
  expect_equal(clusters$size, c(4, 1, 2, 2))
  expect_equal(clusters$time, c(1, 2, 10, 21))
  expect_equal(clusters$n_foreshocks, c(1, 0, 0, 1))
  expect_equal(clusters$n_aftershocks, c(2, 0, 1, 0))
  expect_equal(clusters$duration, c(7, 0, 0.5, 1))
  expect_equal(clusters$magnitude_gap, c(1, NA, 0, NA))
  expect_equal(clusters$lag, c(2, NA, 0.5, NA))
  expect_equal(clusters$position, c(1 / 3, NA, 0.5, NA))
  balance <- log10((10^4.5 + 10^7.5) / (10^6 + 10^4.5)) / 1.5
  expect_equal(clusters$energy_balance, c(balance, NA, 0, NA))
  expect_equal(attr(clusters, "aftershocks"), data.frame(
    sequence = c("a", "a", "c"), time = c(2, 6, 0.5), magnitude = c(4, 3, 3),
    end = c(20, 20, 11)
  ))

  report <- summary(clusters, share = 0.5)
  expect_equal(report$characteristic_time, 1)
  expect_equal(report$clustered_share, 8 / 9)
  expect_equal(report$symmetry$observed, c(first = 1, even = 1, second = 0))
  expect_equal(unname(report$magnitude_gap$statistic), 0.5)
  expect_equal(unname(report$magnitude_gap$null.value), 1 / log(10))
  report <- summary(cluster_summary(small_clusters(), mc = 4, b = 1))
  expect_equal(unname(report$magnitude_gap$statistic), 1)
})

test_that("aftershocks carry their window, and follow a subset", {
  found <- decluster(japan_jma, mc = 6)
  clusters <- cluster_summary(found)
  after <- attr(clusters, "aftershocks")
  expect_equal(nrow(after), sum(clusters$n_aftershocks))
  days <- window_size("gardner_knopoff", clusters$magnitude)$days
  left <- as.double(max(found$time) - clusters$time, units = "days")
  expect_equal(after$end, pmin(days, left)[after$sequence])

  large <- subset(clusters, size >= 10)
  expect_setequal(attr(large, "aftershocks")$sequence, large$cluster)
  expect_equal(summary(large)$n_events, sum(large$size))
  expect_identical(class(clusters[c("cluster", "size")]), "data.frame")
  expect_equal(coef(fit_zeta(clusters)), coef(fit_zeta(clusters$size)))
  expect_equal(coef(fit_zeta(found)), coef(fit_zeta(clusters)))
})

test_that("independent magnitudes give the predicted gap and symmetry", {
  model <- trigger_model(
    1,
    c = 0.01, law = "exponential", E = 2.6, mc = 1, b = 0.9, bin = 0.1
  )
  clusters <- cluster_summary(simulate(model, seed = 1, end = 2e4), mc = 1)
  expect_mean(na.omit(clusters$magnitude_gap), 1 / (0.9 * log(10)))
  expect_mean(na.omit(clusters$position), 0.5)
  report <- summary(clusters)
  expect_gt(report$magnitude_gap$p.value, 0.01)
  expect_gt(report$symmetry$p.value, 0.01)
  gap <- cluster_plot_data(clusters)$gap
  expect_within(gap$observed, gap$expected, 0.025)
})

test_that("the summary prints and plots whatever the clusters allow", {
  clusters <- cluster_summary(decluster(japan_jma, "single_link"), mc = 4.5)
  expect_snapshot(summary(clusters))
  expect_equal(sum(names(drawn(plot(clusters))) == "C_plot_new"), 4)

  alone <- cluster_summary(data.frame(time = 1:3, cluster = 1:3))
  expect_output(print(summary(alone)), "No cluster has two")
  expect_equal(drawn_series(plot(alone))[[2]], list(x = 1, y = 3))
  expect_refusal(plot(alone, "gap"), "too_few_events")
  twins <- cluster_summary(data.frame(time = 1:2, magnitude = 3, cluster = 1))
  expect_null(summary(twins)$magnitude_gap)
  unmarked <- cluster_summary(data.frame(time = 1:3, cluster = c(1, 1, 2)))
  expect_output(print(summary(unmarked)), "Characteristic time: 24 hours")
})

test_that("bad input is refused", {
  expect_refusal(cluster_summary(japan_jma), "column", "decluster")
  x <- small_clusters()
  expect_refusal(cluster_summary(x[0, ]), "no_events")
  expect_refusal(cluster_summary(x, b = -1), "argument")
  expect_refusal(cluster_summary(cbind(x, sim = 1:9)), "argument", "split")
  expect_refusal(cluster_summary(cbind(x, mainshock = 1)), "argument")
  x$cluster[2] <- NA
  expect_refusal(cluster_summary(x), "column")
})
