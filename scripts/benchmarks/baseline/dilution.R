# Speed baseline: tests/Support/experiments/dilution.model in plain vectorised R, on deSolve's lsoda and its events.
# usage: Rscript dilution.R UPTAKE.csv RTOL ATOL DILUTION...    Prints each run's final densities, and then the CPU seconds of all.
library(deSolve)

arguments <- commandArgs(trailingOnly = TRUE)
uptake <- as.matrix(read.csv(arguments[1], header = FALSE))
numbers <- as.numeric(arguments[-1])
species <- seq_len(nrow(uptake))

rates <- function(time, state, dilution) {
  densities <- state[species]
  saturation <- state[-species] / (0.5 + state[-species])
  list(c(densities * (uptake %*% saturation), -saturation * (densities %*% uptake)))
}

transfer <- function(time, state, dilution) {
  c(state[species] / dilution, 1 + (state[-species] - 1) / dilution)
}

final_densities <- function(dilution) {
  start <- c(rep(0.01, nrow(uptake)), rep(1, ncol(uptake)))
  events <- list(func = transfer, time = seq(24, 456, 24))
  course <- deSolve::ode(start, seq(0, 480, 24), rates, dilution, rtol = numbers[1], atol = numbers[2], events = events)
  course[nrow(course), 1 + species]
}

invisible(final_densities(100))
seconds <- system.time(ends <- lapply(numbers[-(1:2)], final_densities))
writeLines(c(vapply(ends, function(end) paste(sprintf("%.15g", end), collapse = " "), ""), seconds[[1]] + seconds[[2]]))
