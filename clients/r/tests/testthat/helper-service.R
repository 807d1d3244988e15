needs_service <- function() {
  if (nzchar(Sys.getenv("FISHMORT_URL"))) {
    return(invisible())
  }
  reason <- "FISHMORT_URL does not name a running service"
  if (identical(tolower(Sys.getenv("CI")), "true")) stop(reason) else testthat::skip(reason)
}

# Erie's catch halves with each year of age, so Z = log(2). Huron's falls to a quarter, so Z = log(4).
erie <- data.frame(age = 1:6, count = 1024 / 2^(0:5))
lakes <- rbind(cbind(lake = "Erie", erie), data.frame(lake = "Huron", age = 1:6, count = 4096 / 4^(0:5)))
rising <- data.frame(age = 1:5, count = c(10, 21, 39, 82, 160))
uneven <- data.frame(age = 2:7, count = c(212, 98, 57, 22, 13, 5))

value_of <- function(result, name = "Z") result$value[result$estimate %in% name]

printed <- function(x) gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))

as_csv <- function(frame, write = utils::write.csv, envir = parent.frame()) {
  path <- withr::local_tempfile(fileext = ".csv", .local_envir = envir)
  write(frame, path, row.names = FALSE)
  path
}

# Three lakes with a plus group each, of which Rising has a serious warning; and Tiny, which has no answer.
mixed <- function() {
  fish <- rbind(lakes, cbind(lake = "Rising", rbind(rising, c(6, 300))), data.frame(lake = "Tiny", age = 1, count = 3))
  fish$age[fish$age == 6] <- "6+"
  suppressWarnings(estimate(fish, "catch-curve", first_age = 1, group_by = "lake"), classes = "fishmort_warning")
}
