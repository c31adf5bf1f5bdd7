# Speed baseline: net-effects.model and random-zoo.model of tests/Support/experiments, and an inverse, in plain vectorised R.
# usage: Rscript matrices.R MODEL SPECIES RUNS    Prints the CPU seconds of a run, and the mean result.
arguments <- commandArgs(trailingOnly = TRUE)
size <- as.integer(arguments[2])
runs <- as.integer(arguments[3])

net_effects <- function() {
  repeat {
    competition <- matrix(rexp(size^2), size)
    jacobian <- -rexp(size) * competition
    if (max(Re(eigen(jacobian, symmetric = FALSE, only.values = TRUE)$values)) < 0) {
      net <- -solve(competition)
      return(mean(net[row(net) != col(net)] > 0))
    }
  }
}

rates <- function(time, densities, community) {
  list(densities * (community$growth + community$effects %*% densities))
}

# Time 10,000 is long enough for the richness to be that of the equilibrium in nearly all runs.
random_zoo <- function() {
  effects <- matrix(rnorm(size^2), size) - diag(size)
  excess <- max(0, eigen((effects + t(effects)) / 2, symmetric = TRUE, only.values = TRUE)$values[1] + 1e-6)
  community <- list(growth = rnorm(size), effects = effects - diag(excess, size))
  sum(deSolve::ode(rep(1, size), c(0, 1e4), rates, community, rtol = 1e-6, atol = 1e-12)[2, -1] > 1e-6)
}

inverse <- function() {
  size * mean(diag(solve(matrix(runif(size^2), size) + diag(size, size))))
}

run <- switch(arguments[1], "net-effects" = net_effects, "random-zoo" = random_zoo, inverse = inverse)
set.seed(1)
invisible(run())
seconds <- system.time(results <- replicate(runs, run()))
cat((seconds[[1]] + seconds[[2]]) / runs, mean(results), "\n")
