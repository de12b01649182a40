# Everything that hands tasks to workers.
parallel_results <- function() {
  omori <- miyagi_omori()
  etas <- fit_etas(aftershock::japan_jma, 6.2)
  list(
    bootstrap(omori, 11, seed = 1)$estimates,
    forecast(etas, nsim = 100, seed = 1),
    find_quiescence(omori, nsim = 11, seed = 1)$p.value,
    p_values(residual_tests(omori, nsim = 11, seed = 1)),
    vary_mc(omori, 2:3),
    fit_many(aftershock::ranalli_time_counts, fit_omori_counts, by = "sequence")
  )
}

test_that("tasks have their own streams, and leave the generator in order", {
  withr::local_seed(1)
  draw <- function(n, ...) {
    unlist(map_tasks(seq_len(n), function(i) runif(i)[1], "", TRUE, ...))
  }
  before <- .Random.seed
  expect_equal(draw(5, seed = 2)[1:3], draw(3, seed = 2))
  expect_identical(.Random.seed, before)
  expect_equal(anyDuplicated(c(draw(5), draw(5))), 0)
  expect_equal(RNGkind()[1], "Mersenne-Twister")
})

test_that("long runs show progress", {
  withr::local_options(cli.progress_show_after = 0, cli.progress_clear = FALSE)
  shown <- capture_messages(
    map_tasks(1:3, function(i) Sys.sleep(0.1), "Refitting")
  )
  expect_match(shown, "Refitting", all = FALSE)
})

test_that("a seed gives one result under any plan", {
  skip_on_cran()
  here <- parallel_results()
  local_plan("multisession", workers = 2)
  ids <- unlist(map_tasks(1:10, function(i) Sys.getpid(), ""))
  expect_length(setdiff(ids, Sys.getpid()), 2)
  expect_identical(parallel_results(), here)
  local_plan("cluster", workers = 1)
  expect_identical(parallel_results(), here)
  skip_if_not(future::supportsMulticore())
  local_plan("multicore", workers = 2)
  expect_identical(parallel_results(), here)
})

test_that("an error on a worker keeps its class", {
  local_plan("multisession", workers = 2)
  expect_refusal(map_tasks(1:4, function(i) check_count(i, 3), ""), "argument")
})

test_that("a worker that dies is a clear error, never a partial result", {
  die <- function(x) {
    if (identical(x, "die")) tools::pskill(Sys.getpid(), tools::SIGKILL)
    aftershock::fit_omori(x, mc = 2.5)
  }
  sets <- list(miyagi2003, "die", miyagi2003, miyagi2003)
  skip_on_os("windows")
  for (strategy in c("multicore", "multisession")) {
    skip_if_not(requireNamespace("future") && future::supportsMulticore())
    local_plan(strategy, workers = 2)
    expect_refusal(suppressWarnings(fit_many(sets, die)), "worker", "no result")
  }
})
