library(testthat)
library(fishmort)

test_check("fishmort")
