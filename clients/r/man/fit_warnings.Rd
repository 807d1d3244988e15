\name{fit_warnings}
\alias{fit_warnings}
\alias{fit_table}
\alias{fit_diagnostics}
\title{A result's warnings, tables and diagnostics}
\description{What came with the estimates, for the groups that have rows in \code{x}.}
\usage{
fit_warnings(x)

fit_table(x, name = "points")

fit_diagnostics(x)
}
\arguments{
  \item{x}{A \code{\link{fishmort_result}}.}
  \item{name}{A table of the fit, such as \code{"points"}, \code{"methods"} or \code{"first_age_sensitivity"}.}
}
\value{
A data frame.

\code{fit_warnings} has \code{group} (its values joined by commas, or \code{NA} without \code{group_by}), \code{code},
\code{severity} and \code{message}, the gravest first. \code{"serious"} means that the number is probably wrong,
\code{"caution"} is something to weigh, and \code{"note"} says how the table was read.

\code{fit_table} has the group columns beside each group's rows of that table, and \code{fit_diagnostics} has a row for
each group.
}
\examples{
if (nzchar(Sys.getenv("FISHMORT_URL"))) {
  fish <- data.frame(age = 2:7, count = c(212, 98, 57, 22, 13, 5))
  result <- estimate(fish, "chapman-robson")
  print(fit_warnings(result))
  print(fit_table(result))
}
}
