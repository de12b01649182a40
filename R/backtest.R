#' Score a way of forecasting on past sequences
#'
#' Replays one sequence or many. On each day of `from`, the method sees the
#' events so far and nothing else. Its forecast is then set against what came.
#'
#' A case is one sequence, one day of issue and one horizon. No forecast is
#' issued once an event larger than the main shock has come. With \eqn{y} the
#' observed count, the scores are the means over the cases of:
#'
#' * **Coverage**: whether \eqn{y} lies in the forecast's range.
#' * **Interval score** (Gneiting and Raftery 2007), lower is better:
#'   \deqn{u - l + \frac{2}{1 - level} (\max(l - z, 0) + \max(z - u, 0)),}{u - l
#'   + 2 / (1 - level) (max(l - z, 0) + max(z - u, 0)),} where \eqn{z}, \eqn{l}
#'   and \eqn{u} are \eqn{\ln(1 + n)}{ln(1 + n)} of the count and of the ends of
#'   the range.
#' * **Brier score** (Brier 1950), lower is better: \eqn{(q - o)^2}. Here
#'   \eqn{q} is the stated probability of a large event, which is one no more
#'   than a unit below the main shock, and \eqn{o} is 1 if one came.
#' * **Log score**, lower is better: \eqn{-\ln P(N = y)}{-ln P(N = y)}.
#'   Simulated counts are smoothed for it, so that no count is impossible.
#'
#' The gain is the baseline's score less the method's, on the cases that both
#' made. Cases overlap, so its 95% confidence interval treats as independent
#' only groups of them (Liang and Zeger 1986). A group is a sequence, with any
#' others that share its events. With under five such groups, it is a run of
#' windows that overlap in time. Under five of those give no interval.
#'
#' @section A rolling experiment on a region:
#' Given a fit from [fit_space_etas()], `backtest()` goes through the later
#' events of the fit's catalogue. On each day of `from` it
#' [forecasts][forecast.space_etas_fit()] the next `horizon` days from the
#' events so far, and makes the four [CSEP tests][csep_tests()]. Every `refit`
#' days it first fits the model again, with the same settings. Here `from` holds
#' dates or days on the fit's clock, and by default runs from the fit's end to
#' the catalogue's; `horizon` is one number, 1 by default; and `magnitude` is
#' the fit's `mc` by default.
#'
#' The information gain for each event is measured against a forecast that never
#' changes: the fit's background shape, scaled to the mean rate of all past
#' events. With \eqn{\lambda}{L} and \eqn{\lambda_0}{L0} the two expected
#' numbers in a cell, it is \eqn{\{\sum_i \ln(\lambda / \lambda_0) - \sum
#' (\lambda - \lambda_0)\} / n}{(sum over events of ln(L / L0) - sum over cells
#' of (L - L0)) / n}. For this, \eqn{\lambda}{L} takes 2% of
#' \eqn{\lambda_0}{L0}, so that a cell which no simulation reached stays
#' possible. The gain's confidence interval treats runs of 30 days as
#' independent.
#'
#' The result has the class `region_backtest`. Its `cases` have a row a
#' forecast: the `observed` and `expected` numbers and the range, the summed
#' `gain`, each test's quantile (its `delta2`) and whether it passed, the
#' observed events that were `unmapped` (in no cell) or in `unreached` cells,
#' the `capped` catalogues, and any `failure`. `scores` has each test's pass
#' rate, and `gain` one row.
#'
#' @inheritSection aftershock-package Parallel work
#' @param x A catalogue of one sequence, with any earlier events; a list of
#'   them; a data frame with a column `by`; or a fit from [fit_space_etas()].
#' @param magnitude A number, or one for each sequence: events of this magnitude
#'   or more are counted. The catalogue must be complete there.
#' @param method A function of `x`, `from`, `to` and `magnitude`, in that order.
#'   `x` holds the past, in days since the main shock, and `from` is one day. It
#'   returns a [forecast][forecast.quake_catalog()], or a data frame with the
#'   columns `to`, `magnitude`, `probability`, `lower` and `upper`, which gets
#'   no log score. An error counts as a forecast that was not made.
#' @param baseline Another such function to compare with, or `NULL`.
#' @param from Numbers: the days after the main shock on which to forecast.
#' @param horizon Positive numbers: the lengths of the windows, in days.
#' @param mainshock A time for each sequence, or for one sequence anything that
#'   [fit_omori()] takes. By default it is the event at day 0 of a catalogue in
#'   days, and otherwise the largest. That choice uses hindsight: it leaves out
#'   the sequences that began with a foreshock.
#' @param end The day up to which each catalogue is complete; by default its
#'   last event. Windows that close later are left out.
#' @param level A number between 0 and 1: the level of the ranges.
#' @param by The name of the column that tells the sequences apart, or `NULL`.
#' @param seed A number for [set.seed()], or `NULL`.
#' @param refit For a region, a positive number: the days between fits. `Inf`
#'   keeps the given fit.
#' @param cache For a region, a string: a folder that keeps each finished day,
#'   so that the same call resumes after an interruption. All workers must see
#'   it.
#' @param ... For a region, `nsim`, `cells`, `size`, `m_max` and `max_events` of
#'   [forecast.space_etas_fit()].
#' @returns A list of class `quake_backtest`, with three data frames:
#'   * `cases`: a row for each `method`, `sequence`, `from` and `to`, with the
#'     `observed` count, the forecast's `lower`, `median` and `upper`, the
#'     `probability` of a large event and whether one `came`, the three scores,
#'     and any `failure` or `warning`.
#'   * `scores`: a row for each method, which `tidy()` also gives.
#'   * `gain`: a row for each score, or `NULL` without a baseline.
#' @references Brier, G. W. (1950). Verification of forecasts expressed in terms
#'   of probability. *Monthly Weather Review*, 78, 1-3.
#'
#'   Czado, C., Gneiting, T. and Held, L. (2009). Predictive model assessment
#'   for count data. *Biometrics*, 65, 1254-1261.
#'
#'   Gneiting, T. and Raftery, A. E. (2007). Strictly proper scoring rules,
#'   prediction, and estimation. *Journal of the American Statistical
#'   Association*, 102, 359-378.
#'
#'   Liang, K.-Y. and Zeger, S. L. (1986). Longitudinal data analysis using
#'   generalized linear models. *Biometrika*, 73, 13-22.
#' @examples
#' generic <- function(x, from, to, magnitude) {
#'   forecast(rj_model(6.2), from, to, magnitude)
#' }
#' replay <- backtest(
#'   miyagi2003, 3,
#'   baseline = generic, from = c(0.5, 2, 4, 8, 12), horizon = 1, seed = 1
#' )
#' replay
#' plot(replay, "counts")
#'
#' # Monthly forecasts for Japan, from a fit to the years before
#' fit <- fit_space_etas(japan_jma, mc = 5.5, end = "2007-01-01")
#' backtest(fit, horizon = 30, refit = Inf, nsim = 1000, size = 1, seed = 1)
#' @export
backtest <- function(x, magnitude, method = forecast, baseline = NULL,
                     from = c(0.1, 1, 7), horizon = c(1, 7, 30),
                     mainshock = NULL, end = NULL, level = 0.95, by = NULL,
                     seed = NULL, refit = 365, cache = NULL, ...) {
  check_given(x)
  given <- names(match.call())
  if (inherits(x, "space_etas_fit")) {
    refuse_arguments(
      given, c("method", "baseline", "mainshock", "by"), "a region"
    )
    return(backtest_region(
      x, if ("magnitude" %in% given) magnitude, if ("from" %in% given) from,
      if ("horizon" %in% given) horizon else 1, end, level, seed, refit, cache,
      ...
    ))
  }
  check_no_dots(...)
  refuse_arguments(given, c("refit", "cache"), "sequences")
  check_given(magnitude)
  methods <- list(method = check_class(method, "function", "a function"))
  if (!is.null(baseline)) {
    methods$baseline <- check_class(baseline, "function", "a function")
  }
  from <- check_replay_days(from, TRUE)
  horizon <- check_replay_days(horizon, FALSE)
  level <- check_level(level)
  sequences <- replay_sequences(x, by, magnitude, mainshock, end)
  issues <- do.call(c, unname(lapply(sequences, replay_issues, from, horizon)))
  if (length(issues) == 0) {
    stop_aftershock("window", c(
      "There is no case to score: each window closes after the catalogue ends,
       or opens after an event larger than the main shock.",
      i = "Choose another {.arg from} or {.arg horizon}, or give {.arg end}."
    ))
  }
  cases <- list2DF(stack_tables(map_tasks(
    issues, issue_scorer(methods, level), "Forecasting",
    random = TRUE, seed = seed
  )))
  cases$group <- case_groups(cases, sequences)
  notes <- replay_notes(cases)
  warn_notes(notes)
  structure(class = "quake_backtest", list(
    cases = cases, scores = backtest_scores(cases),
    gain = if (!is.null(baseline)) backtest_gain(cases), level = level,
    n_possible = length(sequences) * length(from) * length(horizon),
    notes = notes
  ))
}

refuse_arguments <- function(given, foreign, subject) {
  if (any(foreign %in% given)) {
    stop_aftershock(
      "argument",
      "{.arg {intersect(given, foreign)}} {?is/are} not for {subject}."
    )
  }
}

check_replay_days <- function(x, zero, arg = rlang::caller_arg(x)) {
  valid <- rlang::is_bare_numeric(x) && all(is.finite(x) & x >= 0)
  if (!valid || length(x) == 0 || (!zero && any(x == 0))) {
    stop_argument(arg, paste("days", if (zero) "from" else "above", "0"), x)
  }
  sort(unique(as.double(x)))
}

# For each sequence: its `name`, its `catalog` in days since the main shock, the
# `size` of that, the `magnitude` to count, the `end`, and any `dates`.
replay_sequences <- function(x, by, magnitude, mainshock, end) {
  x <- split_sequences(if (is.null(by) && is.data.frame(x)) list(x) else x, by)
  names(x) <- make.unique(names(x))
  each <- function(value, arg) {
    if (is.null(value) || is.data.frame(value)) {
      value <- list(value)
    }
    if (!length(value) %in% c(1, length(x))) {
      stop_argument(arg, "one value, or one for each sequence", value)
    }
    rep_len(as.list(value), length(x))
  }
  Map(
    replay_sequence, x, names(x), each(magnitude, "magnitude"),
    each(mainshock, "mainshock"), each(end, "end")
  )
}

replay_sequence <- function(x, name, magnitude, mainshock, end) {
  catalog <- as_catalog(x)
  check_one_catalog(catalog)
  clock <- mainshock_clock(catalog, mainshock)
  size <- check_mainshock_magnitude(clock, paste("Sequence", name))
  days <- days_on(clock, catalog[["time"]])
  columns <- as.list(catalog)[names(catalog)]
  list(
    name = name, size = size, magnitude = check_number(magnitude),
    # A new table holds no attribute that could tell of the future.
    catalog = data.frame(replace(columns, "time", list(days))),
    end = if (is.null(end)) max(days) else check_day(end, clock),
    dates = if (has_dates(catalog)) as.double(catalog[["time"]])[days >= 0]
  )
}

# A task for each day of issue: the `past`, and its `cases` with what came.
replay_issues <- function(sequence, from, horizon) {
  time <- sequence$catalog$time
  reaching <- function(least) {
    time[which(sequence$catalog$magnitude >= least - magnitude_tolerance)]
  }
  count <- function(least, from, to) {
    findInterval(to, reaching(least)) - findInterval(from, reaching(least))
  }
  larger <- reaching(sequence$size + 2 * magnitude_tolerance)
  from <- from[
    from < min(larger[larger > 0], Inf) & from + horizon[1] <= sequence$end
  ]
  large <- floor(10 * (sequence$size - 1) + 0.5 + 1e-6) / 10
  lapply(from, function(day) {
    to <- day + horizon[day + horizon <= sequence$end]
    list(past = sequence$catalog[time <= day, ], cases = data.frame(
      sequence = sequence$name, from = day, to, magnitude = sequence$magnitude,
      observed = count(sequence$magnitude, day, to), large,
      came = count(large, day, to) > 0
    ))
  })
}

replay_notes <- function(cases) {
  about <- function(column, what) {
    unlist(lapply(unique(cases$method), function(name) {
      text <- cases[[column]][cases$method == name]
      if (!all(is.na(text))) {
        note(
          "backtest", "The ", name, what, sum(!is.na(text)), " of ",
          format_count(length(text), "case"), "; see `cases$", column,
          "`. The first time: ", text[!is.na(text)][1]
        )
      }
    }))
  }
  c(about("failure", " made no forecast in "), about("warning", " warned in "))
}
