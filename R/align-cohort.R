# From the user's objects to one aligned cohort, a list of:
#   mutations    dgCMatrix, samples x genes, with 1 for mutated and NA for unknown
#   expression   double matrix, the same samples in the same order
#   variants     data frame or NULL
#   silent       data frame of the `sample` and `gene` of uncounted silent variants, or NULL
#   dropped      see dropped_rows()
#   notes        sentences on what was matched

# `known_genes`, such as those of the network, help to tell genes from samples.
align_cohort <- function(mutations, expression, call = rlang::caller_env(), known_genes = NULL) {
  inputs <- orient_cohort(unpack_inputs(mutations, expression, call), known_genes)
  assemble_cohort(inputs, pair_samples(inputs, one_per_patient = TRUE, call), call)
}

# As align_cohort(), but each tumour of a patient is kept, and `expression` may be NULL.
align_new_patients <- function(mutations, expression, mutated_genes, expression_genes,
                               call = rlang::caller_env()) {
  inputs <- unpack_inputs(
    one_patient_as_row(mutations), one_patient_as_row(expression), call, need_expression = FALSE
  )
  inputs$mutations <- orient_by_genes(inputs$mutations, mutated_genes)
  if (is.null(inputs$expression)) {
    pairing <- pair_with_itself(rownames(inputs$mutations), nrow(inputs$mutations))
  } else {
    inputs$expression <- orient_by_genes(inputs$expression, expression_genes)
    pairing <- pair_samples(inputs, one_per_patient = FALSE, call)
  }
  assemble_cohort(inputs, pairing, call)
}

one_patient_as_row <- function(x) {
  if ((is.numeric(x) || is.logical(x)) && length(dim(x)) < 2) {
    x <- matrix(x, nrow = 1, dimnames = list(NULL, names(x)))
  }
  x
}

orient_by_genes <- function(x, genes) {
  in_columns <- sum(colnames(x) %in% genes)
  if (in_columns >= nrow(x)) {
    return(x)
  }
  in_rows <- sum(rownames(x) %in% genes)
  is_turned <- if (in_rows + in_columns > 0) in_rows > in_columns else orientation_vote(x) < 0
  if (!is_turned) x else if (isS4(x)) Matrix::t(x) else t(x)
}

assemble_cohort <- function(inputs, pairing, call) {
  samples <- pairing$samples
  if (length(samples) == 0) {
    raise_error(
      c("Every sample ID is empty or NA.", i = "Give the samples their IDs."), "empty", call = call
    )
  }
  x <- inputs$mutations
  x_genes <- index_genes(colnames(x), ncol(x), "mutation", call)
  cells <- mutation_cells(x, call)
  y <- inputs$expression
  y_genes <- NULL
  if (!is.null(y)) {
    y_genes <- index_genes(colnames(y), ncol(y), "gene", call)
    y <- place_expression(y, pairing$y_to, y_genes$to)
    if (is.null(colnames(y))) {
      # R wraps the values of a large matrix to give it names; it does not copy them.
      dimnames(y) <- list(rownames(y), y_genes$genes)
    }
  }
  dropped <- pairing$dropped
  if (!is.null(x_genes$dropped) || !is.null(y_genes$dropped)) {
    dropped <- rbind(dropped, x_genes$dropped, y_genes$dropped)
  }
  list(
    mutations = place_mutations(cells, pairing$x_to, x_genes$to, samples, x_genes$genes),
    expression = y,
    variants = aligned_variants(x, pairing),
    silent = aligned_silent(x, pairing),
    dropped = dropped,
    notes = as.character(c(inputs$notes, pairing$notes, x_genes$notes, y_genes$notes))
  )
}

aligned_variants <- function(x, pairing) {
  variants <- current_variants(x)
  if (is.null(variants)) {
    return(NULL)
  }
  variants$sample <- pairing$samples[pairing$x_to[match(variants$sample, rownames(x))]]
  variants <- finish_variants(take_rows(variants, !is.na(variants$sample)))
  if (anyDuplicated(pairing$x_to, incomparables = NA)) {
    # Aliquots of one tumour report the same variant again.
    identity <- setdiff(names(variants), "vaf")
    variants <- take_rows(variants, !duplicated(variants[identity]))
  }
  variants
}

aligned_silent <- function(x, pairing) {
  silent <- attr(x, "silent")
  if (!is.null(silent)) {
    distinct_pairs(pairing$samples[pairing$x_to[match(silent$sample, rownames(x))]], silent$gene)
  }
}
