# Several files that hold one sample each.

# `path`, with each folder replaced by its files that match `pattern`.
files_in <- function(path, pattern, call) {
  if (!is.character(path) || length(path) == 0 || anyNA(path)) {
    refuse_argument(path, "the path of one or more files, or a data frame", "path", call)
  }
  paths <- unlist(lapply(path, function(one) {
    found <- list.files(one, pattern, recursive = TRUE, full.names = TRUE, ignore.case = TRUE)
    if (length(found) > 0) found else one
  }))
  paths[!duplicated(paths)]
}

# The names that the user gave to `paths`, or else those of the files or of their folders.
samples_of_files <- function(paths, call) {
  extensions <- paste0(
    "([.]rna_seq[.].*|[.][a-z0-9]+_multianno|[.]genes)?",
    "[.](maf|tsv|txt|csv|results)([.]gz)?$"
  )
  choices <- list(names(paths), sub(extensions, "", file_name(paths)), basename(dirname(paths)))
  names <- Find(function(x) length(x) > 0 && all(nzchar(x)) && !anyDuplicated(x), choices)
  if (is.null(names)) {
    problem <- "Neither the files, nor their names, nor their folders tell their samples apart."
    refuse_input(argument_origin("path", call), "ambiguous", problem, "Name each path by sample.")
  }
  names
}
