# The arguments in `...`, as the form's `tables` and the request's `options`. `about` describes the estimator.
sort_arguments <- function(arguments, about) {
  if (length(arguments) && !is_named(arguments)) {
    bad_argument("Options must be named, as in `first_age = 2` or `group_by = \"lake\"`.")
  }
  if (twice <- anyDuplicated(names(arguments))) bad_argument("`", names(arguments)[twice], "` is given twice.")
  tables <- options <- list()
  for (name in names(arguments)) {
    value <- arguments[[name]]
    if (is_table_argument(value, name, about)) {
      if (name %in% c("file", "request")) bad_argument("Give the main table as `data`, not as `", name, "`.")
      tables[[name]] <- table_part(value, name)
    } else if (!is.null(value) || !name %in% table_names(about)) {
      options[name] <- list(as_option(value, option_schema(about, name)))
    }
  }
  list(tables = tables, options = options)
}

table_names <- function(about) union(names(about[["tables"]]), if (isTRUE(about[["takes_tow_table"]])) "tows")

is_table_argument <- function(value, name, about) {
  if (name %in% table_names(about)) {
    return(is.data.frame(value) || is_string(value))
  }
  # An option that is a list of records, such as a simulation's population, is also written as a data frame.
  is.data.frame(value) && is.null(option_schema(about, name)[["items"]][["$ref"]])
}

option_schema <- function(about, name) {
  schema <- about$options_schema$properties[[name]]
  schema[["anyOf"]][[1]] %||% schema
}

# A vector's names count only where an object is wanted: `k = coef(fit)["k"]` is a number.
as_option <- function(value, schema) {
  wants_list <- isTRUE(schema[["type"]] %in% c("array", "object"))
  if (!wants_list || !is.atomic(value) || is.matrix(value) || all(is.na(value))) {
    return(value)
  }
  as.list(if (schema[["type"]] == "array") unname(value) else value)
}

as_object <- function(x, name, example) {
  if (!length(x)) {
    return(NULL)
  }
  if (!is_named(x)) bad_argument("`", name, "` must have names, as in `", name, " = ", example, "`.")
  as.list(x)
}
