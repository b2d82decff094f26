#' Read gene sets
#'
#' Reads a GMT file, as MSigDB and Enrichr give them: each line holds a set's name, a description
#' and its genes, separated by tabs. Sets with no gene are left out, with a message.
#'
#' @param path The path or URL of the file, which may be compressed.
#' @return A named list with the distinct genes of each set.
#' @family readers
#' @examples
#' path <- tempfile(fileext = ".gmt")
#' writeLines("P53_TARGETS\tmade up\tMDM2\tCDKN1A\tBAX", path)
#' read_gene_sets(path)
#' unlink(path)
#' @export
read_gene_sets <- function(path) {
  file <- open_text(path, rlang::current_env())
  lines <- text_lines(file$path)
  lines <- lines[is_content(lines)]
  # A spreadsheet may have saved it with another separator.
  sep <- Find(function(sep) mean(count_fields(lines, sep) > 2) >= 0.5, c("\t", ";", ","))
  if (length(lines) == 0 || is.null(sep)) {
    mend <- "Each line of a GMT file has a name, a description and genes, separated by tabs."
    refuse_input(file, "file_format", "Most of its lines have fewer than three fields.", mend)
  }
  fields <- split_fields(lines, sep)
  names(fields) <- vapply(fields, `[`, character(1), 1)
  # Enrichr puts a weight after each gene.
  sets <- lapply(fields, function(x) setdiff(sub(",[0-9.]+$", "", x[-(1:2)]), missing_words))
  is_empty <- lengths(sets) == 0
  names <- names(sets)[!is_empty]
  bad <- names[duplicated(names) | !nzchar(names)]
  if (length(bad) > 0) {
    problem <- "Each set must have a name of its own, but found {quoted_examples(bad)}."
    refuse_input(file, "repeated_ids", problem, "Rename or remove these sets.")
  }
  with_notes({
    note_doubts(file)
    note_names("Left out %s with no gene (%s).", names(sets)[is_empty], "set")
    sets[!is_empty]
  })
}
