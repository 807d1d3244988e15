# Times one kind of fit on a CSV file, and prints the seconds per call and the answers as JSON.
# Rscript fits.R MODEL FILE REPEATS
arguments <- commandArgs(trailingOnly = TRUE)
table <- read.csv(arguments[2])

mixed_model <- function(catch) {
  ages <- min(catch$age):(3 * max(catch$age[catch$count > 0]))
  padded <- data.frame(age = ages, count = catch$count[match(ages, catch$age)])
  padded$count[is.na(padded$count)] <- 0
  -lme4::fixef(lme4::glmer(count ~ age + (1 | age), padded, poisson))[["age"]]
}

model <- switch(arguments[1],
  "poisson-glmm" = function() mixed_model(table),
  "groups" = function() vapply(split(table, table$stock), mixed_model, 0),
  "nbw" = function() exp(coef(MASS::glm.nb(count ~ offset(log(weight)), table))[[1]]),
  "nbw-mortality" = function() {
    fit <- glmmTMB::glmmTMB(count ~ size + offset(log(weight)), table, glmmTMB::nbinom2, dispformula = ~ factor(size))
    -glmmTMB::fixef(fit)$cond[["size"]]
  }
)

quietly <- function() suppressMessages(suppressWarnings(model()))
repeats <- as.integer(arguments[3])
if (repeats > 1) invisible(replicate(3, quietly())) else invisible(loadNamespace("lme4"))
seconds <- numeric(repeats)
for (i in seq_len(repeats)) {
  began <- Sys.time()
  answer <- quietly()
  seconds[i] <- as.numeric(Sys.time() - began, units = "secs")
}
cat(jsonlite::toJSON(list(seconds = seconds, answer = unname(answer)), digits = NA))
