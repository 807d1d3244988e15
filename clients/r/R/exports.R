save_plot <- function(job, file, fit = NULL, width = NULL, url = NULL, api_key = NULL) {
  if (!is.null(fit) && !is_count(fit)) bad_argument("`fit` must be a whole number from 1.")
  if (!is.null(width) && !is_count(width)) bad_argument("`width` must be a whole number of pixels.")
  query <- lapply(without_nulls(list(fit = if (!is.null(fit)) fit - 1, width = width)), sprintf, fmt = "%.0f")
  download(job_request(service_of(job, url, api_key), job, "plot.svg", query), file, "svg")
}

save_report <- function(job, file, url = NULL, api_key = NULL) {
  download(job_request(service_of(job, url, api_key), job, "report.html"), file, "html?")
}

download <- function(request, file, extension) {
  check_string(file, "file")
  if (!grepl(paste0("[.]", extension, "$"), file, ignore.case = TRUE)) {
    bad_argument("`file` must end in .", sub("?", "", extension, fixed = TRUE), ", as that is what the service writes.")
  }
  if (!dir.exists(dirname(file))) bad_argument("There is no folder '", dirname(file), "'.")
  content <- httr2::resp_body_raw(perform(request))
  writeBin(content, file)
  invisible(file)
}
