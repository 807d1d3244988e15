# The text that a plot draws, read from an uncompressed PDF.
drawn_text <- function(...) {
  path <- withr::local_tempfile(fileext = ".pdf")
  withr::with_pdf(path, plot(...), compress = FALSE, useKerning = FALSE)
  lines <- grep("\\) Tj$", readLines(path, warn = FALSE), value = TRUE, useBytes = TRUE)
  gsub("\\\\", "", sub("^[^(]*\\((.*)\\) Tj$", "\\1", lines, useBytes = TRUE), useBytes = TRUE)
}

expect_drawn <- function(text, ...) testthat::expect_identical(setdiff(text, drawn_text(...)), character())

test_that("a fit shows its points, curve and band", {
  needs_service()
  result <- estimate(uneven, "chapman-robson", first_age = 3, confidence = 0.9)
  expect_drawn(c("Age (years)", "Used", "Left out", "Fitted", "90% interval"), result)
  expect_drawn(c("Mine", "Catch"), result, main = "Mine", ylab = "Catch", log = "")
})

test_that("compare shows the methods, and a grouped job its groups", {
  needs_service()
  result <- estimate(lakes, "compare", group_by = "lake")
  expect_drawn(c("Erie", "Huron", "Z (1/year), with 95% interval"), result)
  expect_drawn("S (fraction), with 95% interval", result, estimate = c("Z", "S"))
  huron <- result[result$lake == "Huron", ]
  expect_drawn(c("Huron", "chapman-robson", "heincke", "Preferred"), huron)
  expect_drawn("Fitted", huron, "fit")
  expect_error(plot(result, "fit"), class = "fishmort_bad_argument")
  expect_error(plot(result, estimate = "Q"), class = "fishmort_bad_argument")
})

test_that("years run along an axis, and many groups are ranked", {
  needs_service()
  years <- estimate(merge(lakes, data.frame(year = 2001:2004)), "heincke", group_by = c("lake", "year"))
  expect_drawn(c("year", "Erie", "Huron"), years)
  expect_identical(grep("^200", drawn_text(years), value = TRUE), as.character(2001:2004))
  many <- estimate(merge(erie, data.frame(site = paste("site", 1:41))), "heincke", group_by = "site")
  expect_drawn("Groups, from lowest to highest", many)
})

test_that("every estimator's example prints and plots, and leaves the margins alone", {
  needs_service()
  withr::local_pdf(NULL)
  before <- par("mar", "mfrow")
  for (id in estimators()$id) {
    example <- describe_estimator(id)$example
    tables <- lapply(example[setdiff(names(example), c("options", "columns", "group_by", "read", "label"))], frame_of)
    result <- do.call(estimate, c(tables, list(estimator = id), example$options))
    expect_output(print(result), id)
    expect_silent(plot(result))
  }
  expect_equal(par("mar", "mfrow"), before)
})
