# Fisher's equation on a chain of patches by deSolve's ode.1D, as its manual shows it.
# usage: Rscript front.R PATCHES RTOL ATOL. Prints the seconds of the solver, and the mean density at time 10.
arguments <- as.numeric(commandArgs(TRUE))
patches <- arguments[1]
moving <- 0.01 * patches^2

rates <- function(time, density, parameters) {
  list(density * (1 - density) + moving * diff(c(0, diff(density), 0)))
}

start <- as.numeric(seq_len(patches) <= patches / 10)
loadNamespace("deSolve") |> invisible()
took <- system.time(
  course <- deSolve::ode.1D(start, c(0, 10), rates, NULL, nspec = 1, rtol = arguments[2], atol = arguments[3], maxsteps = 1e6)
)
cat(took[["user.self"]] + took[["sys.self"]], format(mean(course[2, -1]), digits = 15), "\n")
