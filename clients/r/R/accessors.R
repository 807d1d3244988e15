severities <- c("serious", "caution", "note")

fit_warnings <- function(x) {
  shown <- fits_in(x)
  by_fit <- lapply(shown$fits, `[[`, "warnings")
  found <- list2DF(c(
    list(group = rep(shown$labels, lengths(by_fit))),
    frame_of(unlist(by_fit, recursive = FALSE), c("code", "severity", "message"), NA_character_)
  ))
  found <- found[order(match(found$severity, severities)), ]
  rownames(found) <- NULL
  found
}

fit_table <- function(x, name = "points") {
  check_string(name, "name")
  shown <- fits_in(x)
  known <- unique(unlist(lapply(shown$fits, function(fit) names(fit$tables))))
  if (!name %in% known) {
    bad_argument("This result has no table '", name, "'.", if (length(known)) paste0(" It has: ", toString(known), "."))
  }
  by_fit <- lapply(shown$fits, function(fit) fit$tables[[name]])
  beside_groups(frame_of(unlist(by_fit, recursive = FALSE)), shown$groups, lengths(by_fit))
}

fit_diagnostics <- function(x) {
  shown <- fits_in(x)
  by_fit <- lapply(shown$fits, `[[`, "diagnostics")
  columns <- lapply(stats::setNames(nm = unique(unlist(lapply(by_fit, names)))), function(name) {
    values <- lapply(by_fit, `[[`, name)
    if (any(vapply(values, is.list, NA))) values else field_of(by_fit, name)
  })
  beside_groups(columns, shown$groups, 1)
}

beside_groups <- function(columns, groups, times) {
  clash <- names(groups) %in% names(columns)
  names(groups)[clash] <- paste0("group_", names(groups)[clash])
  list2DF(c(lapply(groups, rep, times), columns))
}
