# The methods of a report, for a manuscript. Every sentence follows the settings of what was run.

methods_section <- function(study) {
  is_tested <- function(tests) !all(is.na(tests$logrank_p))
  tested <- c("activities", "scores")[c(is_tested(study$activity), is_tested(study$tests))]
  fit <- study$fit
  signatures <- study$signatures
  list(
    if (!is.null(signatures)) html_paragraph(signature_methods(signatures, study$level)),
    if (!is.null(fit)) html_paragraph(score_methods(fit)),
    if (length(tested) > 0) html_paragraph(survival_methods(study$outcome, tested)),
    if (!is.null(study$calibration)) html_paragraph(calibration_methods(study$calibration, fit)),
    if (!is.null(fit)) {
      html_paragraph(
        "Wong KY, Zeng D, Lin DY (2023). A network-based regression approach for identifying",
        "subject-specific driver mutations. arXiv:2306.16909."
      )
    },
    html_paragraph(
      "Add what the fit cannot know: the source of the data and of any network, which variants",
      "counted as mutations, and how expression was normalised.",
      class = "caption"
    )
  )
}

# A model in an older format was made by an older release, whose number it does not hold.
software_text <- function(model) {
  if (model$format_version < format_version) {
    return("an earlier release of the R package driverscore")
  }
  paste("the R package driverscore", getNamespaceVersion("driverscore"))
}

signature_methods <- function(signatures, level) {
  settings <- signatures$settings
  asked <- setdiff(scored_genes(signatures), signatures$tests$gene[signatures$tests$trace])
  c(
    sprintf(
      "We tested %s with at least %s for a trace in the expression of %s in %s, with %s.",
      count_of(nrow(signatures$tests), "mutated gene"), count_of(settings$min_mutated, "carrier"),
      count_of(length(signatures$mu), "gene"), count_of(signatures$n, "sample"),
      software_text(signatures)
    ),
    "Each gene's mutation status was modelled by ridge regression on standardised expression, with",
    "a separate term for the gene's own expression where that was measured.",
    signature_adjustment_methods(signatures),
    if (has_missing_expression(signatures)) {
      "Missing expression values were set to their expected values."
    },
    event_methods(signatures),
    shuffle_methods(signatures),
    "A gene had a trace if its Benjamini-Hochberg q-value was below 0.05.",
    if (length(asked) > 0) {
      sprintf("Activity was also estimated for %s, without a trace.", and_list(asked))
    },
    if (length(scored_genes(signatures)) > 0) call_methods(level)
  )
}

signature_adjustment_methods <- function(signatures) {
  terms <- c(
    if (signatures$settings$burden) "mutation burden (the number of other mutated genes)",
    used_covariates(signatures)
  )
  c(
    if (length(terms) > 0) sprintf("The models included %s, without penalty.", and_list(terms)),
    if (!signatures$settings$burden) "They were not adjusted for mutation burden."
  )
}

has_missing_expression <- function(model) {
  expression <- model$cohort$expression
  anyNA(expression) && anyNA(expression[, colnames(expression) %in% names(model$mu)])
}

event_methods <- function(model) {
  modelled <- if (is_signatures(model)) model$tests$gene else scored_genes(model)
  events <- model$cohort$events[intersect(names(model$cohort$events), modelled)]
  if (length(events) == 0) {
    return(NULL)
  }
  is_separate <- vapply(events, function(event) isTRUE(event$separate), NA)
  uses <- c(
    if (any(is_separate)) paste(format_count(sum(is_separate)), "modelled in their own right"),
    if (!all(is_separate)) paste(format_count(sum(!is_separate)), "joined with mutations")
  )
  c(
    sprintf("Copy-number events counted as alterations (%s).", and_list(uses)),
    if (any(lengths(lapply(events, `[[`, "dosage")) > 0)) {
      "The expression of genes whose copy number moves with an event was left out of its evidence."
    },
    if (anyNA(model$cohort$mutations[, names(events), drop = FALSE])) {
      "An event was fitted without the samples in which its status was unknown."
    }
  )
}

shuffle_methods <- function(signatures) {
  alike <- c(
    if (signatures$settings$burden) "were of like burden",
    if (nlevels(covariate_strata(signatures$cohort$covariates)) > 1) {
      "agreed in the categorical covariates"
    }
  )
  seed <- signatures$settings$seed
  paste0(
    "The likelihood ratio was compared with those of labels shuffled among ",
    if (length(alike) > 0) paste("tumours that", and_list(alike)) else "all tumours",
    if (!is.null(seed)) sprintf(" (seed %.0f)", seed),
    ", with an exponential tail for the smallest p-values.",
    if (signatures$settings$burden) {
      " Where expression predicted burden, the test was also adjusted for that prediction."
    }
  )
}

call_methods <- function(level) {
  sprintf(
    paste(
      "A patient's activity was predicted with that patient left out. A carrier was called active",
      "if at most %1$s of non-carriers had an activity as high. Otherwise it was inactive if an",
      "active carrier had a chance of at most %1$s of one as low, unless the signature was too",
      "weak or the activity above that of %2$s of non-carriers. The rest were undecided."
    ),
    format_percent(level), format_percent(bulk_of_non_carriers)
  )
}

survival_methods <- function(outcome, tested) {
  c(
    sprintf(
      "For survival, %s above the median, taken separately in carriers and non-carriers, were %s",
      and_list(tested), "classed as high."
    ),
    sprintf(
      "High and low groups (%s, %s) were compared by unadjusted log-rank tests, overall and within",
      count_of(length(outcome$samples), "sample"), count_of(sum(outcome$event), "event")
    ),
    sprintf(
      "each status, and by Cox models with Efron's method for ties (%s), using the R package %s.",
      count_of(length(outcome$cox$rows), "sample"),
      paste("survival", getNamespaceVersion("survival"))
    ),
    cox_adjustment_text(outcome),
    "P-values were two-sided. Q-values were adjusted across genes by the Benjamini-Hochberg",
    "method, for each test separately."
  )
}

calibration_methods <- function(calibration, fit) {
  failed <- nrow(calibration$failures)
  counted <- paste0(
    "the false discovery proportion of the effects",
    if (!is.null(calibration$survival)) " and the survival tests under chance"
  )
  by_ebic <- paste(", by", criterion_names[["ebic"]])
  tested <- "Each mutation's permutation p-value and q-value"
  c(
    sprintf(
      "The model of the mutation scores was refitted to %s%s.",
      shuffles_text(calibration, "permutation"),
      if (failed > 0) sprintf(" (%d more failed)", failed) else ""
    ),
    if (calibration$retune) {
      sprintf("Each was tuned anew, and gave %s. %s came from the same fits.", counted, tested)
    } else {
      c(
        sprintf("Each was fitted at the tuning of the real labels, which gave %s,", counted),
        sprintf("and again with tuning of its own%s.", if (is_tuned_to_fdr(fit)) by_ebic else ""),
        sprintf("%s used the larger of its statistics in the two fits.", tested)
      )
    }
  )
}
