\name{save_plot}
\alias{save_plot}
\alias{save_report}
\title{Save the service's plot or report}
\description{
Write a job's plot as SVG, or its printable HTML report with the estimates, plot, warnings and methods. Both are of the
whole job, whichever rows of its result are given.
}
\usage{
save_plot(job, file, fit = NULL, width = NULL, url = NULL, api_key = NULL)

save_report(job, file, url = NULL, api_key = NULL)
}
\arguments{
  \item{job}{A \code{\link{fishmort_result}}, a job, or its id.}
  \item{file}{A path that ends in \file{.svg} for the plot, or \file{.html} for the report. It is overwritten.}
  \item{fit}{Draw one group's fit: its position among the job's groups, from 1.}
  \item{width}{In pixels, from 280 to 2000. By default 720.}
  \item{url, api_key}{The service and its key, as in \code{\link{estimate}}. A job or a result knows its own
    service, but does not hold the key.}
}
\value{\code{file}, invisibly.}
\examples{
if (nzchar(Sys.getenv("FISHMORT_URL"))) {
  fish <- data.frame(age = 2:7, count = c(212, 98, 57, 22, 13, 5))
  save_report(estimate(fish, "compare"), tempfile(fileext = ".html"))
}
}
