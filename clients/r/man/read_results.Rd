\name{read_results}
\alias{read_results}
\title{Load the tables of a results folder}
\description{
  Numbers are read to their last bit, and labels such as \code{"T"}, \code{"NA"} and \code{"01"} stay text. Partial tables give a
  warning. The program \command{ecosweep} is needed only if the folder has a journal but no tables yet.
}
\usage{
read_results(folder)
}
\arguments{
  \item{folder}{A results folder, from any release and any machine.}
}
\value{
  A list with a data frame for each table that the campaign has: \code{runs}, \code{species}, \code{states}, \code{stages},
  \code{peaks}, \code{summary}, \code{timings}, \code{contrasts} and \code{sensitivity}. It also has the content of
  \file{provenance.json} as \code{provenance}, and the path as \code{folder}.
}
