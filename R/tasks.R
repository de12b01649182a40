# Independent pieces of work: replicates, grid nodes, sequences.

# lapply() with a progress bar. With `random`, each task draws from a stream of
# its own, so that results depend on the seed and not on where tasks run. `fun`
# must not assign outside itself.
map_tasks <- function(x, fun, label, random = FALSE, seed = NULL) {
  streams <- if (random) with_seed(seed, random_streams(length(x)))
  bar <- cli::cli_progress_bar(label, total = length(x))
  results <- keeping_generator(lapply(seq_along(x), function(i) {
    if (random) set_generator(streams[[i]])
    result <- fun(x[[i]])
    cli::cli_progress_update(id = bar)
    result
  }))
  stats::setNames(results, names(x))
}
