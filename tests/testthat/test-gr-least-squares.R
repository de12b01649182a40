test_that("the three lines are those of lm()", {
  table <- read_fixture("savage_table2_2.csv")
  table$cumulative <- rev(cumsum(rev(table$count)))
  seen <- table[table$count > 0, ]
  lines <- list(
    ls = lm(log10(count) ~ magnitude, seen),
    deming = lm(log10(count) ~ magnitude, seen, weights = count),
    ls_cumulative = lm(log10(cumulative) ~ magnitude, table)
  )
  for (method in names(lines)) {
    line <- lines[[method]]
    expect_doubt(
      fit <- fit_gr(table, 0, method = method, weights = "count"),
      "least_squares"
    )
    type <- if (method == "ls_cumulative") "cumulative" else "incremental"
    expect_equal(
      predict(fit, 0:2, type), 10^unname(predict(line, list(magnitude = 0:2)))
    )
    scale <- if (method == "deming") 1 / (sigma(line) * log(10))^2 else 1
    expect_equal(vcov(fit)["b", "b"], vcov(line)[2, 2] * scale)
    expect_output(print(summary(fit)), "wald")
    expect_refusal(confint(fit, method = "profile"), "interval", "least")
  }
})

test_that("a line that is no law is refused", {
  expect_refusal(fit_gr(1:2, 1, method = "ls"), "too_few_events", "3 magnitude")
  expect_refusal(fit_gr(1:3, 1, 1, "ls", weights = 1:3), "slope")
})
