test_that("fits are plain data that survive saving", {
  for (fit in example_fits()) {
    types <- rapply(unclass(fit), typeof, how = "unlist")
    expect_true(all(types %in% c("double", "integer", "logical", "character")))
    restored <- unserialize(serialize(fit, NULL))
    expect_identical(confint(restored), confint(fit))
  }
})

test_that("fitting prints nothing and draws no random numbers", {
  withr::local_seed(1)
  before <- .Random.seed
  expect_silent(example_fits())
  expect_identical(.Random.seed, before)
})

test_that("tidy(), glance() and fitted() agree with the other methods", {
  for (fit in example_fits()) {
    info <- class(fit)[1]
    table <- without_doubts(tidy(fit, conf.int = TRUE, conf.level = 0.9))
    limits <- without_doubts(confint(fit, level = 0.9))
    free <- !table$term %in% fit$fixed
    expect_equal(table$estimate, unname(coef(fit)), info = info)
    expect_equal(table$std.error[free]^2, unname(diag(vcov(fit)))[free])
    expect_equal(table$conf.high, unname(limits[table$term, 2]), info = info)
    about <- glance(fit)
    expect_equal(about$BIC, -2 * fit$loglik + about$df * log(nobs(fit)))
    correlation <- without_doubts(summary(fit))$correlation
    known <- rownames(correlation)
    expect_equal(correlation, cov2cor(vcov(fit)[known, known, drop = FALSE]))
    expect_gt(length(fitted(fit)), 1)
    expect_true(all(fitted(fit) >= 0), info = info)
  }
})

test_that("update() keeps a NULL that is a choice", {
  fit <- without_doubts(tokachi_fit(secondary = "1968-06-12", shared = NULL))
  expect_equal(coef(without_doubts(update(fit))), coef(fit))
  shared <- without_doubts(update(fit, shared = c("c", "p")))
  expect_equal(coef(without_doubts(update(shared, shared = NULL))), coef(fit))
})

test_that("update() needs no variable from the original call", {
  fit <- local({
    gone <- miyagi2003
    fit_omori(gone, mc = 2.5, start = 0.01, fixed = c(p = 1))
  })
  expect_identical(
    coef(update(fit, mc = 3, fixed = NULL)),
    coef(fit_omori(miyagi2003, mc = 3, start = 0.01))
  )
  expect_identical(update(fit), fit)
  expect_refusal(update(fit, threshold = 3), "argument", "threshold")
})

test_that("prints read well", {
  expect_snapshot({
    miyagi_omori(fixed = c(p = 1))
    summary(miyagi_omori())
    miyagi_etas()
    without_doubts(fit_etas(japan_jma, mc = 5.8))
    summary(fit_gr(miyagi2003, mc = 2.5), method = "exact")
    fit_gr(miyagi2003, mc = 2.5, m_max = 4.5, method = "aki")
    estimate_mc(miyagi2003)
    residual_tests(miyagi_omori())
    omori_model(10, 0.05, 1.1, mu = 1, mc = 2, bin = 0.1)
  })
})
