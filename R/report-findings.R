# The opening of a report: its findings in plain sentences, and the warnings that bear on them.

most_findings <- 8

overview_section <- function(study) {
  base <- study$base
  list(
    html_element("h1", study$title, class = "report-title"),
    html_paragraph(
      sprintf(
        "%s, with the expression of %s. For research use only.",
        count_of(base$n, "sample"), count_of(length(base$mu), "gene")
      ),
      class = "caption"
    ),
    trace_findings(study),
    html_paragraph(survival_findings(study)),
    if (!is.null(study$fit)) html_paragraph(score_findings(study)),
    html_list(report_warnings(study), class = "caution")
  )
}

trace_findings <- function(study) {
  if (is.null(study$signatures)) {
    return(list(
      html_paragraph("No gene was tested for a trace in expression.", class = "lead"),
      html_paragraph("So there are no calls.", study$no_signatures)
    ))
  }
  tests <- study$signatures$tests
  tested <- count_of(nrow(tests), "mutated gene")
  traces <- take_rows(study$traces, study$traces$trace)
  if (nrow(traces) == 0) {
    return(list(
      html_paragraph(
        sprintf("No gene leaves a trace in expression, of %s tested.", tested), class = "lead"
      ),
      html_paragraph(
        "A gene has a trace if expression tells its carriers from other tumours (q < 0.05).",
        sprintf(
          "%s came closest, with %s and q = %s.",
          tests$gene[1], count_of(tests$carriers[1], "carrier"), format_p(tests$q_value[1])
        )
      )
    ))
  }
  shown <- utils::head(traces, most_findings)
  rest <- setdiff(traces$gene, shown$gene)
  list(
    html_paragraph(
      sprintf(
        "Of %s tested, %s a trace in expression: %s.", tested,
        count_of(nrow(traces), "leaves", "leave"), listing(traces$gene, 15)
      ),
      class = "lead"
    ),
    html_paragraph(
      "A gene has a trace if expression tells its carriers from other tumours (q < 0.05). A",
      "mutation looks active if its tumour shows that pattern, and inactive if the tumour clearly",
      "lacks it. The rest are undecided."
    ),
    html_list(c(
      calls_sentences(shown),
      if (length(rest) > 0) {
        sprintf(
          "%s active in %s of %s.", count_of(length(rest), "more gene looks", "more genes look"),
          format_count(sum(traces$active) - sum(shown$active)),
          count_of(sum(traces$carriers) - sum(shown$carriers), "mutation")
        )
      }
    ))
  )
}

calls_sentences <- function(traces) {
  sprintf(
    "%s looks active in %s of its %s (%.0f%%)%s.",
    traces$gene, format_count(traces$active), count_of(traces$carriers, "carrier"),
    100 * traces$active / traces$carriers,
    ifelse(traces$inactive == 0, "", paste(", and inactive in", format_count(traces$inactive)))
  )
}

# Two questions are put to every gene, and each is corrected for the number of genes.
survival_findings <- function(study) {
  tests <- study$activity
  if (is.null(study$outcome)) {
    return("Survival was not analysed.")
  }
  if (is.null(tests)) {
    return("No gene has an activity to test against survival.")
  }
  terms <- study$outcome$terms
  carriers <- paste0("Among a gene's carriers", if (length(terms) > 0) ", unadjusted")
  everyone <- paste0(
    "In the whole cohort", if (length(terms) > 0) paste(", adjusted for", and_list(terms))
  )
  c(
    survival_finding(carriers, tests$gene, tests$carriers_hr, tests$carriers_q),
    survival_finding(everyone, tests$gene, tests$hazard_ratio, tests$cox_q),
    sprintf(
      "This rests on %s, and q allows for testing %s.",
      count_of(max(tests$events), "event"), count_of(nrow(tests), "gene")
    )
  )
}

survival_finding <- function(who, genes, ratio, q) {
  if (all(is.na(q))) {
    return(sprintf("%s, activity could not be tested against survival.", who))
  }
  found <- intersect(order(q), which(q < 0.05))
  if (length(found) == 0) {
    return(sprintf("%s, no gene's activity goes with survival at q < 0.05.", who))
  }
  direction <- ifelse(is.na(ratio), "different", ifelse(ratio > 1, "shorter", "longer"))
  sizes <- ifelse(is.na(ratio), "", sprintf("hazard ratio %.2f, ", ratio))
  entries <- sprintf("%s (%sq = %s)", genes, sizes, format_p(q))
  sets <- vapply(split(entries[found], direction[found]), listing, "", most = 4)
  sprintf(
    "%s, high activity goes with %s.", who,
    paste(names(sets), "survival for", sets, collapse = "; and with ")
  )
}

score_findings <- function(study) {
  fit <- study$fit
  effects <- length(fit$effects@x)
  if (effects == 0) {
    return("For the mutation scores, no effect of a mutation on a single gene was selected.")
  }
  calibration <- study$calibration
  share <- if (!is.null(calibration)) calibration$fdp else fit$path[["fdr"]][fit$chosen]
  c(
    sprintf(
      "The mutation scores, a second method, rest on %s of %s on the expression of single genes.",
      count_of(effects, "effect"), count_of(sum(has_effects(fit)), "mutated gene")
    ),
    if (isTRUE(share >= 0)) {
      sprintf("By shuffled labels, an estimated %s of them are false.", format_percent(share))
    } else {
      "How many of them are false was not measured."
    }
  )
}

report_warnings <- function(study) {
  fit <- study$fit
  signatures <- study$signatures
  is_prognostic <- any(study$activity$carriers_q < 0.05, study$activity$cox_q < 0.05, na.rm = TRUE)
  c(
    if (!is.null(signatures)) trace_warnings(signatures, study$traces, study$level),
    if (is_prognostic) {
      paste(
        "Survival by activity is an association, and no proof that the mutation is its cause. In",
        "many cancers almost any expression signature predicts survival."
      )
    },
    # The user had these warnings with the fit. The reader has not.
    suppressWarnings(warn_about_cohort(study$base$cohort)),
    suppressWarnings(warn_about_events(study$base)),
    if (!is.null(fit)) {
      sprintf("Mutation scores: %s", suppressWarnings(warn_about_fit(fit)))
    },
    if (!is.null(fit) && isTRUE(signatures$n < fit$n)) {
      sprintf("The calls cover %s.", shown_of(signatures$n, fit$n, "sample"))
    }
  )
}

trace_warnings <- function(signatures, traces, level) {
  by_chance <- stats::pbinom(traces$active - 1, traces$carriers, level, lower.tail = FALSE)
  weak <- traces$gene[traces$trace & by_chance > 0.05]
  adjusted <- signature_adjustments(signatures)
  c(
    if (any(signatures$tests$trace)) {
      paste(
        "A trace is an association: a subtype, a batch or another mutation that goes with the gene",
        "gives one too.",
        if (length(adjusted) == 0) {
          "Nothing was adjusted for."
        } else {
          sprintf("The tests are adjusted only for %s.", listing(adjusted))
        },
        "Up to", format_percent(level), "of passengers are called active by chance."
      )
    },
    if (length(weak) > 0) {
      sprintf(
        "For %s, chance alone could give this many active calls: do not rely on them.",
        listing(weak)
      )
    },
    paste(
      "A gene without a trace may still be a driver. It may have too few carriers (genes with",
      "under",
      signatures$settings$min_mutated, "were not tested), or act on genes that were not measured."
    ),
    unreachable_note(signatures, level)
  )
}

signature_adjustments <- function(signatures) {
  c(if (signatures$settings$burden) "mutation burden", used_covariates(signatures))
}

# Covariates that were constant or redundant are no longer among the columns.
used_covariates <- function(model) {
  columns <- rownames(model$covariate_effects) %||% character()
  is_used <- function(name) any(columns == name | startsWith(columns, paste0(name, "=")))
  Filter(is_used, names(model$covariate_levels))
}
