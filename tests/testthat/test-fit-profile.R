expect_profile_limits <- function(fit, level) {
  limits <- confint(fit, level = level)
  for (name in rownames(limits)) {
    for (limit in limits[name, limits[name, ] > 0]) {
      held <- without_doubts(update(fit, fixed = setNames(limit, name)))
      expect_within(2 * (fit$loglik - held$loglik), qchisq(level, 1), 1e-4)
    }
  }
  expect_true(all(limits[, 1] < coef(fit) & coef(fit) < limits[, 2]))
}

test_that("holding a parameter at its limit costs the chi-square quantile", {
  expect_profile_limits(miyagi_omori(), 0.95)
  expect_profile_limits(miyagi_omori(background = TRUE), 0.8)
  expect_profile_limits(miyagi_etas(), 0.95)
})

test_that("the limits of K alone are those of a Poisson mean", {
  fit <- miyagi_omori(fixed = c(c = 0.06, p = 1))
  ratio <- confint(fit)["K", ] / coef(fit)[["K"]]
  expect_within(2 * 536 * (ratio - 1 - log(ratio)), rep(3.841459, 2), 1e-5)
  expect_true(all(is.na(confint(fit)[c("c", "p"), ])))
})

test_that("limits that the data do not set are 0 and Inf", {
  expect_identical(confint(miyagi_etas(), "mu")[1], 0)
  fit <- without_doubts(fit_omori(qexp(ppoints(40))))
  expect_identical(confint(fit, "p")[2], Inf)
})

test_that("Wald limits are on request, and arguments are checked", {
  fit <- miyagi_omori()
  expect_equal(
    confint(fit, level = 0.9, method = "wald"),
    confint.default(fit, level = 0.9)
  )
  expect_equal(confint(fit, 3), confint(fit)["p", , drop = FALSE])
  expect_refusal(confint(fit, "mu"), "argument", "parm")
  expect_refusal(confint(fit, level = 95), "argument", "below 1")
  expect_refusal(confint(fit, metod = "wald"), "argument", "metod")
})
