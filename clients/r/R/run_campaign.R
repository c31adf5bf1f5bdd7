run_campaign <- function(model = NULL, design = NULL, parameters = NULL, replicates = NULL, out, ...,
                         campaign = NULL, workers = NULL, quiet = FALSE, options = character()) {
  if (missing(out) || !is_string(out)) {
    fail("Give the results folder, as in out = \"results/web\".")
  }

  out <- absolute(out)
  keys <- drop_null(list(model = model, replicates = replicates, parameters = parameters, ...))
  campaign <- campaign_to_run(campaign, keys, design, out)
  arguments <- c(
    "run", "--out", out, if (!is.null(workers)) c("--workers", workers), if (quiet) "--quiet", options,
    "--", path.expand(campaign)
  )
  ending <- run_tool(arguments)
  if (!has_tables(ending, out)) {
    fail(ending$errors)
  }

  relay(c(ending$errors, if (!quiet) ending$output))
  results <- read_results(out)
  failed <- results$provenance$by_status$failed
  if (failed > 0) {
    warning(failed, " of the runs failed. The column message of runs says why.", call. = FALSE)
  }

  results
}

campaign_to_run <- function(campaign, keys, design, out) {
  if (is.null(campaign) && is_string(keys[["model"]]) && grepl("^[^\n=]*[.]toml$", keys[["model"]])) {
    campaign <- keys[["model"]]
    keys[["model"]] <- NULL
  }

  if (is.null(campaign)) {
    return(write_campaign(keys, design, out))
  }

  if (length(keys) > 0 || !is.null(design)) {
    fail("A campaign file holds the whole design. Give either that, or the model with its design and parameters.")
  }

  campaign
}

# The exit code 1 stands both for failed runs, which have their rows, and for a failure of the tool.
has_tables <- function(ending, out) {
  if (ending$code == 1) {
    status <- run_tool(c("status", "--json", out))
    return(status$code == 0 && jsonlite::parse_json(paste(status$output, collapse = "\n"))$state == "complete")
  }

  stopped_early <- 75
  ending$code %in% c(0, stopped_early)
}

is_string <- function(value) is.character(value) && length(value) == 1 && !is.na(value)

drop_null <- function(items) Filter(Negate(is.null), items)

absolute <- function(path) {
  path <- path.expand(path)
  if (grepl("^([/\\\\]|[A-Za-z]:)", path)) path else file.path(getwd(), path)
}

fail <- function(lines) stop(errorCondition(paste(lines, collapse = "\n"), class = "ecosweep_error"))
