# The survival section of a report.

survival_section <- function(study) {
  outcome <- study$outcome
  if (is.null(outcome)) {
    return(html_paragraph(
      "Survival was not analysed. To add it, give driver_report() a formula such as",
      "Surv(time, event) ~ subtype, and the clinical data."
    ))
  }
  list(
    html_paragraph(
      sprintf(
        "%s with %s, analysed as %s.", count_of(length(outcome$samples), "sample"),
        count_of(sum(outcome$event), "event"), outcome$formula
      ),
      "A value is high if it is above the median of the samples with the same mutation status."
    ),
    html_list(outcome$notes),
    html_paragraph(
      "A small p-value says that a value predicts survival in this cohort. It does not prove",
      "that the mutation is the cause, or that it drives the tumour. Activities and scores",
      "summarise expression, and in many cancers almost any summary of expression predicts",
      "survival. Nor does a large p-value show that a mutation is harmless.",
      class = "caution"
    ),
    if (!is.null(study$activity)) {
      list(
        html_element("h3", "By activity"),
        survival_tests_table("activity-survival", study$activity, outcome)
      )
    },
    if (!is.null(study$fit)) {
      list(
        html_element("h3", "By mutation score"),
        if (all(is.na(study$tests$logrank_p))) untested_text(study$tests) else score_results(study),
        lapply(setdiff(study$genes, untestable_genes(study$fit)), gene_curves, study)
      )
    }
  )
}

untested_text <- function(tests) {
  reasons <- unique(sub(";.*", "", tests$reason))
  html_paragraph(sprintf("No score could be tested against survival: %s.", toString(reasons)))
}

score_results <- function(study) {
  calibration <- if (!is.null(study$null)) study$calibration
  list(
    html_paragraph(chance_text(study$tests, study$null)),
    html_figure(
      autoplot(study$tests, calibration = calibration),
      c(
        "Each point is a gene. Points above the band have smaller p-values than uniform ones.",
        if (!is.null(calibration)) "Points among the grey lines are no better than shuffled labels."
      ),
      4.2
    ),
    survival_tests_table("score-survival", study$tests, study$outcome, untestable_genes(study$fit))
  )
}

chance_text <- function(tests, null) {
  share <- function(p) {
    p <- p[!is.na(p)]
    if (length(p) == 0) {
      return("none that could be tested")
    }
    counts <- format_count(c(sum(p < 0.05), length(p)))
    sprintf("%s (%s of %s)", format_percent(mean(p < 0.05)), counts[1], counts[2])
  }
  shares <- function(table) {
    paste(share(table$logrank_p), "by log-rank test and", share(table$cox_p), "in the Cox models.")
  }
  real <- paste("Scores with p < 0.05:", shares(tests))
  if (is.null(null)) {
    return(c(
      real, "These tests were not calibrated, so the share to expect by chance is unknown; it can",
      "be far above 5%. To measure it, give calibrate_drivers() this formula and data."
    ))
  }
  if (all(is.na(null$logrank_p))) {
    return(c(real, "No shuffle gave a score to test, so there is no share to compare this with."))
  }
  c(
    real, "With shuffled mutation labels, where no mutation can be the cause:", shares(null),
    "The closer these shares are to the real ones, the less the p-values say about the mutations."
  )
}

survival_tests_table <- function(name, tests, outcome, untestable = NULL) {
  idle <- tests$gene[startsWith(tests$reason, "no effects") %in% TRUE]
  tests <- as.data.frame(tests)[!tests$gene %in% idle, ]
  tests <- tests[order(tests$logrank_p), ]
  p <- function(column) as_figures(tests[[column]], "p")
  ratio <- function(column) as_figures(tests[[column]], "ratio")
  columns <- list(
    Gene = tests$gene, Carriers = as_figures(tests$carriers, "count"),
    "Log-rank p" = p("logrank_p"), "Log-rank q" = p("logrank_q"),
    "Cox HR" = ratio("hazard_ratio"), "95% from" = ratio("conf_low"), "95% to" = ratio("conf_high"),
    "Cox p" = p("cox_p"), "Cox q" = p("cox_q"),
    "Carriers' HR" = ratio("carriers_hr"), "Carriers' p" = p("carriers_p"),
    "Carriers' q" = p("carriers_q"), "Non-carriers' p" = p("non_carriers_p"),
    "Status alone p" = p("status_p"), "Continuous p" = p("continuous_p")
  )
  explained <- sprintf("%s (%s)", tests$gene, tests$reason)[!is.na(tests$reason)]
  hidden <- c(length(setdiff(idle, untestable)), length(untestable))
  kinds <- paste(count_of(hidden, "gene"), c("with no effects", "that cannot be tested"))
  caption <- c(
    "High against low; a hazard ratio (HR) below 1 means that high goes with longer survival.",
    "Status alone compares mutated with wild type. Only the Cox columns and the",
    "test of the value as a continuous term are adjusted for covariates.",
    cox_adjustment_text(outcome), "q is p adjusted over the genes by Benjamini and Hochberg.",
    if (any(hidden > 0)) sprintf("Not shown: %s.", and_list(kinds[hidden > 0])),
    if (length(explained) > 0) sprintf("Not estimable: %s.", some_of(explained, 20))
  )
  html_table(name, columns, caption)
}

cox_adjustment_text <- function(outcome) {
  if (length(outcome$terms) == 0) {
    return("The Cox models have no covariates.")
  }
  sprintf("The Cox models include %s.", and_list(outcome$terms))
}

gene_curves <- function(gene, study) {
  fit <- study$fit
  list(
    html_element("h4", gene),
    html_gallery(
      curves_figure(fit, gene, study),
      if (gene %in% colnames(fit$cohort$expression)) {
        caption <- "For comparison, split on the gene's own expression in place of its score."
        curves_figure(fit, gene, study, caption, by = "expression")
      },
      if (!gene %in% study$traces$gene) type_curves_figure(fit, gene, study)
    )
  )
}

curves_figure <- function(model, gene, study,
                          caption = "Kaplan-Meier curves. Crosses are censored times.",
                          type = "survival", height = 4.6, ...) {
  figure <- autoplot(
    model, type, gene = gene, formula = study$formula, data = study$data, id = study$id, ...
  )
  gallery_figure(figure, caption, height)
}

type_curves_figure <- function(model, gene, study) {
  types <- study$types[[gene]]
  if (!is.null(types)) {
    curves_figure(
      model, gene, study, "Kaplan-Meier curves by type of mutation.", "type_survival",
      4.2 + 0.2 * length(unique(types$type)), mutation_types = types, subtype = study$subtype
    )
  }
}
