test_that("jobs are listed, and read again", {
  needs_service()
  label <- paste("\u00e9t\u00e9 & +", basename(tempfile()))
  estimate(erie, "heincke", label = label)
  estimate(erie, "catch-curve", label = label)
  jobs <- list_jobs(label = label, created_after = Sys.time() - 3600, limit = Inf)
  expect_identical(jobs$estimator, c("catch-curve", "heincke"))
  expect_lt(abs(as.numeric(Sys.time() - jobs$created_at[1], units = "secs")), 600)
  expect_identical(nrow(list_jobs(label = label, limit = 1)), 1L)
  expect_named(list_jobs(label = label, status = "failed"), names(jobs))
  expect_equal(value_of(job_result(jobs$id[1])), log(2))
  expect_output(print(get_job(jobs$id[1])), "succeeded")
  expect_error(get_job("none"), class = "fishmort_not_found")
})

test_that("a list runs over several pages", {
  mock <- local_mock_service(
    reply(200, '{"jobs": [{"id": "a"}], "next_cursor": "more"}'),
    reply(200, '{"jobs": [{"id": "b"}], "next_cursor": null}')
  )
  expect_identical(list_jobs(url = mock$url)$id, c("a", "b"))
})

test_that("a long job can be cancelled", {
  needs_service()
  job <- submit(service_at(), "survey-simulation", NULL, list(tows = 2000, runs = 10000))
  expect_identical(cancel_job(job$id)$status, "cancelled")
  expect_error(job_result(job$id), class = "fishmort_job_cancelled")
})

test_that("an interrupt ends the wait, and leaves the job", {
  needs_service()
  skip_if_not_installed("callr")
  job <- submit(service_at(), "survey-simulation", NULL, list(tows = 2000, runs = 10000))
  withr::defer(cancel_job(job$id))
  process <- callr::r_bg(function(id) {
    tryCatch({
      fishmort::get_job(id)
      cat("waiting\n")
      fishmort::job_result(id)
    }, interrupt = function(condition) "interrupted")
  }, list(job$id), stderr = NULL)
  withr::defer(process$kill())
  process$poll_io(30000)
  Sys.sleep(1)
  process$interrupt()
  process$wait(10000)
  expect_identical(process$get_result(), "interrupted")
  expect_true(get_job(job$id)$status %in% c("queued", "running"))
})

test_that("the plot and the report are saved", {
  needs_service()
  result <- estimate(lakes, "catch-curve", group_by = "lake")
  text_of <- function(path) paste(readLines(path, warn = FALSE), collapse = "")
  svg <- text_of(save_plot(result, withr::local_tempfile(fileext = ".svg"), fit = 2, width = 400))
  expect_match(svg, "^<svg.*Huron")
  expect_match(text_of(save_report(result, withr::local_tempfile(fileext = ".html"))), "0.6931")
  expect_error(save_plot(result, tempfile(fileext = ".png")), class = "fishmort_bad_argument")
})
