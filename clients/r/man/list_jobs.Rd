\name{list_jobs}
\alias{list_jobs}
\alias{get_job}
\alias{job_result}
\alias{cancel_job}
\title{Stored jobs}
\description{The service stores each call of \code{\link{estimate}} as a job, which can be read again or stopped.}
\usage{
list_jobs(status = NULL, estimator = NULL, label = NULL, created_after = NULL,
          created_before = NULL, limit = 50, url = NULL, api_key = NULL)

get_job(job, url = NULL, api_key = NULL)

job_result(job, url = NULL, api_key = NULL)

cancel_job(job, url = NULL, api_key = NULL)
}
\arguments{
  \item{status}{\code{"queued"}, \code{"running"}, \code{"succeeded"}, \code{"failed"} or \code{"cancelled"}.}
  \item{estimator, label}{List only the jobs of this estimator, or with this label.}
  \item{created_after, created_before}{A date-time, a date or ISO 8601 text. The last two are in UTC, unless the text
    has an offset.}
  \item{limit}{The most jobs to list; \code{Inf} for all.}
  \item{job}{A job, its id, or a \code{\link{fishmort_result}}.}
  \item{url, api_key}{The service and its key, as in \code{\link{estimate}}. A job or a result knows its own
    service, but does not hold the key.}
}
\value{
\code{list_jobs} gives a data frame, newest first.

\code{get_job} and \code{cancel_job} give the job as it stands, as a list. Its \code{result} holds the \code{options}
that were used, the \code{reading} of the table, and the \code{comparisons} between groups. Cancelling leaves a
finished job as it is.

\code{job_result} waits for the job, and then returns or fails as \code{\link{estimate}} does.
}
\examples{
if (nzchar(Sys.getenv("FISHMORT_URL"))) {
  fish <- data.frame(age = 2:7, count = c(212, 98, 57, 22, 13, 5))
  estimate(fish, "heincke", label = "spring survey")
  jobs <- list_jobs(label = "spring survey")
  job_result(jobs$id[1])
}
}
