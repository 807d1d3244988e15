test_that("numbers survive exactly", {
  numbers <- c(0.1 + 0.2, 1 / 3, pi * 1e-300, 2^53 - 1, 1e5)
  withr::local_options(OutDec = ",", digits = 3)
  expect_identical(jsonlite::fromJSON(json_rows(data.frame(x = numbers)))$x, numbers)
})

test_that("each type of column has its form", {
  frame <- data.frame(
    n = c(1L, NA), x = c(Inf, NaN), flag = c(TRUE, NA), name = factor(c("a\tb", NA)),
    time = as.POSIXct(c("2024-05-17 23:30:00", NA), "Pacific/Auckland")
  )
  expect_identical(json_rows(frame), paste0(
    '[{"n":1,"x":"Inf","flag":true,"name":"a\\u0009b","time":"2024-05-17T23:30:00"},',
    '{"n":null,"x":null,"flag":null,"name":null,"time":null}]'
  ))
})

test_that("text is UTF-8 in any locale", {
  expected <- as.raw(c(0x22, 0xc3, 0xa9, 0x22))
  withr::local_locale(LC_CTYPE = "C")
  for (text in list("\u00e9", iconv("\u00e9", "UTF-8", "latin1"), rawToChar(expected[2:3]))) {
    expect_identical(charToRaw(to_json(text)), expected)
  }
  expect_error(to_json(rawToChar(as.raw(0xe9))), "encoding", class = "fishmort_bad_argument")
})

test_that("row names are kept when they say something", {
  expect_named(with_row_names(erie[c(2, 4, 4), ]), c("age", "count"))
  expect_named(with_row_names(data.frame(z = 1:2, row.names = c("2001", "2002"))), c("year", "z"))
  by_age <- data.frame(X3 = c(9, 8), X4 = c(5, 4))
  expect_named(with_row_names(by_age), c("X3", "X4"))
  rownames(by_age) <- 1978:1979
  expect_identical(json_rows(with_row_names(by_age)), '[{"":1978,"X3":9,"X4":5},{"":1979,"X3":8,"X4":4}]')
})
