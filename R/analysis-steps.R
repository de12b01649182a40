# The steps of analyse_sequence(); see run_steps().

need <- function(condition, reason) {
  if (!isTRUE(condition)) {
    stop_aftershock("skipped", "{reason}")
  }
}

aftershocks_of <- function(analysis, start = 0) {
  analysis$days[analysis$days$time > start, ]
}

# The aftershocks that the magnitude steps use.
complete_aftershocks <- function(analysis) {
  need(!is.null(analysis[["mc"]]), "It needs a magnitude of completeness.")
  aftershocks_of(analysis, analysis$start)
}

short <- function(x) {
  format_number(signif(x, 2))
}

with_limits <- function(fit, name) {
  limits <- confint(fit, name)
  range <- if (all(is.finite(limits))) {
    sprintf("95%%: %.2f to %.2f", limits[1], limits[2])
  } else {
    "poorly known"
  }
  sprintf("%s = %.2f (%s)", name, coef(fit)[[name]], range)
}

sequence_step <- function(analysis, settings) {
  after <- aftershocks_of(analysis)
  largest <- which.max(after$magnitude)
  list(finding = paste0(
    format_count(nrow(after), "aftershock"),
    if (is.finite(analysis$radius)) {
      paste(" within", short(analysis$radius), "km")
    },
    " in ", format_number(analysis$end, 3), " days.",
    if (length(largest) > 0) {
      paste0(
        " The largest is M",
        format_magnitude(round(after$magnitude[largest], 1)),
        ", on day ", short(after$time[largest]), "."
      )
    }
  ))
}

extent_step <- function(analysis, settings) {
  x <- aftershocks_of(analysis)
  placed <- which(is.finite(x[["longitude"]] + x[["latitude"]]))
  need(length(placed) >= 10, "Fewer than 10 aftershocks have an epicentre.")
  # Points in space have no trouble at the date line or the poles.
  points <- do.call(
    cbind, unit_vectors(x$longitude[placed], x$latitude[placed])
  )
  axes <- stats::prcomp(earth_radius_km * points)$x
  size <- apply(axes[, 1:2], 2, function(km) {
    diff(stats::quantile(km, c(0.025, 0.975)))
  })
  known <- if (!looks_like_metres(c(x[["depth"]], NA))) x[["depth"]]
  depth <- stats::quantile(
    c(known, NA_real_), c(0.05, 0.95),
    na.rm = TRUE, names = FALSE
  )
  extent <- data.frame(
    length = max(size), width = min(size), top = depth[1], bottom = depth[2]
  )
  list(extent = extent, finding = paste0(
    "About ", short(extent$length), " km by ", short(extent$width), " km",
    if (!anyNA(depth)) {
      paste0(", mostly ", short(depth[1]), " to ", short(depth[2]), " km deep")
    }, "."
  ))
}

completeness_step <- function(analysis, settings) {
  x <- aftershocks_of(analysis, analysis[["start"]] %||% 0)
  opening <- function(mc) {
    constants <- completeness_presets$california
    height <- analysis$clock$magnitude - constants[["G"]] - mc
    day <- 10^(height / constants[["H"]])
    analysis[["start"]] %||% if (is.na(day)) 0 else day
  }
  mc <- settings$mc
  estimate <- NULL
  if (is.null(mc)) {
    need(
      sum(!is.na(x$magnitude)) >= 20,
      "Fewer than 20 aftershocks have a magnitude."
    )
    estimates <- lapply(
      c("maxc", "mbs"), function(method) estimate_mc(x, method)
    )
    estimate <- estimates[[which.max(vapply(estimates, `[[`, 0, "mc"))]]
    choices <- round(estimate$mc + estimate$bin * 0:40, 9)
    kept <- vapply(choices, function(mc) {
      large <- x$magnitude >= mc - magnitude_tolerance
      sum(large & x$time > opening(mc), na.rm = TRUE)
    }, 0)
    mc <- choices[which.max(kept)]
  }
  start <- opening(mc)
  n <- sum(
    x$time > start & x$magnitude >= mc - magnitude_tolerance,
    na.rm = TRUE
  )
  list(completeness = estimate, mc = mc, start = start, finding = paste0(
    if (is.null(estimate)) "Taken as complete" else "Complete", " from M",
    format_magnitude(mc), " after day ", short(start), ": ",
    format_count(n, "event"), "."
  ))
}

magnitude_step <- function(analysis, settings) {
  x <- complete_aftershocks(analysis)
  gr <- fit_gr(x, analysis$mc)
  need(gr$nobs >= 20, "Fewer than 20 aftershocks are complete.")
  test <- estimate_mc(x, "ks", candidates = analysis$mc, min_events = 20)
  p <- test$diagnostics$p_value[1]
  verdict <- if (is.na(p)) {
    "Too few magnitude classes to test the Gutenberg-Richter law"
  } else if (p >= 0.05) {
    "The Gutenberg-Richter law holds"
  } else {
    "The Gutenberg-Richter law does not hold throughout"
  }
  list(gr = gr, finding = paste0(verdict, "; ", with_limits(gr, "b"), "."))
}

stability_step <- function(analysis, settings) {
  test <- magnitude_stability(complete_aftershocks(analysis), analysis$mc)
  finding <- if (test$p.value >= 0.05) {
    "Magnitudes are stable in time."
  } else if (test$estimate < 0) {
    "Magnitudes fall with time; small early events may be missing."
  } else {
    "Magnitudes rise with time."
  }
  list(stability = test, finding = finding)
}

decay_step <- function(analysis, settings) {
  start <- analysis[["start"]] %||% 0
  counted <- if (all(is.na(analysis$days$magnitude))) {
    analysis$days$time > start
  } else {
    magnitude <- complete_aftershocks(analysis)$magnitude
    magnitude >= analysis$mc - magnitude_tolerance
  }
  need(
    sum(counted, na.rm = TRUE) >= 20, "Fewer than 20 aftershocks are complete."
  )
  fits <- lapply(c(FALSE, TRUE), function(background) {
    fit_omori(analysis$days, analysis[["mc"]], start, analysis$end, background)
  })
  omori <- fits[[which.min(vapply(fits, stats::AIC, 0))]]
  tests <- residual_tests(omori, nsim = settings$nsim)
  # Simulated p-values can go no lower than 1 / (nsim + 1).
  lowest <- if (settings$nsim > 0) 1 / (attr(tests, "n_used") + 1) else 0
  failed <- p_values(tests) <= max(0.05 / length(tests), lowest)
  list(omori = omori, residuals = tests, finding = decay_finding(omori, failed))
}

# Whether the data say how the rate falls.
has_clear_decay <- function(omori) {
  !build_law(omori$law)$featureless %in% omori$notes && !"p" %in% omori$at_bound
}

decay_finding <- function(omori, failed) {
  if (!has_clear_decay(omori)) {
    return(
      "The rate shows no clear power-law decay, so Omori's law does not apply."
    )
  }
  faults <- c("a drift", "clustering", "clustering", "bursts or lulls")[failed]
  missed <- paste("misses", paste(unique(faults), collapse = " and "))
  paste0(
    "Omori's law ", if (any(failed)) missed else "holds", "; ",
    with_limits(omori, "p"),
    if ("mu" %in% names(coef(omori))) ", over a background", "."
  )
}

rivals_step <- function(analysis, settings) {
  omori <- analysis[["omori"]]
  need(!is.null(omori), "It needs the Omori fit.")
  etas <- tryCatch(
    fit_etas(analysis$days, analysis[["mc"]], omori$events$start, analysis$end),
    aftershock_error = function(error) NULL
  )
  fits <- Filter(length, list(omori, etas))
  comparison <- compare_models(fits, rivals = TRUE)
  is_omori <- grepl("Omori", comparison$model)
  lead <- min(comparison$delta_AIC[is_omori])
  finding <- if (lead < 2) {
    paste0(
      "No other decay law", if (!is.null(etas)) ", nor ETAS,",
      " is clearly better."
    )
  } else {
    paste0(
      comparison$model[1], " beats Omori's law by ", short(lead), " in AIC",
      if (comparison$model[1] == "ETAS model") ": aftershocks have aftershocks",
      "."
    )
  }
  list(etas = etas, comparison = comparison, finding = finding)
}

forecast_step <- function(analysis, settings) {
  omori <- analysis[["omori"]]
  need(!is.null(omori), "It needs the Omori fit.")
  need(has_clear_decay(omori), "It needs a clear decay.")
  outlook <- forecast(omori)
  week <- outlook[abs(outlook$to - outlook$from - 7) < 1e-6, ]
  likely <- paste(
    format_whole(week$lower[1]), "to", format_whole(week$upper[1])
  )
  list(forecast = outlook, finding = paste0(
    "In the week after day ", format_number(analysis$end, 3), ": ", likely,
    " events",
    if (nrow(week) > 2) {
      paste0(
        " of M", week$magnitude[1], "+, and a chance of ",
        format_chance(week$probability[3]), " of M", week$magnitude[3], "+"
      )
    }, ". This is not an official warning."
  ))
}
