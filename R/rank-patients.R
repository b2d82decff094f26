# The new patients of rank_drivers(): those of predict(), with all their mutations, modelled or not.

new_patients_to_rank <- function(fit, given, use_expression, call) {
  check_given(use_expression && is.null(given$expression), "expression", call)
  # A patient may have only rare mutations, so any known gene helps to tell genes from samples.
  known <- c(colnames(fit$cohort$mutations), fit$network$genes, names(fit$mu))
  patients <- if (use_expression) {
    arriving_patients(fit, given, call, known)
  } else {
    align_new_patients(given$mutations, given$expression, known, names(fit$mu), call)
  }
  add_note("%s", c(patients$notes, unknown_genes_note(patients$mutations, known)))
  if (use_expression) {
    add_note("%s", check_ranked_expression(patients$expression, names(fit$mu), call))
  }
  patients
}

# The mutation score of each `carried` mutation, NA unless a fit has modelled its gene.
ranked_scores <- function(fit, patients, carried, given, call) {
  if (is_signatures(fit)) {
    return(rep(NA_real_, nrow(carried)))
  }
  scores <- fit$scores
  if (!is.null(given)) {
    status <- model_status(fit, patients$mutations, given$absent, call)
    add_note("%s", status$notes)
    modelled <- c(status[c("mutations", "unknown")], patients[c("expression", "covariates")])
    scores <- quietly(score_patients(fit, modelled, call))$score
  }
  scores[cbind(carried$row, match(carried$gene, scored_genes(fit)))]
}

unknown_genes_note <- function(mutations, known) {
  unknown <- setdiff(carried_mutations(mutations)$gene, known)
  if (length(unknown) > 0) {
    sprintf(
      "Neither the cohort nor the network has %s (%s). Check the names.",
      count_of(length(unknown), "mutated gene"), some_of(unknown)
    )
  }
}

# A ranking reads all of the fit's `genes`, where a score reads only the targets. Returns a note.
check_ranked_expression <- function(expression, genes, call) {
  measured <- genes %in% colnames(expression)
  if (!any(measured)) {
    refuse_no_overlap(genes, colnames(expression), "The model", "`expression`", "gene", call)
  }
  expression <- expression[, genes[measured], drop = FALSE]
  extreme <- colSums(abs(expression) > 1e50, na.rm = TRUE) > 0
  if (any(extreme)) {
    refuse_extreme_expression(genes[measured][extreme], call)
  }
  marginalised_note(genes[!measured], sum(is.na(expression)))
}

unranked_notes <- function(mutations, carried) {
  without <- rownames(mutations)[tabulate(carried$row, nrow(mutations)) == 0]
  unknown <- sum(is.na(mutations@x))
  c(
    if (length(without) > 0) {
      samples <- count_of(length(without), "sample")
      sprintf("No mutation to rank in %s (%s).", samples, some_of(without))
    },
    if (unknown > 0) {
      sprintf("Did not rank %s.", count_of(unknown, "unknown status", "unknown statuses"))
    }
  )
}
