# Writes the campaign with all its files into out/campaign, and gives its path.
write_campaign <- function(keys, design, out) {
  if (!("model" %in% c(names(keys), names(keys[["factors"]]), names(design)))) {
    fail("Give a model, or a campaign file.")
  }

  files <- new.env()
  if (!is.null(design)) {
    keys$tables <- c(keys$tables, list(runs = check_design(design)))
  }

  entries <- toml_entries(keys, character(), files)
  add_file(files, "campaign.toml", c(if (is.null(keys$name)) paste("name =", toml_string(basename(out))), entries))
  save_files(files, file.path(out, "campaign"))
  file.path(out, "campaign", "campaign.toml")
}

check_design <- function(design) {
  if (!is.data.frame(design)) {
    fail("design must be a data frame with a row for each cell. To cross lists of levels, give them as factors.")
  }

  empty <- which(rowSums(!is.na(design)) == 0)
  if (length(empty) > 0) {
    fail(paste("Row", empty[1], "of the design has no value. Give it one, or remove it."))
  }

  design
}

toml_entries <- function(items, path, files) {
  items <- drop_null(items)
  keys <- names(items)
  if (length(items) > 0 && (is.null(keys) || !all(nzchar(keys)))) {
    fail(paste0("Each entry needs a name", if (length(path) > 0) paste(" in", paste(path, collapse = "$")), "."))
  }

  vapply(seq_along(items), function(at) {
    key <- if (grepl("^[A-Za-z0-9_-]+$", keys[at])) keys[at] else toml_string(keys[at])
    value <- items[[at]]
    is_section <- length(path) == 0 && is_record(value)
    if (is_section) {
      return(paste(sprintf("%s.%s", key, toml_entries(as.list(value), keys[at], files)), collapse = "\n"))
    }

    paste(key, "=", toml_value(value, c(path, keys[at]), files))
  }, "")
}

is_record <- function(value) !is.data.frame(value) && (!is.null(names(value)) || identical(value, list()))

toml_value <- function(value, path, files) {
  if (needs_file(value, path)) {
    return(file_reference(value, path, files))
  }

  if (is_record(value)) {
    return(paste("{", paste(toml_entries(as.list(value), path, files), collapse = ", "), "}"))
  }

  if (is.list(value) || length(value) != 1 || inherits(value, "AsIs")) {
    items <- vapply(as.list(if (is.factor(value)) as.character(value) else unclass(value)), toml_value, "", path, files)
    return(paste0("[", paste(items, collapse = ", "), "]"))
  }

  toml_scalar(value, path, files)
}

# The names of a parameter's numbers are those of members. Elsewhere they are keys, as in named levels.
needs_file <- function(value, path) {
  is_by_member <- is.numeric(value) && !is.null(names(value)) && length(path) == 2 && path[1] == "parameters"
  is.data.frame(value) || is.array(value) || is_by_member
}

toml_scalar <- function(value, path, files) {
  if (is.na(value)) {
    fail(paste(paste(path, collapse = "$"), "is NA. Give it a value, or leave it out."))
  }

  if (is.logical(value)) {
    return(tolower(value))
  }

  if (is.numeric(value)) {
    return(tolower(spell_numbers(value)))
  }

  text <- as.character(value)
  key <- path[length(path)]
  is_path <- key %in% c("file", "files") || (path[1] == "tables" && length(path) == 2)
  toml_string(if (is_path) absolute(text) else if ("model" %in% path) model_reference(text, files) else text)
}

toml_string <- function(text) as.character(jsonlite::toJSON(enc2utf8(text), auto_unbox = TRUE))

# A model's text or file gets a copy beside the campaign. Anything else names a built-in model.
model_reference <- function(model, files) {
  if (grepl("[\n=]", model) && !file.exists(model)) {
    return(add_file(files, "model.model", dedent(model)))
  }

  if (!grepl("[.]model$", model)) {
    return(model)
  }

  if (!file.exists(model)) {
    fail(paste0("There is no model file ", model, "."))
  }

  add_file(files, basename(model), readBin(model, "raw", file.size(model)))
}

# An indented line would go on with the statement above it, so the indentation of the user's script is removed.
dedent <- function(text) {
  lines <- strsplit(sub("^\\s*\n", "", text), "\n", fixed = TRUE)[[1]]
  counted <- grepl("\\S", lines) & (seq_along(lines) > 1 | grepl("^\\s", lines))
  depth <- min(attr(regexpr("^[ \t]*", lines[counted]), "match.length"), 255)
  sub(sprintf("^[ \t]{0,%d}", depth), "", lines)
}

file_reference <- function(value, path, files) {
  name <- paste0(gsub("[^A-Za-z0-9_]+", "-", paste(setdiff(path[-1], "file"), collapse = "-")), ".csv")
  keys <- list()
  if (is.data.frame(value)) {
    lines <- table_lines(value, path, files)
    is_text <- vapply(value, function(column) is.character(column) || is.factor(column), TRUE)
    keys$text <- if (identical(path, c("tables", "runs")) && any(is_text)) I(names(value)[is_text])
  } else {
    lines <- array_lines(value, path)
    keys$shape <- if (length(dim(value)) > 2) "list" else "named"
  }

  file <- toml_string(add_file(files, name, lines))
  if (path[length(path)] == "file") {
    return(file)
  }

  paste("{", paste(c(paste("file =", file), toml_entries(keys, "reference", files)), collapse = ", "), "}")
}
