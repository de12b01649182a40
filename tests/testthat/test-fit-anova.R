x <- miyagi2003[which(miyagi2003$magnitude >= 3), ]
omori <- fit_omori(x, 3, 0.01)

test_that("a test of b matches the exponential likelihood ratio", {
  magnitude <- withr::with_seed(1, rgr(200, 1.1, 2))
  free <- fit_gr(magnitude, 2, bin = 0)
  table <- anova(free, update(free, fixed = c(b = 1)))
  loglik <- function(rate) sum(dexp(magnitude - 2, rate, log = TRUE))
  ratio <- 2 * (loglik(1 / mean(magnitude - 2)) - loglik(log(10)))
  expect_equal(table$Chisq, c(NA, ratio))
  expect_equal(table$`Pr(>Chisq)`[2], 2 * pnorm(-sqrt(ratio)))
})

test_that("the end of a profile interval is on the edge of significance", {
  edge <- update(omori, fixed = c(p = confint(omori, "p")[2]))
  table <- anova(omori, edge)
  expect_equal(table$npar, 2:3)
  expect_within(table$`Pr(>Chisq)`[2], 0.05, 1e-3)
  expect_output(print(table), "Model 2: Omori-Utsu law")
})

test_that("a background is tested as a parameter on its bound", {
  steady <- withr::with_seed(1, runif(40, 0, 18))
  plain <- without_doubts(fit_omori(c(x$time[-1], steady), start = 0.01))
  table <- anova(plain, without_doubts(update(plain, background = TRUE)))
  expect_gt(table$Chisq[2], 0.1)
  expect_equal(table$`Pr(>Chisq)`[2], pnorm(-sqrt(table$Chisq[2])))
})

test_that("fits that are not nested are refused", {
  refused <- function(other, why, one = omori) {
    expect_refusal(anova(one, other), "comparison", why)
  }
  refused(fit_decay(x, "exponential", 3, 0.01), "different models")
  refused(update(omori, start = 1, fixed = c(c = 0.05)), "different data")
  refused(omori, "same parameters")
  refused(
    update(omori, fixed = c(p = 1.1, c = 0.05)), "Each fixes",
    update(omori, fixed = c(p = 1))
  )
  refused(fit_gr(x, 3.2, fixed = c(b = 1)), "different data", fit_gr(x, 3))
  expect_refusal(anova(omori), "argument", "two fits")
})
