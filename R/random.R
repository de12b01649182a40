# Seeds, saves and restores the state of R's random number generator.

# Runs `code` from `seed` and puts the generator back, as simulate() methods do.
with_seed <- function(seed, code) {
  if (is.null(seed)) {
    return(code)
  }
  seed <- check_count(seed, -.Machine$integer.max)
  keeping_generator({
    set.seed(seed)
    code
  })
}

# with_seed() for the result of a simulate() method, which gains the attribute
# `seed` that ?simulate describes.
with_recorded_seed <- function(seed, code) {
  if (is.null(seed) && is.null(globalenv()[[".Random.seed"]])) {
    set.seed(NULL)
  }
  state <- globalenv()[[".Random.seed"]]
  result <- with_seed(seed, code)
  attr(result, "seed") <- if (is.null(seed)) {
    state
  } else {
    structure(seed, kind = as.list(RNGkind()))
  }
  result
}

keeping_generator <- function(code) {
  saved <- globalenv()[[".Random.seed"]]
  kind <- RNGkind()
  on.exit({
    # Without a stored state, R would keep the kind that was used last.
    if (is.null(saved)) suppressWarnings(RNGkind(kind[1], kind[2], kind[3]))
    set_generator(saved)
  })
  code
}

set_generator <- function(state) {
  global <- globalenv()
  if (is.null(state)) {
    rm(".Random.seed", envir = global)
  } else {
    global[[".Random.seed"]] <- state
  }
}

# `n` independent L'Ecuyer streams, which take only one draw from the user's
# generator.
random_streams <- function(n) {
  seed <- sample.int(.Machine$integer.max, 1)
  stream <- keeping_generator({
    set.seed(seed, "L'Ecuyer-CMRG", "Inversion", "Rejection")
    globalenv()[[".Random.seed"]]
  })
  lapply(seq_len(n), function(i) stream <<- parallel::nextRNGStream(stream))
}
