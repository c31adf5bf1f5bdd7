# Gives the name under which some lines or bytes will be saved. Equal contents share it.
add_file <- function(files, name, content) {
  if (is.character(content)) {
    content <- charToRaw(paste0(paste(enc2utf8(content), collapse = "\n"), "\n"))
  }

  wanted <- name
  number <- 1
  while (tolower(name) %in% tolower(names(files)) && !identical(files[[name]], content)) {
    number <- number + 1
    name <- sub("([.][^.]*)$", paste0("-", number, "\\1"), wanted)
  }

  files[[name]] <- content
  name
}

# A file is replaced only if the record shows that we wrote it as it is.
save_files <- function(files, folder) {
  record <- file.path(folder, ".written")
  known <- if (file.exists(record)) readLines(record) else character()
  paths <- file.path(folder, names(files))
  is_new <- !mapply(has_content, paths, mget(names(files), files))
  foreign <- paths[is_new & file.exists(paths) & !(tools::md5sum(paths) %in% known)]
  if (length(foreign) > 0) {
    fail(paste(foreign[1], "is yours, or you have edited it. Move it, or choose another out."))
  }

  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  for (path in paths[is_new]) {
    staged <- tempfile(tmpdir = folder)
    writeBin(files[[basename(path)]], staged)
    cat(tools::md5sum(staged), "\n", file = record, sep = "", append = TRUE)
    file.rename(staged, path)
  }
}

has_content <- function(path, content) file.exists(path) && identical(readBin(path, "raw", file.size(path)), content)
