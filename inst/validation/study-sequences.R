# The p of analyse_sequence() on real sequences. Its rules were shaped on those
# of 300 events or more, and not on the smaller ones.
source("inst/validation/study.R")

real <- real_sequences()
size <- mapply(
  function(x, time) sum(x$time > time), real$catalogs, as.list(real$index$time)
)

rows <- do.call(rbind, parallel::mclapply(which(size >= 100), function(i) {
  x <- real$catalogs[[i]]
  main <- real$index$time[i]
  analysis <- quietly(analyse_sequence(x, mainshock = main, seed = 1))
  fit <- quietly(fit_omori(x, mainshock = main))
  data.frame(
    events = if (size[i] >= 300) "300 or more" else "100 to 299",
    sequence = names(size)[i],
    analysis = if (is.null(analysis$omori)) NA else coef(analysis$omori)[["p"]],
    omori = coef(fit)[["p"]], warned = length(fit$notes) > 0
  )
}, mc.cores = if (.Platform$OS.type == "unix") 2 else 1))

unusual <- function(p) !is.na(p) & (p < 0.7 | p > 1.6)
save_study(do.call(rbind, lapply(split(rows, rows$events), function(x) {
  data.frame(
    events = x$events[1], sequences = nrow(x), skipped = sum(is.na(x$analysis)),
    analysis = sum(unusual(x$analysis)), omori = sum(unusual(x$omori)),
    omori_in_silence = sum(unusual(x$omori) & !x$warned)
  )
})), "sequences")
