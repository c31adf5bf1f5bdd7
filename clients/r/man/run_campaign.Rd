\name{run_campaign}
\alias{run_campaign}
\title{Run a campaign, and load its results}
\description{
  Writes a campaign into the folder \file{campaign} within \code{out}, runs it with the program \command{ecosweep}, and loads the
  result tables. The same call resumes after an interrupt. After a change, it computes only the runs that are new.
}
\usage{
run_campaign(model = NULL, design = NULL, parameters = NULL,
             replicates = NULL, out, ..., campaign = NULL,
             workers = NULL, quiet = FALSE, options = character())
}
\arguments{
  \item{model}{The path of a model file, the text of one, or the name of a built-in model.}
  \item{design}{A data frame with a row for each cell. Columns that are named as parameters set them, and the others are carried
    to the results as labels.}
  \item{parameters}{A named list of values for every cell. A matrix, an array or a named vector keeps its names.}
  \item{replicates}{The number of runs in each cell.}
  \item{out}{The results folder.}
  \item{\dots}{Any other keys of a campaign file, such as \code{seed}, \code{factors} or \code{sample}. A named list stands for a
    table.}
  \item{campaign}{The path of a campaign file or the name of a bundled campaign, in place of the model and its design.}
  \item{workers}{How many runs to compute at once. By default, one for each core.}
  \item{quiet}{Whether to show only notes and warnings.}
  \item{options}{Further arguments for \command{ecosweep run}, such as \code{c("--time-limit", "10m")}.}
}
\details{
  The program is the one that the environment variable \env{ECOSWEEP} names, or else the first on the \env{PATH}. A mistake in the
  model or the design is an error of the class \code{ecosweep_error}. Runs that fail keep their rows, and give a warning.
}
\value{What \code{\link{read_results}} gives for \code{out}.}
\examples{
if (nzchar(Sys.getenv("ECOSWEEP")) || nzchar(Sys.which("ecosweep"))) {
  logistic <- "
    parameter K = 1
    density N = 0.1
    dN/dt = N * (1 - N / K)
    measure size = N"
  out <- run_campaign(logistic, data.frame(K = 1:3), out = tempfile())
  out$runs[c("K", "status", "size")]
}
}
