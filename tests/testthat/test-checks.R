test_that("rlang's checks raise this package's classes, from the user's call", {
  error <- expect_refusal(
    fit_gr(miyagi2003, method = "positiv"), "argument", "mean \"positive\""
  )
  expect_identical(conditionCall(error)[[1]], quote(fit_gr))
  expect_refusal(check_choice(c("a", "z"), letters[1:2], TRUE), "argument", "z")
  expect_refusal(check_choice(NA_character_, "a"), "argument", "one of")
  expect_refusal(check_choice("a", NULL), "argument")
  expect_refusal(check_no_dots(nsims = stop("Unused")), "argument", "nsims")
  expect_refusal(check_installed("no.such", "this"), "package", "no.such")
})
