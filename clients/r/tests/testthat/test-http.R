test_that("outages are retried under one key, after the pause that was asked for", {
  mock <- local_mock_service(problem(429, `Retry-After` = "1"), "drop", reply(502, "<html>"), done)
  expect_identical(suppressMessages(estimate(erie, "heincke", url = mock$url))$value, 0.5)
  seen <- mock$seen()
  expect_length(seen, 4)
  expect_length(unique(vapply(seen, `[[`, "", "key")), 1)
  expect_gte(seen[[2]]$time - seen[[1]]$time, 1)
  expect_match(seen[[4]]$body, '{"age":1,"count":1024}', fixed = TRUE)
})

test_that("a pending job is waited for, through an outage", {
  pending <- reply(202, '{"id": "1", "status": "running"}')
  mock <- local_mock_service(pending, problem(503), reply(504), pending, done)
  expect_identical(suppressMessages(estimate(erie, "heincke", url = mock$url))$value, 0.5)
  expect_identical(vapply(mock$seen(), `[[`, "", "path"), c("/v1/estimators/heincke/jobs", rep("/v1/jobs/1", 4)))
})

test_that("retries end", {
  withr::local_options(fishmort.retry_seconds = 0.5)
  mock <- local_mock_service(problem(503, `Retry-After` = "3600"), "drop")
  expect_error(estimators(url = mock$url), "It went wrong. Put it right.", class = "fishmort_unavailable")
  expect_error(suppressMessages(estimators(url = mock$url)), class = "fishmort_unavailable")
})

test_that("other failures are not retried", {
  mock <- local_mock_service(problem(500), reply(200, "<html>"), reply(404, '{"errors": "gone"}'))
  expect_error(estimators(url = mock$url), class = "fishmort_server_error")
  expect_error(estimators(url = mock$url), class = "fishmort_bad_reply")
  expect_error(estimators(url = mock$url), class = "fishmort_bad_reply")
  expect_length(mock$seen(), 3)
})

test_that("the idempotency key neither follows nor moves the random seed", {
  mock <- local_mock_service(done)
  draws <- replicate(2, withr::with_seed(1, {
    estimate(erie, "heincke", url = mock$url)
    runif(1)
  }))
  expect_identical(draws[1], withr::with_seed(1, runif(1)))
  expect_length(unique(vapply(mock$seen(), `[[`, "", "key")), 2)
})

test_that("the API key is sent, and kept out of results and errors", {
  mock <- local_mock_service(done, problem(401))
  withr::local_envvar(FISHMORT_API_KEY = "made-up-key")
  result <- estimate(erie, "heincke", url = mock$url)
  error <- expect_error(estimators(url = mock$url, api_key = "made-up-too"), class = "fishmort_unauthorized")
  expect_identical(vapply(mock$seen(), `[[`, "", "authorization"), c("Bearer made-up-key", "Bearer made-up-too"))
  error$trace <- NULL # which testthat adds
  expect_length(grepRaw("made-up", serialize(list(result, error), NULL)), 0)
})

test_that("the address comes from the argument, the environment or the default", {
  withr::local_envvar(FISHMORT_URL = "http://127.0.0.1:1/base/")
  expect_identical(service_at("http://127.0.0.1:2")$url, "http://127.0.0.1:2")
  expect_identical(service_at()$url, "http://127.0.0.1:1/base")
  withr::local_envvar(FISHMORT_URL = NA)
  expect_identical(service_at()$url, "http://127.0.0.1:8000")
})

test_that("any table that the catalog names is a part of the form", {
  mock <- local_mock_service(done, about = '{"options_schema": {}, "tables": {"growth": {}, "aged": {}, "eggs": {}}}')
  estimate(erie, "heincke", growth = as_csv(erie), aged = erie, eggs = rbind(1:2, 3:4), hazard = "pareto",
           url = mock$url)
  body <- mock$seen()[[1]]$body
  parts <- regmatches(body, gregexpr('(?<= name=")[a-z]+', body, perl = TRUE))[[1]]
  expect_identical(parts, c("file", "growth", "aged", "request"))
  expect_match(body, '{"options":{"eggs":[[1,2],[3,4]],"hazard":"pareto"}}', fixed = TRUE)
})
