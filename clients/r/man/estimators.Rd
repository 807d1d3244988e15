\name{estimators}
\alias{estimators}
\alias{describe_estimator}
\title{The service's estimators}
\description{List the estimators, or see one's columns, options, assumptions and references.}
\usage{
estimators(url = NULL, api_key = NULL)

describe_estimator(estimator, url = NULL, api_key = NULL)
}
\arguments{
  \item{estimator}{An estimator's id.}
  \item{url, api_key}{The service and its key, as in \code{\link{estimate}}.}
}
\value{
\code{estimators} gives a data frame of \code{id}, \code{title} and \code{purpose}. \code{describe_estimator} gives
the catalog's entry as a list, which prints as a help page.
}
\examples{
if (nzchar(Sys.getenv("FISHMORT_URL"))) {
  print(estimators()$id)
  describe_estimator("chapman-robson")
}
}
