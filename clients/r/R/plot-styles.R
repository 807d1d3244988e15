# How each estimator is drawn, which the service's catalog does not say.
#   x, per, series  columns of `points`: the axis, a divisor of the counts, and what splits the curve
#   xlab, ylab      labels, in which {name} stands for an option
#   binned          whether the rows are counts that may be added into wider classes
#   rates           a pattern for the estimates that are drawn by group
plot_style <- function(estimator) {
  age <- "Age ({time_unit}s)"
  style <- switch(estimator,
    `catch-curve` = , `chapman-robson` = , `poisson-glmm` = , heincke = , `mean-age` = , `selective-catch-curve` = ,
    `year-class-curve` = , `age-length-key` =
      list(x = "age", xlab = age, ylab = "Number of fish", log = TRUE),
    `beverton-holt` = , `median-length` = , `ehrhardt-ault` =
      list(x = "length", xlab = "Length", ylab = "Number of fish", binned = TRUE),
    `stage-regression` = , `grouped-mle` =
      list(x = "age", xlab = age, ylab = "Abundance", log = TRUE, rates = "(alpha|beta)[0-9]+"),
    `length-converted-catch-curve` = list(
      x = "age", xlab = "Age from length ({time_unit}s)", ylab = "Fish per {time_unit} of growth", log = TRUE,
      per = "duration"
    ),
    `powell-wetherall` =
      list(x = "cutoff", xlab = "Cut-off length", ylab = "Mean length above it, less the cut-off", rates = "Z_over_k"),
    `gedamke-hoenig` = list(x = "year", xlab = "Year", ylab = "Mean length", rates = "Z[0-9]"),
    growth = list(x = "age", xlab = age, ylab = "Mean length", rates = "k|linf"),
    `natural-mortality` = list(rates = "hamel_cope"),
    `z-on-effort` = list(x = "effort", xlab = "Fishing effort", ylab = "Z (1/{time_unit})", rates = "M|q"),
    `abundance-ratio` = list(x = "year", xlab = "Year", ylab = "Z (1/year)"),
    `tag-return` = list(
      x = "recapture_year", xlab = "Year of recapture", ylab = "Tags returned", log = TRUE, series = "release_year",
      rates = "M"
    ),
    `mark-recapture` = list(
      x = "occasion", xlab = "Occasion", ylab = "Animals next caught", log = TRUE, series = "release_occasion",
      rates = "phi[0-9]*|Z"
    ),
    brownie = list(
      x = "recapture_year", xlab = "Year of recapture", ylab = "Tags returned", log = TRUE, series = "release_year",
      rates = "S[0-9]*|Z"
    ),
    `cohort-analysis` = list(x = "year", xlab = "Year", ylab = "F (1/year)", rates = "F[0-9]+"),
    `length-cohort-analysis` = list(x = "length", xlab = "Length", ylab = "F (1/year)", rates = "F"),
    `multispecies-vpa` = list(x = "year", xlab = "Year", ylab = "F (1/year)", series = "species", rates = "M2_.+"),
    `catch-at-age` = list(x = "year", xlab = "Year", ylab = "Catch (numbers)", log = TRUE, series = "age", rates = "M"),
    elefan = list(x = "age", xlab = "Age since t_anchor (years)", ylab = "Length", rates = "k|linf"),
    lbspr = list(x = "length", xlab = "Length", ylab = "Number of fish", rates = "SPR"),
    `per-recruit` = list(x = "f", xlab = "F (1/year)", ylab = "Yield per recruit", rates = "F0[.]1|SPR"),
    nbw = list(x = "weight", xlab = "Tow weight (standard tows)", ylab = "Count in the tow", log = TRUE, rates = "m"),
    `nbw-mortality` =
      list(x = "size", xlab = "Size ({size_unit})", ylab = "Larvae per standard tow", log = TRUE, rates = "theta2"),
    `larval-survey` = list(
      x = "age", xlab = "Age (days since spawning)", ylab = "Larvae per 10 m\u00b2 per day", log = TRUE,
      rates = "beta|Z"
    ),
    `larval-sizes` =
      list(x = "length", xlab = "Length (mm)", ylab = "Number of larvae", log = TRUE, per = "classes_wide"),
    `egg-production` = list(x = "age", xlab = age, ylab = "Eggs per unit of area per {time_unit}", log = TRUE),
    `spawning-biomass` = list(rates = "biomass"),
    `survey-simulation` = list(rates = "cv_[0-9]+"),
    list()
  )
  plain <- list(x = NA, xlab = NA, ylab = "Observed", log = FALSE, binned = FALSE, per = NA, series = NA, rates = "Z")
  utils::modifyList(plain, style)
}

# The style of a job's curve. For `compare` it is the preferred method's; an unknown estimator's runs along the
# first column.
curve_style <- function(job, fit, points) {
  style <- plot_style(if (job$estimator == "compare") fit$diagnostics[["preferred"]] else job$estimator)
  if (!style$x %in% names(points)) style$x <- style$xlab <- names(points)[1]
  if (identical(job$result$options[["model"]], "separate")) style$series <- "stanza"
  for (name in c("time_unit", "size_unit")) {
    unit <- job$result$options[[name]] %||% "unit"
    style[c("xlab", "ylab")] <- gsub(sprintf("{%s}", name), unit, c(style$xlab, style$ylab), fixed = TRUE)
  }
  style
}
