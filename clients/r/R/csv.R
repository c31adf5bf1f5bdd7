table_lines <- function(table, path, files) {
  columns <- Map(function(column, name) {
    if (is.list(column)) {
      column <- vapply(column, toml_value, "", c(path[1], name), files)
    } else if (name == "model") {
      column <- vapply(as.character(column), function(model) if (is.na(model)) model else model_reference(model, files), "")
    }

    csv_fields(column)
  }, table, names(table))

  header <- csv_fields(names(table))
  if (is.character(attr(table, "row.names"))) {
    columns <- c(list(csv_fields(row.names(table))), columns)
    header <- c("", header)
  }

  c(paste(header, collapse = ","), do.call(paste, c(unname(columns), sep = ",")))
}

# A margin without names is numbered.
array_lines <- function(value, path) {
  if (!is.numeric(value) && !is.logical(value)) {
    fail(paste(paste(path, collapse = "$"), "must hold numbers."))
  }

  value <- if (length(dim(value)) < 2) as.matrix(value) else value
  members <- lapply(seq_along(dim(value)), function(axis) {
    csv_fields(if (is.null(dimnames(value)[[axis]])) seq_len(dim(value)[axis]) else dimnames(value)[[axis]])
  })
  numbers <- csv_fields(as.double(value))
  if (length(members) == 2) {
    rows <- apply(cbind(members[[1]], matrix(numbers, nrow(value))), 1, paste, collapse = ",")
    return(c(paste(c("", members[[2]]), collapse = ","), rows))
  }

  indices <- if (is.null(names(dimnames(value)))) paste0("index", seq_along(members)) else names(dimnames(value))
  rows <- do.call(paste, c(unname(expand.grid(members)), list(numbers, sep = ",")))
  c(paste(csv_fields(c(indices, "value")), collapse = ","), rows[!is.na(value)])
}

csv_fields <- function(values) {
  fields <- if (is.numeric(values)) {
    spell_numbers(values)
  } else if (is.logical(values)) {
    as.character(values)
  } else {
    paste0("\"", gsub("\"", "\"\"", enc2utf8(as.character(values)), fixed = TRUE), "\"")
  }

  ifelse(is.na(values), "", fields)
}

spell_numbers <- function(numbers) {
  numbers <- as.double(numbers)
  short <- sprintf("%.15g", numbers)
  finite <- is.finite(numbers)
  inexact <- which(finite)[parse_numbers(short[finite]) != numbers[finite]]
  replace(short, inexact, sprintf("%.17g", numbers[inexact]))
}

# R's own reading of decimals is sometimes off in the last bit, and jsonlite's is not.
parse_numbers <- function(fields) {
  numbers <- unname(c("Inf" = Inf, "-Inf" = -Inf)[fields])
  plain <- is.na(numbers) & nzchar(fields)
  json <- paste0("[", paste(fields[plain], collapse = ","), "]")
  replace(numbers, plain, as.double(unlist(jsonlite::parse_json(json))))
}
