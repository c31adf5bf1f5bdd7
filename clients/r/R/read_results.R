table_names <- c("runs", "species", "states", "stages", "peaks", "summary", "timings", "contrasts", "sensitivity")

read_results <- function(folder) {
  folder <- absolute(folder)
  if (!all(file.exists(file.path(folder, c("runs.csv", "provenance.json"))))) {
    ending <- run_tool(c("export", folder))
    if (ending$code != 0) {
      fail(ending$errors)
    }
  }

  provenance <- jsonlite::read_json(file.path(folder, "provenance.json"))
  if (provenance$partial) {
    warning("These tables are partial: ", provenance$done, " of ", provenance$runs, " runs are done.", call. = FALSE)
  }

  listed <- if (is.null(provenance$columns)) table_names else names(provenance$columns)
  present <- listed[file.exists(file.path(folder, paste0(listed, ".csv")))]
  tables <- Map(function(name) read_table(file.path(folder, paste0(name, ".csv")), provenance$columns[[name]]), present)
  structure(c(tables, list(provenance = provenance, folder = folder)), class = "ecosweep_results")
}

print.ecosweep_results <- function(x, ...) {
  tables <- Filter(is.data.frame, unclass(x))
  cat("Results in ", x$folder, "\n", sprintf("  $%s: %d rows\n", names(tables), vapply(tables, nrow, 0L)), sep = "")
  invisible(x)
}

read_table <- function(path, types) {
  table <- utils::read.csv(path, colClasses = "character", na.strings = character(), check.names = FALSE, encoding = "UTF-8")
  headers <- sub("^\ufeff", "", names(table), useBytes = TRUE)
  Encoding(headers) <- "UTF-8"
  names(table) <- unguard(headers)
  table[] <- Map(function(fields, name) {
    convert(fields, if (is.null(types[[name]])) guess_type(fields, name) else types[[name]])
  }, table, names(table))
  table
}

convert <- function(fields, type) {
  if (type == "text") {
    return(replace(unguard(fields), !nzchar(fields), NA))
  }

  if (type == "flag") {
    return(as.logical(fields))
  }

  numbers <- parse_numbers(fields)
  if (type == "whole" && all(abs(numbers) <= .Machine$integer.max, na.rm = TRUE)) as.integer(numbers) else numbers
}

# Releases before 0.3.0 did not list the types. A column is numeric if all of it is spelled as ecosweep spells numbers.
guess_type <- function(fields, name) {
  fields <- unique(fields[nzchar(fields)])
  is_number <- grepl("^-?(Inf|(0|[1-9][0-9]*)([.][0-9]*[1-9])?(e[-+][0-9]+)?)$", fields)
  if (name %in% c("run", "message", "node") || !all(is_number | fields %in% c("TRUE", "FALSE"))) {
    return("text")
  }

  if (all(is_number)) "number" else if (any(is_number)) "text" else "flag"
}

# The tables put an apostrophe before text that a spreadsheet would run.
unguard <- function(text) sub("^'('*\\s*[-=+@])", "\\1", text)
