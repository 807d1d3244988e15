json_part <- function(json) curl::form_data(charToRaw(json), "application/json")

# A table as a part of the form. `name` is the argument that it came in.
table_part <- function(table, name) {
  if (is_string(table)) {
    if (!utils::file_test("-f", table) || file.access(table, 4) != 0) {
      bad_argument("`", name, "` is the path '", table, "', where no file can be read.")
    }
    return(curl::form_file(table, "application/octet-stream"))
  }
  json_part(json_rows(with_row_names(as_frame(table, name))))
}

as_frame <- function(table, name) {
  if (is.table(table) && is_named(dimnames(table))) {
    table <- as.data.frame(table, responseName = "count", stringsAsFactors = FALSE)
  } else if (is.matrix(table) && !is.null(colnames(table))) {
    table <- as.data.frame(unclass(table), stringsAsFactors = FALSE)
  }
  if (!is.data.frame(table)) {
    bad_argument("`", name, "` must be a data frame, a matrix or table with names, or the path of a file.")
  }
  check_frame(table, name)
  table
}

check_frame <- function(frame, name) {
  if (!nrow(frame) || !length(frame)) bad_argument("`", name, "` has no rows, or no columns.")
  if (twice <- anyDuplicated(names(frame))) {
    bad_argument("`", name, "` has two columns named '", names(frame)[twice], "'. Rename one.")
  }
  flat <- vapply(frame, function(column) (is.atomic(column) && NCOL(column) == 1) || inherits(column, "POSIXlt"), NA)
  if (!all(flat)) {
    bad_argument("The column '", names(frame)[!flat][1], "' of `", name, "` is a list or a matrix. Remove it.")
  }
}

with_row_names <- function(frame) {
  header <- row_names_header(frame)
  if (is.null(header) || header %in% names(frame)) {
    return(frame)
  }
  list2DF(c(stats::setNames(list(attr(frame, "row.names")), header), as.list(frame)))
}

# NULL for row names that only record positions, as those left by subsetting do.
row_names_header <- function(frame) {
  labels <- attr(frame, "row.names")
  if (.row_names_info(frame) < 0) {
    NULL
  } else if (is_matrix_shaped(frame)) {
    "" # The service works out what runs down the side of a matrix with an empty corner.
  } else if (is.character(labels) && all(grepl("^(18|19|20|21)[0-9]{2}$", labels))) {
    if (!"year" %in% tolower(names(frame))) "year"
  } else if (!all(grepl("^[0-9.]+$", labels))) {
    "row_name"
  }
}

# Whether every column is headed by a class or a year, such as 3, X3 or age_3.
is_matrix_shaped <- function(frame) {
  headers <- names(frame)[!grepl("^(total|sum|n)$", names(frame), ignore.case = TRUE)]
  length(headers) > 1 && all(grepl("^(x|a|age|l|len|length|y|yr|year)?[ ._>=+]*[0-9]", headers, ignore.case = TRUE))
}
