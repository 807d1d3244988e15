# A weighted catch curve behind plumber, which stores nothing: Rscript plumber.R PORT
catch_curve <- function(req) {
  catch <- req$body$data
  catch <- catch[catch$age >= catch$age[which.max(catch$count)] & catch$count > 0, ]
  weights <- pmax(fitted(lm(log(count) ~ age, catch)), 0)
  slope <- summary(lm(log(count) ~ age, catch, weights = weights))$coefficients["age", ]
  list(Z = -slope[[1]], se = slope[[2]])
}

plumber::pr() |>
  plumber::pr_post("/", catch_curve, serializer = plumber::serializer_unboxed_json(digits = NA)) |>
  plumber::pr_run(host = "127.0.0.1", port = as.integer(commandArgs(trailingOnly = TRUE)[1]), docs = FALSE, quiet = TRUE)
