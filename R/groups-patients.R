# The patients that groups, tables and figures describe: who they are, and their clinical data.

# A list of `scores` and `mutated` (samples by mutated genes, NA where unknown) and `expression`,
# for the model's own cohort or for the `given` patients. A fit gives these their `activity` too.
# The scores of signatures are their activities.
scored_patients <- function(model, given, call) {
  if (is.null(given)) {
    return(scored_cohort(check_fit(model, "fit", call, signatures = TRUE)))
  }
  if (is_signatures(model)) {
    return(new_activity(model, given, call))
  }
  patients <- new_patients(model, given, call)
  result <- score_patients(model, patients, call)
  list(
    scores = result$score, expression = patients$expression, activity = result[c("mean", "sd")],
    mutated = given_status(patients$all_mutations, scored_genes(model), given$absent)
  )
}

scored_cohort <- function(fit) {
  mutated <- as.matrix(modelled_mutations(fit)) == 1
  c(list(scores = fit$scores, mutated = mutated), fit$cohort[c("expression", "covariates")])
}

given_status <- function(mutations, genes, absent) {
  status <- matrix(
    if (absent == "wild_type") FALSE else NA, nrow(mutations), length(genes),
    dimnames = list(rownames(mutations), genes)
  )
  present <- genes %in% colnames(mutations)
  status[, present] <- as.matrix(mutations[, genes[present], drop = FALSE]) == 1
  status
}

check_mutated_gene <- function(gene, model, call) {
  check_string(gene, call = call)
  check_mutated_genes(gene, model, call, "gene")
}

check_mutated_genes <- function(genes, model, call, arg = "genes") {
  if (!is.character(genes) || length(genes) == 0 || anyNA(genes)) {
    refuse_argument(genes, "one or more gene names, none of them NA", arg, call)
  }
  untraced <- setdiff(intersect(genes, model$tests$gene), scored_genes(model))
  if (length(untraced) > 0) {
    raise_error(
      c(
        "{.arg {arg}} must have an activity.",
        x = "No trace was found for {some_of(untraced)}.",
        i = "Name it in {.code fit_signatures(genes = )} to get an activity all the same."
      ),
      "unknown_gene",
      call = call
    )
  }
  check_known_genes(genes, scored_genes(model), model$dropped, arg, call)
}

check_known_genes <- function(genes, known, dropped, arg, call) {
  unknown <- setdiff(genes, known)
  if (length(unknown) > 0) {
    why <- dropped$reason[dropped$kind == "mutation" & dropped$name == unknown[1]]
    raise_error(
      c(
        "{.arg {arg}} must be among the mutated genes of the model, such as {some_of(known, 5)}.",
        x = "It has no {some_of(unknown)}.",
        i = if (length(why) > 0) "{unknown[1]} was left out of the fit: {why[1]}."
      ),
      "unknown_gene",
      call = call
    )
  }
  unique(genes)
}

# Adds the columns of `data` to a table whose rows are named in its column `sample`.
join_clinical <- function(table, data, id, call) {
  if (is.null(data)) {
    return(table)
  }
  matched <- match_sample_rows(table$sample, data, id, call = call)
  data <- as.data.frame(data)
  repeats_sample <- names(data) == "sample" & names(data) %in% matched$id_column
  columns <- data[matched$rows, !repeats_sample, drop = FALSE]
  taken <- names(columns) %in% names(table)
  renamed <- if (any(taken)) {
    sprintf(
      "Added \"_data\" to the names of `data` that the result uses too: %s.",
      some_of(names(columns)[taken])
    )
  }
  show_notes(c(matched$notes, renamed))
  names(columns)[taken] <- paste0(names(columns)[taken], "_data")
  rownames(columns) <- NULL
  joined <- cbind(table, columns)
  stats::setNames(joined, make.unique(names(joined)))
}
