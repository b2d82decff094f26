# The patients of a report: a table of them, and of their mutations, in which one can be looked up.

most_listed_mutations <- 10

patients_section <- function(study) {
  cohort <- study$base$cohort
  samples <- rownames(cohort$mutations)
  table <- mutation_rows(study, cohort)
  listed <- take_rows(table, table$place <= most_listed_mutations | !is.na(table$call))
  tags <- htmltools::tags
  list(
    patients_table(table, samples, length(study$traces$gene) > 0),
    tags$p(
      class = "look-up", tags$label(`for` = "patient", tags$b("Look up one patient")),
      tags$input(id = "patient", type = "search", list = "samples", placeholder = "Sample ID"),
      tags$datalist(id = "samples")
    ),
    tags$p(id = "patient-answer", `aria-live` = "polite"),
    mutations_table(listed, study)
  )
}

# One row for each mutation of the `patients`, in order within each patient: its `place`, `variant`,
# `carriers` in the cohort, and any `call` with its evidence. `given` is NULL for the cohort's own.
mutation_rows <- function(study, patients, given = NULL, call = NULL) {
  carried <- carried_mutations(patients$mutations)
  samples <- rownames(patients$mutations)
  table <- list2DF(list(sample = samples[carried$row], gene = carried$gene))
  rows_in <- function(other) match(mutation_keys(table, samples), mutation_keys(other, samples))
  calls <- report_calls(study, given, call)
  for (column in c("call", "activity", "p_value", "p_inactive")) {
    table[[column]] <- calls[[column]][rows_in(calls)]
  }
  table$carriers <- cohort_carriers(study$base, table$gene)
  table$variant <- variant_labels(table, patients$variants, samples)
  ranks <- report_ranks(study, given)
  if (!is.null(ranks)) {
    table$evidence <- ranks$evidence[rows_in(ranks)]
  }
  first <- if (is.null(ranks)) match(table$call, call_names) else rows_in(ranks)
  rows <- order(carried$row, first, -table$carriers, table$gene, method = "radix")
  table <- take_rows(table, rows)
  table$place <- sequence(tabulate(carried$row, length(samples)))
  table
}

mutation_keys <- function(table, samples) {
  paste(match(table$sample, samples), table$gene)
}

report_calls <- function(study, given, call) {
  signatures <- study$signatures
  if (is.null(signatures) || length(scored_genes(signatures)) == 0) {
    none <- double()
    return(list(call = character(), activity = none, p_value = none, p_inactive = none))
  }
  call_table(signatures, scored_patients(signatures, given, call), study$level)
}

# A fit would make signatures of its own, so the report's are used where it has them. NULL for
# stripped signatures, which lack the cohort's counts.
report_ranks <- function(study, given) {
  model <- study$signatures %||% study$fit
  if (!holds_cohort(model)) {
    return(NULL)
  }
  if (is.null(given) && model$n < study$base$n) {
    model <- study$base
  }
  model$network <- model$network %||% study$base$network
  # The calls have given the same notes.
  suppressMessages(do.call(rank_drivers, c(list(quote(model)), given), envir = environment()))
}

order_text <- function(study) {
  if (!holds_cohort(study$base)) {
    return("The order is by call, and then by how often the gene is mutated in the cohort.")
  }
  sprintf(
    "The order is by the odds of being a driver (rank_drivers()), from %s.",
    and_list(c(
      "recurrence in the cohort", if (!is.null(study$base$network)) "the network", "expression"
    ))
  )
}

variant_labels <- function(table, variants, samples) {
  if (is.null(variants)) {
    return(NULL)
  }
  labels <- ifelse(is.na(variants$protein_change), variants$class, variants$protein_change)
  rows <- match(mutation_keys(variants, samples), mutation_keys(table, samples))
  rows[is.na(labels)] <- NA
  sets <- split(labels, factor(rows, seq_len(nrow(table))))
  vapply(sets, function(set) some_of(unique(set), 2), character(1), USE.NAMES = FALSE)
}

patients_table <- function(table, samples, has_calls) {
  genes_where <- function(chosen, most = Inf) {
    sets <- split(table$gene[chosen], factor(table$sample[chosen], samples))
    vapply(sets, some_of, character(1), most, USE.NAMES = FALSE)
  }
  called <- function(call) if (has_calls) genes_where(table$call %in% call)
  columns <- list(
    Sample = samples,
    "Mutated genes" = as_figures(tabulate(match(table$sample, samples), length(samples)), "count"),
    Active = called("active"), Undecided = called("undecided"), Inactive = called("inactive"),
    "First in order" = genes_where(table$place <= 3)
  )
  html_table("patients", columns, "Neither the calls nor the order are a clinical test.")
}

mutations_table <- function(table, study) {
  has_calls <- !all(is.na(table$call))
  scores <- mutation_score_columns(table, study$fit)
  columns <- c(
    list(
      Sample = table$sample, Order = as_figures(table$place, "count"), Gene = table$gene,
      Variant = table$variant, "Carriers in cohort" = as_figures(table$carriers, "count"),
      Call = if (has_calls) table$call,
      Activity = if (has_calls) as_figures(table$activity, "ratio"),
      p = if (has_calls) as_figures(table$p_value, "p"), "Ranked on" = table$evidence
    ),
    scores
  )
  html_table("mutations", columns, rows = 15, c(
    sprintf("Each patient's first %d mutations, and any other with a call.", most_listed_mutations),
    order_text(study),
    "A rank uses the gene's signature (\"model\"), or more weakly the expression of the gene and",
    "its direct targets (\"neighbourhood\"), or no expression (\"recurrence\").",
    if (has_calls) "p is the share of non-carriers with an activity as high.",
    if (!is.null(scores)) {
      "Only genes with effects have a mutation score; its level is among the gene's carriers."
    }
  ))
}

mutation_score_columns <- function(table, fit) {
  if (is.null(fit)) {
    return(NULL)
  }
  columns <- match(table$gene, scored_genes(fit))
  columns[!has_effects(fit)[columns]] <- NA
  scores <- fit$scores[cbind(match(table$sample, rownames(fit$scores)), columns)]
  level <- c("low", "high")[1 + (scores > score_medians(fit)["mutated", columns])]
  level[table$gene %in% untestable_genes(fit)] <- "untestable"
  list(Score = as_figures(scores), "Score level" = level)
}
