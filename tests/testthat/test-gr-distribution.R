test_that("without a limit, the law is exponential or geometric", {
  x <- c(-Inf, -1, 0, 1e-12, 0.3, 2, 400, Inf, NA)
  beta <- c(0.7, 1.3, 1) * log(10)
  b <- beta / log(10)
  expect_equal(dgr(x, b, log = TRUE), dexp(x, beta, log = TRUE))
  k <- c(-1, 0:5, 4000, NA)
  stay <- 1 - 10^(-0.1 * b)
  tenth <- function(k) k / 10
  expect_equal(dgr(-1 + k / 10, b, -1, 0.1), dgeom(k, stay))
  p <- c(0, 1e-300, 1e-10, 0.01, 0.3, 0.5, 1 - 1e-10, 1, NA)
  for (lower in c(TRUE, FALSE)) {
    for (logged in c(TRUE, FALSE)) {
      tail <- list(lower.tail = lower, log.p = logged)
      same <- function(f, ours, g, theirs, to = identity) {
        ours <- do.call(f, c(ours, tail))
        theirs <- to(do.call(g, c(theirs, tail)))
        finite <- is.finite(theirs)
        expect_relative(ours[finite], theirs[finite], 1e-11)
        expect_identical(ours[!finite], theirs[!finite])
      }
      chance <- if (logged) log(p) else p
      same(pgr, list(x, b), pexp, list(x, beta))
      same(pgr, list(k / 10, b, 0, 0.1), pgeom, list(k, stay))
      same(qgr, list(chance, b), qexp, list(chance, beta))
      same(qgr, list(chance, b, 0, 0.1), qgeom, list(chance, stay), tenth)
    }
  }
})

test_that("a truncated law agrees with sums and integrals, for any b", {
  class <- 20:35 / 10
  for (b in c(-2, -1e-9, 0, 1e-9, 1, 4)) {
    share <- 10^(-b * class) / sum(10^(-b * class))
    expect_relative(dgr(class, b, 2, 0.1, 3.54), share, 1e-11)
    expect_relative(pgr(class + 0.04, b, 2, 0.1, 3.5), cumsum(share), 1e-11)
    expect_identical(qgr(pgr(class, b, 2, 0.1, 3.5), b, 2, 0.1, 3.5), class)
    above <- pgr(c(2.1, 3.4), b, 2, 0, 3.5, lower.tail = FALSE)
    expect_relative(
      above[2], integral(dgr, 3.4, 3.5, b = b, mc = 2, m_max = 3.5), 1e-9
    )
    expect_within(qgr(above, b, 2, 0, 3.5, FALSE), c(2.1, 3.4), 1e-10)
    expect_equal(qgr(0:1, b, 2, 0, 3.5), c(2, 3.5))
    expect_equal(dgr(c(1.9, 2.05, 3.6), b, 2, 0.1, 3.5), c(0, 0, 0))
    expect_equal(pgr(c(1, 3.5, 9), b, 2, 0.1, 3.5), c(0, 1, 1))
  }
  expect_equal(dgr(as_float32(class), 1, 2, 0.1), dgr(class, 1, 2, 0.1))
})

test_that("random magnitudes follow the law, one set of parameters or many", {
  withr::local_seed(1)
  expect_gt(ks.test(rgr(2000, 1.2, -1, 0, 1), pgr, 1.2, -1, 0, 1)$p.value, 0.01)
  one <- withr::with_seed(2, rgr(500, 1, 2, 0.1, 3))
  expect_equal(withr::with_seed(2, rgr(500, c(1, 1), 2, 0.1, 3)), one)
  expect_setequal(one, 20:30 / 10)
  expect_equal(rgr(4, 1, c(0, 50)) > 49, c(FALSE, TRUE, FALSE, TRUE))
  expect_length(rgr(c(7, 7, 7)), 3)
  expect_identical(rgr(0), numeric())
})

test_that("they keep R's conventions, and refuse impossible laws", {
  expect_identical(dgr(numeric()), numeric())
  expect_named(pgr(c(small = 1, large = 2)), c("small", "large"))
  expect_equal(dim(qgr(matrix(0.5, 2, 3))), c(2, 3))
  expect_identical(pgr(1, c(NA, 1), c(0, NA)), c(NA_real_, NA))
  expect_doubt(expect_identical(qgr(2), NaN), "probability")
  expect_refusal(dgr(1, b = 0), "argument", "positive")
  expect_refusal(pgr(1, mc = 2, m_max = 1), "argument", "m_max")
  expect_refusal(qgr(0.5, bin = -1), "argument", "bin")
  expect_refusal(dgr("1"), "argument", "numeric")
  expect_refusal(rgr(-1), "argument", "n")
})
