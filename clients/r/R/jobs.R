list_jobs <- function(status = NULL, estimator = NULL, label = NULL, created_after = NULL, created_before = NULL,
                      limit = 50, url = NULL, api_key = NULL) {
  if (!is_count(limit)) bad_argument("`limit` must be a whole number from 1, or Inf.")
  service <- service_at(url, api_key)
  query <- without_nulls(list(
    status = status, estimator = estimator, label = label,
    created_after = iso_time(created_after), created_before = iso_time(created_before)
  ))
  for (name in names(query)) check_string(query[[name]], name)
  jobs <- list()
  repeat {
    query$limit <- as.character(min(limit - length(jobs), 1000))
    page <- fetch(new_request(service, "jobs", query), "jobs")
    jobs <- c(jobs, page$jobs)
    query$cursor <- page$next_cursor
    if (is.null(page$next_cursor) || length(jobs) >= limit) break
  }
  jobs_frame(jobs)
}

get_job <- function(job, url = NULL, api_key = NULL) {
  service <- service_of(job, url, api_key)
  as_job(job_request(service, job), service)
}

cancel_job <- function(job, url = NULL, api_key = NULL) {
  service <- service_of(job, url, api_key)
  as_job(httr2::req_body_raw(job_request(service, job, "cancel"), "{}", "application/json"), service)
}

job_result <- function(job, url = NULL, api_key = NULL) {
  service <- service_of(job, url, api_key)
  finished_result(service, fetch(job_request(service, job), "status"))
}

print.fishmort_job <- function(x, ...) {
  say(c(
    sprintf("Job %s (%s)", x$id, toString(c(x$estimator, x$label))),
    if (x$status == "running") sprintf("running: %.0f%%", 100 * x$progress) else x$status,
    x$error$message
  ))
  invisible(x)
}

# `job` is an id, a job or a result. The last two know which service they came from.
service_of <- function(job, url, api_key) service_at(url %||% attr(job, "url"), api_key)

job_request <- function(service, job, route = NULL, query = list()) {
  id <- if (inherits(job, "fishmort_job")) job$id else attr(job, "job")$id %||% job
  if (!is_string(id) || !nzchar(id)) bad_argument("`job` must be a job, its id, or a result of `estimate()`.")
  new_request(service, c("jobs", id, route), query)
}

as_job <- function(request, service) structure(fetch(request, "status"), url = service$url, class = "fishmort_job")

jobs_frame <- function(jobs) {
  frame <- frame_of(jobs, c("id", "estimator", "label", "status"), NA_character_)
  frame$progress <- field_of(jobs, "progress", NA_real_)
  for (name in c("created_at", "started_at", "finished_at")) {
    frame[[name]] <- as.POSIXct(field_of(jobs, name, NA_character_), "UTC", format = "%Y-%m-%dT%H:%M:%OS")
  }
  frame$error <- field_of(lapply(jobs, `[[`, "error"), "message", NA_character_)
  frame
}

iso_time <- function(time) {
  if (inherits(time, c("POSIXt", "Date"))) format(as.POSIXct(time), "%Y-%m-%dT%H:%M:%OS6Z", tz = "UTC") else time
}
