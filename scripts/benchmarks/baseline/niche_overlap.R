# Speed baseline: campaigns/niche-overlap.model in plain vectorised R, on deSolve's lsoda.
# usage: Rscript niche_overlap.R SAMPLE.csv OUT.csv RTOL ATOL    (columns omega, theta, K1, u1, u2). Prints the runs' CPU seconds.
library(deSolve)

sigma <- c(1, 1)
h2 <- c(0.1, 0.1)

ramp <- function(x) {
  x <- pmin(1, pmax(0, x))
  x^3 * (10 + x * (6 * x - 15))
}

rates <- function(time, state, p) {
  N <- state[1:2]
  u <- state[3:4]
  gap <- outer(u, u, "-")
  alpha <- p$height * exp(-gap^2 / p$V)
  fitness <- p$K - (u^2 + sigma^2) / p$theta^2 - alpha %*% N
  gradient <- -2 * u / p$theta^2 + (2 * gap / p$V * alpha) %*% N
  list(c(N * ramp(N / 1e-7) * fitness, h2 * sigma^2 * gradient))
}

run <- function(omega, theta, K1, u1, u2) {
  V <- omega^2 + 2 * outer(sigma^2, sigma^2, "+")
  p <- list(V = V, height = omega / sqrt(V), K = c(K1, 1), theta = theta)
  course <- ode(c(1, 1, u1, u2), c(0, 1e6), rates, p, rtol = tolerances[1], atol = tolerances[2], maxsteps = 1e5)
  course[nrow(course), ]
}

arguments <- commandArgs(trailingOnly = TRUE)
tolerances <- as.numeric(arguments[3:4])
sample <- read.csv(arguments[1])
timing <- system.time(ends <- t(mapply(run, sample$omega, sample$theta, sample$K1, sample$u1, sample$u2)))
colnames(ends) <- c("time", "N1", "N2", "u1", "u2")
write.csv(ends, arguments[2], row.names = FALSE)
cat("\n", timing[["user.self"]] + timing[["sys.self"]], "\n")
