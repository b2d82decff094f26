# The sections of a report on the mutation scores of a fit, and on its tuning. Each takes the
# cohort_study() and returns tags.

mutations_section <- function(study) {
  fit <- study$fit
  active <- sum(has_effects(fit))
  list(
    html_paragraph(
      "The method of Wong, Zeng and Lin (2023) selects the effects of each mutated gene on the",
      "expression of single genes, its targets. A mutation's score in a patient is the squared",
      "size of these effects in that patient: the higher, the more active the mutation appears.",
      "How much the effects vary between patients is called tau, their standard deviation as a",
      "share of their mean.",
      if (active == 0) {
        "No effect was selected: the model is empty, and no mutation has a score."
      } else {
        sprintf("Here tau is %s.", format_number(fit$tau))
      }
    ),
    scores_table(fit, study$calibration),
    if (active > 0) {
      html_figure(
        autoplot(fit, "heatmap"), "Each column is a sample. Darker cells are higher scores.",
        rows_height(active), 10.5, dpi = 160
      )
    },
    lapply(study$genes, score_figures, study = study)
  )
}

scores_table <- function(fit, calibration) {
  table <- mutation_table(fit)
  genes <- table$mutation
  effects <- tidy(fit)
  signed <- paste(effects$gene, ifelse(effects$estimate > 0, "(up)", "(down)"))
  targets <- split(signed, factor(effects$mutation, genes))
  largest <- vapply(targets, function(set) toString(utils::head(set, 3)), character(1))
  is_untestable <- genes %in% untestable_genes(fit)
  tested <- calibration$mutations[match(genes, calibration$mutations$gene), ]
  is_uncalibrated <- is_untestable | (tested$untestable %||% FALSE)
  p <- function(values) if (!is.null(values)) as_figures(replace(values, is_uncalibrated, NA), "p")
  columns <- list(
    Gene = genes,
    Carriers = as_figures(table$carriers, "count"),
    Targets = as_figures(replace(table$targets, is_untestable, NA), "count"),
    "Median score" = as_figures(replace(score_medians(fit)["mutated", genes], is_untestable, NA)),
    "Permutation p" = p(tested$p_value), q = p(tested$q_value),
    "Largest effects" = ifelse(is_untestable, "untestable", ifelse(largest == "", "none", largest))
  )
  html_table("scores", columns, c(
    "Mutated genes by number of targets. Medians are of carriers.",
    if (any(is_untestable)) {
      sprintf(
        "Untestable: %s with no path in the network to a measured gene, and so no score.",
        count_of(sum(is_untestable), "gene")
      )
    }
  ))
}

score_figures <- function(gene, study) {
  fit <- study$fit
  targets <- target_counts(fit)[[gene]]
  has_types <- !is.null(study$types[[gene]] %||% study$subtype %||% fit$cohort$variants)
  list(
    html_element("h3", paste("Scores of", gene)),
    if (gene %in% untestable_genes(fit)) {
      html_paragraph("It is untestable: no path leads from it to a measured gene.")
    } else if (targets == 0) {
      html_paragraph("It has no effects, so every score is 0.")
    } else {
      html_gallery(
        gallery_figure(
          autoplot(fit, "targets", gene = gene, top = 15),
          "Effects are refitted after selection, so the weaker ones tend to be overstated.",
          if (has_types) 4.2 else rows_height(min(targets, 15))
        ),
        if (has_types) types_figure(fit, gene, study)
      )
    }
  )
}

model_section <- function(study) {
  fit <- study$fit
  list(
    html_paragraph(tuning_glossary(fit)),
    html_list(model_lines(fit)[-1]),
    html_gallery(
      gallery_figure(autoplot(fit, "path"), if (is_tuned_to_fdr(fit)) {
        "The estimated false share of each model. The largest model within the limit is chosen."
      } else {
        "The criterion for each model that was fitted; lower is better."
      }),
      if (!is.null(fit$network)) {
        gallery_figure(autoplot(fit, "distance"), c(
          "Pairs of a mutation and a gene with an effect, of those allowed at each distance.",
          "Distance 0 is a gene's effect on its own expression.",
          if (fit$theta < 1) "The penalty grows with distance, which itself favours near pairs."
        ))
      }
    )
  )
}

tuning_glossary <- function(fit) {
  c(
    "In the model of the mutation scores, lambda is the penalty on each effect: a smaller one lets",
    "more effects in.",
    if (!is.null(fit$network)) "Each step in the network divides the penalty by theta.",
    if (is_tuned_to_fdr(fit)) {
      "FDR is the share of false effects, as estimated from shuffled samples."
    } else {
      sprintf(
        "Models are compared by %s, which weighs their fit against their number of effects.",
        criterion_names[[fit$settings$criterion]]
      )
    }
  )
}

criterion_names <- c(
  gic = "the generalised information criterion (GIC) of Wong, Zeng and Lin",
  ebic = "the extended Bayesian information criterion (EBIC)"
)
