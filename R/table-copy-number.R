# From a wide or a long table to calls of copy number, -2 to 2, with samples in rows.

table_to_copy_number <- function(table, origin, thresholds = NULL, genes_in = "auto") {
  values <- if (has_sample_and_gene(names(table))) {
    long_table_to_matrix(table, origin)
  } else {
    table_to_matrix(table, origin, genes_in)$values
  }
  values <- as_double_matrix(values, origin$call)
  calls <- if (is.null(thresholds)) check_calls(values, origin) else cut_ratios(values, thresholds)
  merge_genes(calls, "copy number", origin$call)
}

# A gene that the table repeats for a sample stays a repeat, for merge_genes().
long_table_to_matrix <- function(table, origin) {
  at <- c(variant_columns(names(table)), value = find_header(names(table), "value"))
  if (is.na(at[["value"]])) {
    problem <- "It has a row for each sample and gene, but no column {.field Value}."
    refuse_input(origin, "file_format", problem)
  }
  spare <- find_header(names(table), gene_id_headers)
  genes <- name_genes(clean_text(table[[at[["gene"]]]]), if (!is.na(spare)) as_ids(table[[spare]]))
  samples <- clean_text(table[[at[["sample"]]]])
  keys <- paste(data.table::rowid(samples, genes), genes)
  names <- list(unique(samples), genes[!duplicated(keys)])
  values <- matrix(NA_real_, length(names[[1]]), length(names[[2]]), dimnames = names)
  cells <- cbind(match(samples, names[[1]]), match(keys, unique(keys)))
  replace(values, cells, numeric_columns(.subset(table, at[["value"]]), genes, origin)[[1]])
}

check_calls <- function(values, origin) {
  other <- setdiff(values, c(NA, NaN, -2:2, -1.5))
  # A few chosen genes may well be amplified in most samples.
  is_absolute <- ncol(values) >= 5 && !any(values < 0, na.rm = TRUE) &&
    isTRUE(mean(values == 2, na.rm = TRUE) > 0.5)
  if (length(other) > 0 || is_absolute) {
    problem <- if (length(other) > 0) {
      "It holds values such as {other[1]}, not calls from -2 to 2."
    } else {
      "Most of its values are 2, as in counts of copies."
    }
    mend <- "Give GISTIC's {.file all_thresholded.by_genes.txt}, or cut the values with
             {.arg thresholds}, such as {.code c(-1.1, -0.3, 0.3, 0.9)} for log2 ratios or
             {.code c(0, 1, 3, 6)} for copies."
    refuse_input(origin, "copy_number_values", problem, mend)
  }
  partial <- which(values == -1.5)
  note_count("Took %s of -1.5 as -2, as cBioPortal does.", length(partial), "call")
  replace(values, partial, -2)
}

cut_ratios <- function(values, thresholds) {
  cuts <- rep(thresholds, each = 4 / length(thresholds))
  (values >= cuts[3]) + (values >= cuts[4]) - (values <= cuts[1]) - (values <= cuts[2]) + 0
}
