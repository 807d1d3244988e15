# A panel for each estimate: along an axis if the last group column is a number, and otherwise a row for each group.
plot_groups <- function(rows, by, estimate, job, settings) {
  names <- chosen_estimates(rows, estimate, job, most = 4)
  if (length(names) > 1) {
    old <- graphics::par(mfrow = grDevices::n2mfrow(length(names)))
    on.exit(graphics::par(old))
  }
  last <- by[length(by)]
  for (name in names) {
    own <- rows[rows$estimate %in% c(name, NA), ]
    series <- if (length(by) > 1) group_labels(own[setdiff(by, last)]) else ""
    if (is.numeric(own[[last]]) && length(unique(series)) <= length(colours)) {
      plot_along(own, own[[last]], series, last, name, job, settings)
    } else if (nrow(own) <= 40) {
      plot_rows(own, group_labels(own[by]), name, job, settings)
    } else {
      own <- own[order(own$value, na.last = NA), ]
      plot_along(own, seq_len(nrow(own)), "", "Groups, from lowest to highest", name, job, settings)
    }
  }
}

plot_along <- function(rows, x, series, xlab, name, job, settings) {
  series <- factor(series, unique(series))
  at <- as.integer(series)
  ticks <- whole_ticks(x)
  x <- x + (at - (nlevels(series) + 1) / 2) * diff(range(x)) / 80
  frame <- list(xlim = range(x), ylim = interval_limits(rows), xlab = xlab, ylab = estimate_label(rows, name, job))
  open_plot(c(frame, ticks), settings)
  crowded <- length(x) > 60
  shades <- grDevices::adjustcolor(colours, if (crowded) 0.15 else 1)
  graphics::segments(x, rows$lower, x, rows$upper, col = shades[at], lwd = 1.5)
  symbols <- c(16, 15, 17, 18, 8, 4)
  graphics::points(x, rows$value, pch = symbols[at], col = colours[at], cex = if (crowded) 0.5 else 1)
  if (nlevels(series) > 1) top_legend(levels(series), col = colours, pch = symbols)
}

# A row for each estimate, with its interval.
plot_rows <- function(rows, labels, name, job, settings, preferred = NULL) {
  best <- labels %in% preferred
  labels <- ifelse(nchar(labels) > 30, paste0(substr(labels, 1, 27), "..."), labels)
  margins <- graphics::par("mai")
  margins[2] <- min(max(graphics::strwidth(labels, "inches")) + 0.4, graphics::par("fin")[1] / 2)
  old <- graphics::par(mai = margins)
  on.exit(graphics::par(old))

  y <- rev(seq_along(labels))
  frame <- list(xlim = interval_limits(rows), ylim = c(0.5, length(y) + 0.5), xlab = estimate_label(rows, name, job))
  open_plot(c(frame, ylab = "", yaxt = "n"), settings)
  graphics::abline(v = graphics::axTicks(1), col = "grey90")
  graphics::axis(2, y, labels, las = 1, tick = FALSE, gap.axis = -1, cex.axis = if (length(y) > 20) 0.7 else 1)
  graphics::segments(rows$lower, y, rows$upper, y, col = colours[1 + best], lwd = 2)
  graphics::points(rows$value, y, pch = ifelse(best, 18, 16), col = colours[1 + best], cex = ifelse(best, 1.8, 1.2))
  if (anyNA(rows$value)) {
    graphics::text(graphics::grconvertX(0, "npc"), y[is.na(rows$value)], "no answer", pos = 4, col = "grey40")
  }
  if (any(best)) top_legend("Preferred", pch = 18, col = colours[2], pt.cex = 1.5)
}

estimate_label <- function(rows, name, job) {
  unit <- setdiff(rows$unit, NA)
  paste0(
    name,
    if (length(unit) == 1 && unit != "dimensionless") sprintf(" (%s)", unit),
    if (!all(is.na(rows$lower))) paste(", with", level_of(job))
  )
}

# Wide enough for the intervals, unless a few vast ones would flatten the rest.
interval_limits <- function(rows) {
  reach <- 3 * stats::median(rows$upper - rows$lower, na.rm = TRUE)
  values <- range(rows$value, finite = TRUE)
  range(values, pmax(rows$lower, values[1] - reach), pmin(rows$upper, values[2] + reach), finite = TRUE)
}
