# Classed errors, warnings and messages. `message` is a cli template that is
# evaluated in the caller, so users' text must enter it through `{}` only.

stop_aftershock <- function(kind, message, ..., envir = parent.frame()) {
  cli::cli_abort(
    message, ...,
    class = paste0("aftershock_error", c(paste0("_", kind), "")),
    call = user_call(), .envir = envir
  )
}

warn_aftershock <- function(kind, message, ..., envir = parent.frame()) {
  cli::cli_warn(
    message, ...,
    class = paste0("aftershock_warning", c(paste0("_", kind), "")),
    .envir = envir
  )
}

inform_aftershock <- function(message, envir = parent.frame()) {
  cli::cli_inform(message, class = "aftershock_message", .envir = envir)
}

# The frame through which the user entered the package, so that an error names
# the user's call and no helper has to pass it along.
user_call <- function() {
  namespace <- topenv()
  parents <- sys.parents()
  frame <- entry <- sys.nframe()
  while (frame > 0) {
    if (identical(environment(sys.function(frame)), namespace)) {
      entry <- frame
    }
    frame <- if (parents[frame] < frame) parents[frame] else 0
  }
  sys.frame(entry)
}

# A note is a doubt about a result. It is raised as a warning when the result
# is made, and kept so that its print shows it again.
note <- function(kind, ...) {
  stats::setNames(paste0(...), kind)
}

warn_notes <- function(notes) {
  for (i in seq_along(notes)) {
    warn_aftershock(names(notes)[i], "{notes[[i]]}")
  }
}

# Collects notes without raising them. It is for fits that are only a step
# towards another result, which reports their notes itself.
quietly <- function(code) {
  suppressMessages(
    suppressWarnings(code, classes = "aftershock_warning"),
    classes = "aftershock_message"
  )
}

# An error's first sentence as plain text, without its advice.
cause_of <- function(error) {
  gsub("\\s+", " ", cli::ansi_strip(rlang::cnd_header(error)))[[1]]
}

# The value of `code`, or of `fail(reason)` if R complains. R gives the cause of
# a failed connection as a warning, and must be allowed to finish cleaning up.
or_else <- function(code, fail) {
  reasons <- character()
  keep <- function(condition) {
    reasons <<- c(reasons, conditionMessage(condition))
    if (inherits(condition, "warning")) invokeRestart("muffleWarning")
  }
  value <- withCallingHandlers(tryCatch(code, error = keep), warning = keep)
  if (length(reasons) > 0) fail(reasons[1]) else value
}

# Drops the warnings and messages of `code` that differ from an earlier one only
# in their numbers. Warnings are delayed until the code has succeeded. Messages
# are shown even if it fails, because a message about a guess may explain the
# error.
each_doubt_once <- function(code) {
  seen <- character()
  held <- list()
  sift <- function(condition) {
    wording <- gsub("s\\b|[^a-z]", "", conditionMessage(condition))
    is_new <- !wording %in% seen
    seen <<- c(seen, wording)
    if (is_new && inherits(condition, "warning")) {
      held[[length(held) + 1]] <<- condition
    }
    if (!is_new || inherits(condition, "warning")) rlang::cnd_muffle(condition)
  }
  result <- withCallingHandlers(
    code,
    aftershock_warning = sift, aftershock_message = sift
  )
  for (condition in held) warning(condition)
  result
}
