x <- miyagi2003[which(miyagi2003$magnitude >= 3), ]

# The call that an error advises.
advised <- function(code) {
  withr::local_options(cli.condition_width = Inf)
  error <- expect_refusal(code, "argument")
  str2lang(sub("(?s).*Use `(.*?)`\\..*", "\\1", conditionMessage(error),
    perl = TRUE
  ))
}

test_that("other software's names give an error that shows our call", {
  expect_equal(
    advised(fit_omori(x, threshold = 3)), quote(fit_omori(x, mc = 3))
  )
  expect_equal(
    advised(fit_gr(x, Mc = 3, delta_m = 0.1)),
    quote(fit_gr(x, mc = 3, bin = 0.1))
  )
  expect_equal(advised(fit_etas(x, 3, delta_m = 0.1)), quote(fit_etas(x, 3)))
  expect_equal(
    advised(fit_omori(x, backgruond = TRUE)),
    quote(fit_omori(x, background = TRUE))
  )
  expect_refusal(fit_omori(x, colour = 1), "argument", "`mc`, `start`")
  expect_refusal(do.call(fit_omori, list(x, Mc = 3)), "argument", "`mc`")
})

test_that("separate times and magnitudes get a call that works", {
  time <- x$time
  size <- x$magnitude
  calls <- c(
    advised(fit_omori(time, size, start = 0.01)),
    advised(fit_omori(mag = size, time = time, start = 0.01)),
    advised(fit_omori(time, magnitude = size, start = 0.01))
  )
  for (call in calls) {
    call$mc <- 3
    expect_equal(coef(eval(call)), coef(fit_omori(x, 3, 0.01)))
  }
  expect_refusal(fit_gr(time, size), "argument", "one data frame")
})

test_that("a horizon gets the window that follows the data", {
  fit <- fit_omori(x, 3, 0.01, 10)
  expect_equal(
    advised(forecast(fit, h = 7)), quote(forecast(fit, from = 10, to = 17))
  )
  expect_equal(
    advised(forecast(japan_jma, from = "1968-05-20", h = 2))$to, "1968-05-22"
  )
})

exported <- function() {
  namespace <- asNamespace("aftershock")
  mget(getNamespaceExports(namespace), namespace, inherits = TRUE)
}

test_that("every fitting function catches a wrong name", {
  fitters <- setdiff(grep("^fit_", names(exported()), value = TRUE), "fit_many")
  for (name in fitters) {
    expect_refusal(get(name)(x, nonsense = 1), "argument", "nonsense")
  }
})

test_that("an estimate of Mc serves wherever mc is taken", {
  estimate <- estimate_mc(x)
  fit <- fit_gr(x, estimate)
  expect_identical(fit, fit_gr(x, estimate$mc))
  expect_identical(
    fit_omori(x, estimate, 0.01), fit_omori(x, estimate$mc, 0.01)
  )
  expect_equal(qgr(0, mc = estimate), estimate$mc)

  # Only a function that reads the estimate can object to an empty one.
  estimate$mc <- NA_real_
  takes_mc <- function(f) is.function(f) && "mc" %in% names(formals(f))
  for (f in c(Filter(takes_mc, exported()), forecast.quake_catalog)) {
    expect_refusal(f(mc = estimate), "argument", "found no magnitude")
  }
})
