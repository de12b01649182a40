# Runs `code` from `seed` and puts the generator back, as simulate() methods do.
with_seed <- function(seed, code) {
  if (is.null(seed)) {
    return(code)
  }
  seed <- check_count(seed, -.Machine$integer.max)
  global <- globalenv()
  saved <- global[[".Random.seed"]]
  on.exit(if (is.null(saved)) {
    rm(".Random.seed", envir = global)
  } else {
    global[[".Random.seed"]] <- saved
  })
  set.seed(seed)
  code
}
