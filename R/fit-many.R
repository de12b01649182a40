#' Fit many sequences
#'
#' Applies one fitting function to each of many data sets, and collects the
#' estimates, as Ranalli (1969) does for his fifteen sequences. A data set that
#' cannot be fitted is reported with its cause, and the others are still fitted.
#'
#' @inheritSection aftershock-package Parallel work
#' @param x A list of data sets, or a data frame to split by `by`.
#' @param fitter A fitting function, such as [fit_omori()]. One of your own must
#'   not depend on global variables if it is to run on workers.
#' @param ... Further arguments of `fitter`.
#' @param by A string: the column of `x` that names each row's sequence.
#' @returns A data frame with one row per data set: its name in `sequence`;
#'   `nobs`; each parameter, such as `p`, and its standard error `p_se`;
#'   `logLik`; and in `note` the kinds of warning, or the error. The attribute
#'   `fits` is a named list of the fits, with `NULL` where one failed.
#' @inherit fit_omori_counts references
#' @examples
#' fit_many(ranalli_time_counts, fit_omori_counts, by = "sequence")[1:4, 1:8]
#' @export
fit_many <- function(x, fitter, ..., by = NULL) {
  check_class(fitter, "function", "a fitting function, such as fit_omori")
  sets <- split_sequences(x, by)
  fits <- map_tasks(
    sets, fit_or_cause(fitter, list(...)), "Fitting", random = TRUE
  )
  failed <- vapply(fits, is.character, NA)
  if (all(failed)) {
    stop_aftershock(
      "refits", c("No data set could be fitted.", x = "{fits[[1]]}")
    )
  }
  rows <- lapply(fits, function(fit) if (!is.character(fit)) fit_row(fit))
  table <- data.frame(sequence = names(sets))
  for (name in unique(unlist(lapply(rows, names)))) {
    table[[name]] <- unname(
      vapply(rows, function(row) c(row[name], NA_real_)[1], 0)
    )
  }
  table$note <- unname(vapply(fits, function(fit) {
    if (is.character(fit)) fit else toString(names(fit$notes))
  }, ""))
  if (any(table$note != "")) {
    warn_aftershock(
      "doubtful", "Of {nrow(table)} data sets, {sum(failed)} failed and
      {sum(table$note != '' & !failed)} gave warnings: see {.field note}."
    )
  }
  fits[failed] <- list(NULL)
  structure(table, fits = fits)
}

# This is a separate function so that its closure does not contain the other
# data sets, which would otherwise be sent to a worker with each task.
fit_or_cause <- function(fitter, arguments) {
  force(fitter)
  force(arguments)
  function(x) {
    tryCatch(
      quietly(do.call(fitter, c(list(quote(x)), arguments))),
      aftershock_error = function(error) cause_of(error)
    )
  }
}

fit_row <- function(fit) {
  table <- tidy(check_class(fit, "quake_fit", "a fit", "fitter()"))
  values <- c(rbind(table$estimate, table$std.error))
  names(values) <- rbind(table$term, paste0(table$term, "_se"))
  c(nobs = fit$nobs, values, logLik = fit$loglik)
}
