# Works out contrasts.csv again from runs.csv, with R's own tests, and stops if they differ.
runs <- read.csv("runs.csv")
ours <- read.csv("contrasts.csv")
stopifnot(nrow(ours) == 6)
for (measure in unique(ours$measure)) {
  rows <- ours[ours$measure == measure, ]
  theirs <- t(sapply(rows$omega, function(omega) {
    cell <- runs[runs$omega == omega, ]
    pairs <- merge(cell[cell$model == "evoHOI", ], cell[cell$model == "evo", ], by = "replicate")
    d <- na.omit(pairs[[paste0(measure, ".x")]] - pairs[[paste0(measure, ".y")]])
    interval <- if (sd(d) > 0) t.test(d)$conf.int else c(NA, NA)
    c(length(d), mean(d), interval, suppressWarnings(wilcox.test(d))$p.value)
  }))
  theirs <- cbind(theirs, p.adjust(theirs[, 5], "holm"))
  found <- as.matrix(rows[c("n_pairs", "difference", "ci_low", "ci_high", "p_value", "p_holm")])
  stopifnot(is.na(found) == is.na(theirs), all(abs(found - theirs) <= 1e-8 * abs(theirs) + 1e-12, na.rm = TRUE))
}
cat("agreed\n")
