test_that("an unweighted catch curve agrees with lm", {
  needs_service()
  result <- estimate(uneven, "catch-curve", first_age = 2, weighted = FALSE)
  slope <- summary(lm(log(count) ~ age, uneven))$coefficients["age", ]
  expect_s3_class(result, c("fishmort_result", "data.frame"), exact = TRUE)
  expect_named(result, c("estimate", "value", "se", "lower", "upper", "unit", "error"))
  expect_equal(value_of(result), -slope[["Estimate"]], tolerance = 1e-12)
  expect_equal(result$se[1], slope[["Std. Error"]], tolerance = 1e-10)
  expect_equal(fit_table(result)$fitted, unname(exp(fitted(lm(log(count) ~ age, uneven)))))
  expect_equal(fit_diagnostics(result)$r_squared, cor(uneven$age, log(uneven$count))^2)
})

test_that("compare gives each lake's Z", {
  needs_service()
  result <- estimate(lakes, "compare", group_by = "lake")
  expect_identical(result$lake[result$estimate == "catch-curve"], c("Erie", "Huron"))
  expect_equal(value_of(result, "catch-curve"), log(c(2, 4)))
})

test_that("a path is read, with its columns and read settings", {
  needs_service()
  path <- as_csv(data.frame(years = 1:6, landed = erie$count + 0.5), utils::write.csv2)
  result <- estimate(path, "catch-curve", weighted = FALSE, columns = c(age = "years", count = "landed"),
                     read = list(decimal = "comma"))
  expect_equal(value_of(result), -coef(lm(log(count + 0.5) ~ age, erie))[["age"]])
})

test_that("a table of single fish is counted", {
  needs_service()
  expect_equal(value_of(estimate(table(age = rep(erie$age, erie$count)), "catch-curve")), log(2))
})

test_that("an estimator may need no table, and options keep every digit", {
  needs_service()
  max_age <- c(oldest = 10 + 1 / 3)
  result <- estimate(NULL, "natural-mortality", max_age = max_age, k = NULL)
  expect_equal(value_of(result, "hamel_cope"), 5.4 / max_age[[1]])
  expect_identical(get_job(result)$result$options$max_age, max_age[[1]])
})

test_that("names, factors, dates, row names and missing values arrive", {
  needs_service()
  names <- c("\u00c5land \"north\"", "\u6e56\\")
  fish <- transform(lakes, lake = factor(lake, labels = names), day = as.Date("2024-05-17"))
  fish$count[6] <- NA
  result <- withr::with_locale(c(LC_CTYPE = "C"), estimate(fish, "catch-curve", group_by = c("lake", "day")))
  expect_setequal(result$lake, names)
  expect_identical(unique(result$day), "2024-05-17")
  expect_equal(value_of(result[result$lake == names[1], ]), log(2))
  expect_true("rows_skipped" %in% fit_warnings(result)$code)

  species <- data.frame(max_age = c(20, 9), row.names = c("cod", "sprat"))
  expect_equal(value_of(estimate(species, "natural-mortality", group_by = "row_name"), "hamel_cope"), 5.4 / c(20, 9))
})

test_that("a table of tows adds the empty ones, and a matrix is an option", {
  needs_service()
  catch <- expand.grid(tow = c("a", "b", "c", "d"), length = 4:8)
  catch$count <- c(1, 2, 4, 3) * 2^(8 - catch$length)
  hauls <- data.frame(tow = letters[1:7], haul_factor = 1)
  growth <- cbind(age = c(2, 22), length = c(3, 13))
  for (tows in list(hauls, as_csv(hauls))) {
    result <- estimate(catch, "larval-survey", tows = tows, growth = growth, hazard = "exponential")
    expect_equal(fit_diagnostics(result)$tows, 7)
    # The catch halves with each mm, which takes two days to grow.
    expect_equal(value_of(result), log(2) / 2, tolerance = 0.02)
  }
})

test_that("a number of tows is an option", {
  needs_service()
  cohort <- data.frame(age = 1:6, abundance = erie$count / 100)
  result <- estimate(cohort, "grouped-mle", tows = 961, hazards = "exponential", max_age = 7)
  expect_equal(get_job(result)$result$options$tows, 961)
})

test_that("the catalog is listed and described", {
  needs_service()
  expect_true(all(c("compare", "heincke") %in% estimators()$id))
  expect_output(print(describe_estimator("beverton-holt")), "linf (required)", fixed = TRUE)
})
