# jsonlite is not used for writing: version 1.8.4 rounds to 15 digits, and turns Inf into null.

as_utf8 <- function(text) {
  native <- !is.na(text) & Encoding(text) == "unknown"
  converted <- iconv(text[native], "", "UTF-8")
  # The C locale can convert nothing beyond ASCII, and its text is usually UTF-8 already.
  converted[is.na(converted)] <- `Encoding<-`(text[native][is.na(converted)], "UTF-8")
  text[native] <- converted
  text <- enc2utf8(text)
  if (!all(validUTF8(text))) {
    bad_argument(
      "The text '", iconv(text[!validUTF8(text)][1], "latin1", "ASCII", "byte"), "' is in an unknown encoding. ",
      "Read its file with `fileEncoding`, or pass the file's path."
    )
  }
  text
}

json_strings <- function(text) {
  text <- gsub("([\"\\\\])", "\\\\\\1", as_utf8(text), perl = TRUE)
  odd <- grepl("[\\x01-\\x1f]", text, perl = TRUE)
  for (code in 1:31) {
    text[odd] <- gsub(intToUtf8(code), sprintf("\\u%04x", code), text[odd], fixed = TRUE)
  }
  paste0("\"", text, "\"", recycle0 = TRUE)
}

as_basic <- function(x) {
  if (inherits(x, "POSIXt")) {
    format(x, "%Y-%m-%dT%H:%M:%S")
  } else if (inherits(x, "Date")) {
    format(x, "%Y-%m-%d")
  } else if (is.numeric(x) || inherits(x, "difftime")) {
    as.double(x)
  } else if (is.logical(x)) {
    as.logical(x)
  } else {
    as.character(x)
  }
}

# Each element as JSON. An infinity goes as text, so that it is never taken for a missing value.
json_values <- function(x) {
  x <- as_basic(x)
  distinct <- unique(x)
  json <- switch(typeof(x),
    double = sprintf(ifelse(is.infinite(distinct), "\"%g\"", "%.17g"), distinct),
    logical = ifelse(distinct, "true", "false"),
    json_strings(distinct)
  )
  json[is.na(distinct)] <- "null"
  json[match(x, distinct)]
}

json_array <- function(items) paste0("[", paste(items, collapse = ","), "]")

json_rows <- function(frame) {
  keys <- paste0(c("{", rep(",", length(frame) - 1)), json_strings(names(frame)), ":")
  pieces <- c(rbind(as.list(keys), lapply(unname(as.list(frame)), json_values)), "}")
  json_array(do.call(paste0, pieces))
}

# A named list is an object, a matrix is its rows, and a vector of one is a scalar.
to_json <- function(x) {
  if (is.null(x)) {
    "null"
  } else if (is.data.frame(x)) {
    json_rows(x)
  } else if (is.matrix(x)) {
    json_array(apply(x, 1, function(row) json_array(json_values(row))))
  } else if (is.list(x)) {
    items <- vapply(x, to_json, "")
    if (is_named(x)) paste0("{", paste0(json_strings(names(x)), ":", items, collapse = ","), "}") else json_array(items)
  } else if (is.atomic(x)) {
    if (length(x) == 1) json_values(x) else json_array(json_values(x))
  } else {
    bad_argument("A value of class ", class(x)[1], " cannot be sent. Give numbers, text, TRUE or FALSE.")
  }
}
