# Ranalli's (1969) procedure on today's SCEDC events for three of his sequences.
# vignette("ranalli-1969") shows the download.

source("inst/validation/study.R", local = TRUE)

sequence_of <- function(day) {
  file <- sprintf("scedc_%s.txt.gz", substr(day, 1, 4))
  files <- sample_file("papers", "catalogs", file)
  # Desert Hot Springs runs on into the next year.
  files <- unique(c(files, sub("scedc_1948", "scedc_1949", files)))
  events <- quietly(read_catalog(files))
  events <- events[events$event_type == "earthquake", ]
  quietly(select_sequence(events, day, end = 100))
}

# The aftershocks from his threshold up, in days and in classes of 0.1.
aftershocks <- function(sequence, mc) {
  main <- sequence$time[which.max(sequence$magnitude)]
  x <- data.frame(
    time = as.double(sequence$time - main, units = "days"),
    magnitude = floor(10 * sequence$magnitude + 0.5 + 1e-9) / 10
  )
  x[which(x$time > 0 & x$magnitude > mc - 0.05), ]
}

cases <- data.frame(
  ranalli_sequences[3:5, c("sequence", "name", "min_magnitude")],
  day = c("1933-03-11", "1948-12-04", "1952-07-21")
)
save_study(over_cases(cases, function(case) {
  sequence <- sequence_of(case$day)
  mc <- case$min_magnitude
  x <- aftershocks(sequence, mc)
  bins <- ranalli_time_counts[ranalli_time_counts$sequence == case$sequence, ]
  bins$count <- diff(findInterval(c(bins$from, max(bins$to)), x$time))
  decay <- quietly(fit_omori_counts(bins, "midpoint"))
  rival <- quietly(update(decay, law = "exponential"))
  law <- quietly(fit_gr(x$magnitude, mc, method = "aki"))
  band <- gr_band(law)
  stability <- quietly(magnitude_stability(x, mc = mc))
  default <- quietly(fit_omori(sequence))
  data.frame(
    main_magnitude = max(sequence$magnitude, na.rm = TRUE), events = nrow(x),
    binned = sum(bins$count), p = coef(decay)[["p"]],
    p_lower = confint(decay, "p")[1], p_upper = confint(decay, "p")[2],
    bins = nrow(bins), bins_outside = sum(decay$bins$outside),
    exponential_aic = AIC(rival) - AIC(decay), b = coef(law)[["b"]],
    b_lower = confint(law, method = "aki")[1],
    b_upper = confint(law, method = "aki")[2], points = nrow(band),
    points_outside = sum(band$outside), within = stability$within,
    trend_p = stability$p.value, default_mc = default$events$mc,
    default_p = coef(default)[["p"]],
    default_b = coef(quietly(fit_gr(sequence)))[["b"]]
  )
}), "ranalli-refit")

# His fig. 6, for a sequence whose order of events is known.
kern <- aftershocks(sequence_of("1952-07-21"), 4)
group <- (seq_len(nrow(kern) %/% 10 * 10) - 1) %/% 10
means <- stats::aggregate(kern[seq_along(group), ], list(group = group), mean)
save_study(cbind(means, overall = mean(kern$magnitude)), "ranalli-kern")
