find_tool <- function() {
  wanted <- Sys.getenv("ECOSWEEP")
  if (nzchar(wanted)) {
    if (!file.exists(wanted) || dir.exists(wanted)) {
      fail(paste0("The variable ECOSWEEP names ", wanted, ", and there is no such program."))
    }

    return(absolute(wanted))
  }

  folders <- strsplit(Sys.getenv("PATH"), .Platform$path.sep, fixed = TRUE)[[1]]
  paths <- file.path(folders, if (.Platform$OS.type == "windows") "ecosweep.exe" else "ecosweep")
  found <- paths[file.access(paths, mode = 1) == 0 & !dir.exists(paths)]
  if (length(found) == 0) {
    fail("The program ecosweep is not on the PATH. Install it, or give its path with Sys.setenv(ECOSWEEP = \"...\").")
  }

  absolute(found[1])
}

# Its progress is shown while it runs. What it writes just before it ends is returned, since that may be an error.
run_tool <- function(arguments) {
  output <- tempfile()
  process <- processx::process$new(find_tool(), as.character(arguments), stdout = output, stderr = "|", encoding = "UTF-8")
  on.exit({
    stop_in_order(process)
    unlink(output)
  })

  held <- character()
  while (process$is_incomplete_error()) {
    if (process$poll_io(500)[["error"]] == "timeout") {
      relay(held)
      held <- character()
    }

    held <- c(held, process$read_error_lines())
  }

  process$wait()
  code <- process$get_exit_status()
  if (code != 0 && length(held) == 0) {
    held <- paste("ecosweep ended with the exit code", code)
  }

  list(code = code, errors = held, output = readLines(output, encoding = "UTF-8"))
}

# After an interrupt, the tool stores what is finished and writes partial tables.
stop_in_order <- function(process) {
  if (process$is_alive()) {
    if (.Platform$OS.type == "windows") process$kill() else process$signal(tools::SIGTERM)
    relay(process$read_all_error_lines())
    process$wait()
  }
}

relay <- function(lines) {
  if (length(lines) > 0) {
    message(paste(lines, collapse = "\n"))
  }
}
