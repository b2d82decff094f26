# Brings patients into the form that a model scores.

# Patients are a list of `mutations` (the model's columns, without NA), the cells where that status
# is `unknown`, `expression`, `covariates` and `notes`.
own_patients <- function(fit) {
  c(
    list(mutations = modelled_mutations(fit), unknown = matrix(0L, 0, 2)),
    fit$cohort[c("expression", "covariates")]
  )
}

# The checked arguments that describe new patients, or NULL if the model's own cohort is meant.
given_patients <- function(mutations, expression, covariates, absent, rescale, reference, call) {
  check_flag(rescale, call = call)
  given <- list(
    mutations = mutations, expression = expression, covariates = covariates, absent = absent,
    rescale = rescale || !is.null(reference), reference = reference
  )
  if (!is.null(mutations) || !is.null(expression)) {
    check_given(is.null(mutations), "mutations", call)
    return(given)
  }
  unused <- c("covariates", "rescale")[c(!is.null(covariates), given$rescale)]
  if (length(unused) > 0) {
    raise_error(
      c(
        "{.arg {unused}} can be used only with new patients.",
        i = "Pass {.arg mutations} and {.arg expression} too."
      ),
      "argument",
      call = call
    )
  }
  NULL
}

# The `given` patients, aligned, with their covariates, and on the model's scale. The genes of
# their `mutations` are still the user's own. `known` genes help to tell genes from samples.
arriving_patients <- function(model, given, call, known = names(model$burden$rates)) {
  mutated <- c(scored_genes(model), known)
  genes <- names(model$mu)
  patients <- align_new_patients(given$mutations, given$expression, mutated, genes, call)
  patients <- settle_events(model, patients, given$absent)
  samples <- rownames(patients$mutations)
  patients$covariates <- new_covariates(model, given$covariates, samples, given$mutations, call)
  if (is.null(patients$expression)) patients else settle_scale(model, patients, given, call)
}

new_patients <- function(model, given, call) {
  patients <- arriving_patients(model, given, call)
  status <- model_status(model, patients$mutations, given$absent, call)
  c(
    status[c("mutations", "unknown")], patients[c("expression", "covariates")],
    list(all_mutations = patients$mutations, notes = c(patients$notes, status$notes))
  )
}

model_status <- function(model, mutations, absent, call) {
  genes <- rownames(model$effects)
  columns <- match(genes, colnames(mutations))
  matters <- has_effects(model)
  notes <- absent_mutations_note(genes[is.na(columns)], matters[is.na(columns)], absent, call)

  sizes <- ifelse(is.na(columns), 0L, diff(mutations@p)[columns])
  cells <- sequence(sizes, from = ifelse(is.na(columns), 0L, mutations@p[columns]) + 1L)
  at <- cbind(mutations@i[cells] + 1L, rep(seq_along(genes), sizes))
  known <- !is.na(mutations@x[cells])
  unknown <- at[!known, , drop = FALSE]
  if (absent == "unknown") {
    rows <- seq_len(nrow(mutations))
    unknown <- rbind(unknown, as.matrix(expand.grid(rows, which(is.na(columns)))))
  }
  unknown <- unknown[matters[unknown[, 2]], , drop = FALSE]
  carried <- list(i = at[known, 1], j = at[known, 2], x = rep(1, sum(known)))
  samples <- rownames(mutations)
  list(
    mutations = place_mutations(carried, seq_along(samples), seq_along(genes), samples, genes),
    unknown = unknown,
    notes = c(notes, if (nrow(unknown) > 0) unknown_status_note(genes[unique(unknown[, 2])]))
  )
}

absent_mutations_note <- function(genes, matters, absent, call) {
  if (absent == "error" && any(matters)) {
    raise_error(
      c(
        "{.arg mutations} must have a column for each mutated gene with effects.",
        x = "It lacks {some_of(genes[matters], 8)}.",
        i = "Use {.code absent = \"wild_type\"} if they were sequenced and no mutation was found,
             or {.code absent = \"unknown\"} if they were not sequenced."
      ),
      "absent_mutations",
      call = call
    )
  }
  if (length(genes) > 0 && absent != "unknown") {
    meaning <- if (absent == "error") "they have no effects" else "taken as wild type"
    lacking <- count_of(length(genes), "modelled gene")
    sprintf("`mutations` lacks %s (%s): %s.", lacking, some_of(genes), meaning)
  }
}

unknown_status_note <- function(genes) {
  sprintf(
    "Where the status of %s is unknown, its results are NA and the others ignore its targets.",
    some_of(genes)
  )
}
