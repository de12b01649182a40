# The papers' numbers that the vignettes reproduce on real data.

stored_study <- function(name) {
  utils::read.csv(system.file("validation", name, package = "aftershock"))
}

test_that("Utsu and others' Table 1 is estimated again at M5.0", {
  x <- suppressMessages(select_sequence(japan_jma, "1993-07-12", end = 262))
  fit <- despite(fit_omori(x, 5, 0.03, 262, information = "expected"), "bound")
  expect_equal(nobs(fit), 14)
  expect_equal(round(coef(fit), c(2, 3, 3)), c(K = 1.59, c = 0, p = 1.283))
  expect_equal(
    round(standard_errors(fit), c(2, 3, 3)), c(K = 0.6, c = 0.035, p = 0.184)
  )
})

test_that("superposed p rises with the size of the sequences, as Utsu's does", {
  x <- subset(japan_jma, time < "1992-01-01")
  clusters <- cluster_summary(decluster(x), mc = 4.5)
  p <- vapply(c(1, 5, 20), function(least) {
    kept <- subset(clusters, n_aftershocks >= least)
    coef(fit_omori_superposed(kept, start = 0.01, end = 100))[["p"]]
  }, 0)
  expect_within(p, c(0.919, 1.020, 1.070), 0.05)
  expect_within(diff(p), c(0.101, 0.050), 0.01)
})

test_that("Utsu's figs. 133 and 135 follow from japan_jma", {
  shallow <- subset(japan_jma, time < "1969-01-01" & depth <= 60)
  x <- subset(decluster(shallow, "uhrhammer"), magnitude >= 6)
  groups <- list(x, subset(x, mainshock), subset(x, !mainshock))
  b <- vapply(groups, function(x) coef(fit_gr(x, 6, method = "aki"))[["b"]], 0)
  expect_within(b, c(0.97, 0.86, 1.24), 0.1)
  q <- coef(fit_zeta(as.vector(table(groups[[3]]$cluster))))
  expect_true(q > 1.67 && q < 2)
})

test_that("Utsu's survey gives his medians and his share of large changes", {
  survey <- stored_study("utsu-1972-b.csv")
  medians <- tapply(survey$b, survey$kind, median)
  expect_within(
    medians[c("ridge", "arc", "California", "Greece")],
    c(0.97, 0.96, 0.82, 0.82), 0.01
  )
  changed <- abs(survey$b - survey$published) > 0.201
  expect_within(mean(changed, na.rm = TRUE), 0.16, 0.015)
  duda <- compare_b_pairs(survey[survey$source == "Duda", ])
  expect_gt(min(duda$p_value), 0.02)
  expect_equal(convert_b(0.52, "intensity"), 1.04)
})

test_that("Lavenda and Cipollone's decay, sum and control are reproduced", {
  rates <- subset(ranalli_time_counts, sequence == "aleutian_1957")
  decay <- fit_omori_counts(rates, "least_squares")
  expect_equal(round(coef(decay)[["p"]], 3), 0.997)
  expect_equal(round(1 / dzeta(1, 1.5), 1), 2.6)
  control <- subset(ranalli_magnitude_counts, sequence == "san_francisco_1957")
  control <- rep(control$magnitude, control$count)
  expect_gt(branch_test(control, mc = 2, method = "ls", seed = 1)$p.value, 0.05)
})

test_that("the stored Calaveras clusters and Danville groups are Savage's", {
  linked <- stored_study("savage-clusters.csv")
  linked <- linked[!linked$depth, ]
  five_days <- linked[linked$hours == 120, ]
  counts <- unlist(five_days[c("events", "clusters", "clustered", "largest")])
  expect_relative(counts, c(672, 85, 240, 18), 0.06)
  expect_equal(round(linked$E[linked$hours == 30], 1), 3.5)
  expect_within(five_days$gap, 0.45, 0.04)
  danville <- stored_study("savage-danville.csv")
  expect_gt(cor(danville$his_all[1:8], danville$all[1:8]), 0.75)
  expect_true(with(danville, all(truncated < all & all < dropped)))
})

test_that("the stored refits are near Ranalli's", {
  today <- stored_study("ranalli-refit.csv")
  his <- ranalli_published[match(today$sequence, ranalli_published$sequence), ]
  expect_within(today$p, his$ml_beta, 0.07)
  expect_true(all(today$bins_outside / today$bins < 0.25))
  expect_equal(today$points_outside, c(0, 0, 0))
})

test_that("the two studies give their stored results", {
  skip_if_not(dir.exists(sample_path("papers", "catalogs")))
  withr::local_dir(withr::local_tempdir())
  withr::local_options(cli.progress_show_after = Inf)
  folder <- system.file("validation", package = "aftershock")
  dir.create("inst/validation", recursive = TRUE)
  file.copy(file.path(folder, "study.R"), "inst/validation")
  for (paper in c("savage", "ranalli")) {
    script <- file.path(folder, paste0("study-", paper, ".R"))
    with_decimal_point(utils::capture.output(source(script, local = new.env())))
  }
  made <- list.files("inst/validation", "csv$", full.names = TRUE)
  expect_length(made, 6)
  for (file in made) {
    expect_equal(read.csv(file), stored_study(basename(file)), tolerance = 1e-3)
  }
})
