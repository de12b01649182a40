test_that("every simulate() method records what repeats its draws", {
  skip_on_cran()
  fits <- example_fits()
  objects <- c(fits, list(
    sample_posterior(fits$omori, nsim = 800, seed = 1),
    mainshock_model(6, 7, u = 1, b = 0.85, n = 5)
  ))
  models <- list(omori_model(10, 0.1, 1.1), trigger_model(1, 2, 10, 0.05, 1.5))
  draws <- c(
    lapply(objects, function(x) function(...) simulate(x, ...)),
    lapply(models, function(x) function(...) simulate(x, ..., end = 10))
  )
  withr::local_seed(1)
  for (draw in draws) {
    expect_identical(
      attr(draw(seed = 7), "seed"), structure(7, kind = as.list(RNGkind()))
    )
    first <- draw()
    set_generator(attr(first, "seed"))
    expect_identical(draw(), first)
  }
  # A new session has no state until something is drawn.
  set_generator(NULL)
  first <- draw()
  set_generator(attr(first, "seed"))
  expect_identical(draw(), first)
})

test_that("R code that runs amid C's draws does not set the generator back", {
  n <- 10000
  rule <- list(weight = rep(1, n), triggered = rep(1, n), c = 1, p = 1.1)
  parents <- function(report) {
    with_seed(1, .Call(C_draw_parents, as.double(seq_len(n)), rule, report))
  }
  # Even drawing no number loads the state that R holds.
  expect_identical(parents(function(done) sample(2, 0)), parents(identity))
})
