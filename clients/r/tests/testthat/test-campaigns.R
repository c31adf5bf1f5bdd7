logistic <- "parameter K = 1\ndensity N = 0.1\ndN/dt = N * (1 - N / K)\nmeasure size = N\nmeasure large = N > 1.5"

run <- function(..., out = tempfile()) suppressMessages(run_campaign(..., out = out, quiet = TRUE))

test_that("a design comes back with its types, its labels and every bit of its numbers", {
  set.seed(1)
  labels <- c("T", "NA", "01", "=1+1", "a, \"b\"; $(c)", "caf\u00e9")
  design <- data.frame(
    x = c(runif(5994) * 10^runif(5994, -300, 300), 0.1, 1 / 3, 5e-324, .Machine$double.xmax, -1, 1e15),
    label = labels, code = c("1.10", "2.0"), word = factor(c("TRUE", "FALSE")), wet = c(TRUE, FALSE, NA), plot = 1:6
  )

  out <- run("parameter x = 0\nmeasure same = x", design, out = file.path(tempfile(), "-a b;$HOME"))

  expect_identical(out$runs[names(design)], transform(design, word = as.character(word)))
  expect_identical(out$runs$same, design$x)
})

test_that("matrices and vectors go to their members by name", {
  model <- "
    set species: i, j
    parameter A[i, j]
    parameter r[i]
    density N[i] = 1
    dN[i]/dt = N[i] * (r[i]
      - sum(j, A[i, j] * N[j]))"
  for (members in list(c("wren", "tit"), c("NA", "01"), c("0.5", "1.5"), c("#1", "total"))) {
    competition <- matrix(c(1, 0.2, 1 / 3, 1), 2, dimnames = list(members, members))
    growth <- rev(setNames(c(1, 2), members))

    out <- run(model, parameters = list(A = competition[, 2:1], r = growth))

    expect_equal(setNames(out$states$value, out$states$species)[members], solve(competition, c(1, 2)))
  }
})

test_that("a design can hold a matrix in each row, and an array can have three indices", {
  model <- "set s: i, j, k\nparameter A[i, j]\nparameter B[i, j, k]\nmeasure a = A[1, 2]\nmeasure b = B[1, 2, 1]"
  design <- data.frame(web = c("one", "two"))
  design$A <- list(matrix(1:4, 2), matrix(c(0, 1, 0.25, 3), 2))

  out <- run(model, design, parameters = list(B = array(1:8, c(2, 2, 2))))

  expect_identical(out$runs[c("a", "b")], data.frame(a = c(3, 0.25), b = c(3, 3)))
})

test_that("other keys reach the campaign, which runs by itself too", {
  path <- tempfile(fileext = ".model")
  writeLines("parameter a = 0\nparameter b = 0\nparameter w = 1\nmeasure y = a + w * b", path)
  unit <- list(uniform = c(0, 1))
  sampled <- list(count = 256, sensitivity = TRUE, parameters = list(a = unit, b = unit))

  out <- run(path, factors = list(w = c(1, 2)), sample = sampled, seed = 3)
  again <- run(campaign = file.path(out$folder, "campaign", "campaign.toml"))

  expect_equal(out$sensitivity$total, c(0.5, 0.5, 0.2, 0.8), tolerance = 0.02)
  expect_identical(again$runs, out$runs)
})

test_that("mistakes are errors, and failed runs are a warning", {
  expect_error(run(logistic, parameters = list(KK = 2)), "Unknown parameter 'KK'", class = "ecosweep_error")
  expect_error(run("density N = 1\ndN/dt = N *"), "model.model:2", class = "ecosweep_error")
  expect_error(run(logistic, data.frame(K = c(1, NA))), "Row 2", class = "ecosweep_error")
  expect_error(read_results(tempfile()), class = "ecosweep_error")
  expect_warning(out <- run("parameter a = 1\nvariable x = 1\ndx/dt = log(a) - x", data.frame(a = c(1, -1))), "1 of the runs")
  expect_identical(out$runs$status, c("equilibrium", "failed"))
})

test_that("a larger design computes only what is new, and an edited file is never replaced", {
  folder <- tempfile()
  first <- run(logistic, data.frame(K = 1:2), out = folder)
  second <- run(logistic, data.frame(K = 1:3), out = folder)
  cat("# mine\n", file = file.path(folder, "campaign", "model.model"), append = TRUE)

  expect_identical(second$timings[1:2, ], first$timings)
  expect_equal(second$runs$size, 1:3)
  expect_error(run(logistic, data.frame(K = 1:3), out = folder), "edited", class = "ecosweep_error")
})

test_that("an interrupt stores what is done, and the same call goes on", {
  skip_on_os("windows")
  folder <- tempfile()
  model <- "parameter n = 1\nvariable x = 0.3\nrandom luck ~ normal(0, 1e-9 * n)\nnext x = 3.9 * x * (1 - x) + luck"
  slow <- function() {
    run_campaign(model, data.frame(n = 1:400), list(end_time = 8e5), out = folder, workers = 1)
  }
  interrupt_at_progress <- function(progress) {
    if (grepl("[1-9][0-9]*/400", conditionMessage(progress)) && !file.exists(file.path(folder, "PARTIAL.txt"))) {
      tools::pskill(Sys.getpid(), tools::SIGINT)
    }

    invokeRestart("muffleMessage")
  }

  ending <- tryCatch(withCallingHandlers(slow(), message = interrupt_at_progress), interrupt = function(signal) "interrupted")
  expect_identical(ending, "interrupted")
  expect_warning(partial <- read_results(folder), "partial")
  whole <- suppressMessages(slow())

  expect_gt(nrow(partial$runs), 0)
  expect_identical(nrow(whole$runs), 400L)
  expect_true(all(partial$timings$seconds %in% whole$timings$seconds))
})

test_that("a folder is read without the types of its columns, and from its journal alone", {
  out <- run(logistic, data.frame(K = c(1.5, 2), site = c("01", "02"), kind = c("T", "F")))
  provenance <- file.path(out$folder, "provenance.json")
  writeLines(sub("\"columns\"", "\"other\"", readLines(provenance)), provenance)
  journal <- tempfile()
  dir.create(journal)
  file.copy(file.path(out$folder, "campaign.db"), journal)

  expect_equal(read_results(out$folder)$runs, out$runs)
  expect_identical(read_results(journal)$runs, out$runs)
})
