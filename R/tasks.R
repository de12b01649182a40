# Runs independent tasks, such as bootstrap replicates, map nodes or sequences.
# They run on the workers of future::plan(), or in this process if the package
# future is not in use.

# lapply() with a progress bar. With `random`, each task draws from a stream of
# its own, so that results depend on the seed and not on where tasks run. `fun`
# must not assign outside itself.
map_tasks <- function(x, fun, label, random = FALSE, seed = NULL) {
  force(fun)
  streams <- if (random) with_seed(seed, random_streams(length(x)))
  bar <- cli::cli_progress_bar(label, total = length(x))
  advance <- function(n) cli::cli_progress_update(n, id = bar)
  results <- keeping_generator(if (length(x) > 1 && has_workers()) {
    run_on_workers(x, fun, streams, advance)
  } else {
    run_tasks(x, fun, streams, advance)
  })
  stats::setNames(results, names(x))
}

run_tasks <- function(x, fun, streams, advance = identity) {
  lapply(seq_along(x), function(i) {
    if (!is.null(streams)) set_generator(streams[[i]])
    result <- fun(x[[i]])
    advance(1)
    result
  })
}

# A user who has set a plan has already loaded the package future, so it never
# has to be loaded here.
has_workers <- function() {
  isNamespaceLoaded("future") && !inherits(future::plan(), "sequential")
}

# Giving each worker several chunks evens out differences in speed, and lets the
# progress bar move.
run_on_workers <- function(x, fun, streams, advance) {
  n_chunks <- min(length(x), 5 * min(future::nbrOfWorkers(), 100))
  chunks <- parallel::splitIndices(length(x), n_chunks)
  futures <- list()
  reported <- rep(FALSE, n_chunks)
  report <- function(k) {
    if (!reported[k]) advance(length(chunks[[k]]))
    reported[k] <<- TRUE
  }
  tryCatch(
    {
      for (k in seq_len(n_chunks)) {
        futures[[k]] <- launch_chunk(x[chunks[[k]]], fun, streams[chunks[[k]]])
        for (j in which(!reported[seq_len(k)])) {
          if (future::resolved(futures[[j]], timeout = 0.001)) report(j)
        }
      }
      do.call(c, lapply(seq_len(n_chunks), function(k) {
        on.exit(report(k))
        future::value(futures[[k]])
      }))
    },
    FutureError = stop_lost_worker
  )
}

launch_chunk <- function(x, fun, streams) {
  job <- list(
    x = x, fun = fun, streams = streams,
    options = options("aftershock.engine", "OutDec")
  )
  future::future(
    quote(run(job)),
    substitute = FALSE, globals = list(run = run_chunk, job = job),
    packages = "aftershock", seed = NULL
  )
}

# Workers already share the cores, so each takes one thread.
run_chunk <- function(job) {
  saved <- options(c(job$options, aftershock.threads = 1))
  on.exit(options(saved))
  keeping_generator(run_tasks(job$x, job$fun, job$streams))
}

stop_lost_worker <- function(error) {
  stop_aftershock("worker", c(
    "A worker failed before it finished, so there is no result.",
    i = "It may have run out of memory. Set {.fn future::plan} again and retry."
  ), parent = error)
}
