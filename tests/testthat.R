library(testthat)
library(aftershock)

test_check("aftershock")
