result_columns <- c("estimate", "value", "se", "lower", "upper", "unit", "error")

new_result <- function(job, url) {
  fits <- job$result$fits
  groups <- frame_of(lapply(fits, `[[`, "group"))
  clash <- names(groups) %in% result_columns
  names(groups)[clash] <- paste0("group_", names(groups)[clash])

  # A group with no answer has one row, for its error.
  by_fit <- lapply(fits, function(fit) if (length(fit$estimates)) fit$estimates else list(NULL))
  fit <- rep(seq_along(fits), lengths(by_fit))
  estimates <- unlist(by_fit, recursive = FALSE, use.names = FALSE)
  frame <- list2DF(c(
    lapply(groups, `[`, fit),
    list(estimate = unlist(lapply(by_fit, function(found) names(found) %||% NA_character_))),
    frame_of(estimates, c("value", "se", "lower", "upper"), NA_real_),
    list(unit = field_of(estimates, "unit", NA_character_)),
    list(error = field_of(lapply(fits, `[[`, "error"), "message", NA_character_)[fit])
  ))
  structure(frame, job = job, fit_groups = groups, url = url, class = c("fishmort_result", "data.frame"))
}

# Whether `x` still has the job and the columns that its methods rely on.
is_whole <- function(x) {
  !is.null(attr(x, "job")) && all(c(names(attr(x, "fit_groups")), result_columns) %in% names(x))
}

as.data.frame.fishmort_result <- function(x, ...) {
  as.data.frame(structure(x, job = NULL, fit_groups = NULL, url = NULL, class = "data.frame"), ...)
}

`[.fishmort_result` <- function(x, ...) {
  part <- NextMethod()
  if (!is.data.frame(part)) {
    return(part)
  }
  for (name in c("job", "fit_groups", "url")) attr(part, name) <- attr(x, name)
  if (is_whole(part)) part else as.data.frame(part)
}

# Rows from several jobs have no one set of warnings.
rbind.fishmort_result <- function(...) {
  do.call(rbind, lapply(list(...), function(part) if (inherits(part, "fishmort_result")) as.data.frame(part) else part))
}

group_labels <- function(groups, sep = ", ") {
  if (!length(groups)) {
    return(NA_character_)
  }
  text <- lapply(groups, function(column) if (is.numeric(column)) sprintf("%.15g", column) else as.character(column))
  do.call(paste, c(unname(text), sep = sep))
}

# The fits that have rows in `x`, and their groups. If a group's name was edited, every fit counts, so that no
# warning is lost.
fits_in <- function(x) {
  if (!inherits(x, "fishmort_result") || is.null(attr(x, "job"))) {
    bad_argument("`x` must be a result of `estimate()`, or some of its rows with all its columns.")
  }
  groups <- attr(x, "fit_groups")
  fits <- attr(x, "job")$result$fits
  kept <- seq_along(fits)
  if (length(groups) && is_whole(x)) {
    at <- match(group_labels(as.list(x)[names(groups)], "\r"), group_labels(groups, "\r"))
    if (!anyNA(at)) kept <- unique(at)
  }
  groups <- lapply(groups, `[`, kept)
  list(fits = fits[kept], groups = groups, labels = group_labels(groups))
}
