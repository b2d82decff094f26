# The sections of a report on signatures: the cohort's calls, and each gene with an activity.

calls_section <- function(study) {
  signatures <- study$signatures
  if (is.null(signatures)) {
    return(NULL)
  }
  size <- nrow(study$traces)
  level <- format_percent(study$level)
  list(
    if (size > 0) {
      html_figure(
        autoplot(signatures, "oncoprint", level = study$level) +
          ggplot2::labs(title = NULL, subtitle = NULL),
        c(
          sprintf(
            "Calls for %s, with how many of their carriers are active.",
            shown_of(min(size, default_top), size, "gene")
          ),
          "Each column is a sample, and wild type is blank.",
          sprintf("Active: at most %s of non-carriers look this much like a carrier.", level),
          sprintf("Inactive: up to about %s of active carriers look this little like one.", level),
          "Undecided: neither can be said."
        ),
        1.2 + 0.22 * min(size, default_top), 10.5, dpi = 200
      )
    },
    traces_table(signatures$tests, study$traces)
  )
}

traces_table <- function(tests, traces) {
  calls <- function(call) {
    if (nrow(traces) > 0) as_figures(traces[[call]][match(tests$gene, traces$gene)], "count")
  }
  tests$carriers[match(traces$gene, tests$gene)] <- traces$carriers
  columns <- list(
    Gene = tests$gene, Trace = ifelse(tests$trace, "yes", "no"),
    Carriers = as_figures(tests$carriers, "count"), Active = calls("active"),
    Undecided = calls("undecided"), Inactive = calls("inactive"),
    AUC = as_figures(tests$auc, "ratio"), p = as_figures(tests$p_value, "p"),
    q = as_figures(tests$q_value, "p")
  )
  html_table("genes", columns, c(
    "Every gene that was tested, the strongest evidence first. The AUC is the chance that a",
    "carrier has a higher activity than a non-carrier: 0.5 is chance, and 1 a clean split. p is",
    "from shuffled labels, and is extrapolated below about 0.0001.",
    "q is p adjusted over all these genes."
  ))
}

# What the figures of this section may weigh, so that the file can still be sent by mail.
most_figure_bytes <- 5e6

genes_section <- function(study, room = most_figure_bytes) {
  genes <- study$traces$gene
  if (length(genes) == 0) {
    return(NULL)
  }
  parts <- vector("list", length(genes))
  for (j in seq_along(genes)) {
    figures <- if (room > 0 || genes[j] %in% study$named) {
      signature_figures(genes[j], study)
    }
    room <- room - nchar(as.character(htmltools::tagList(figures)), "bytes")
    parts[[j]] <- gene_part(genes[j], gene_text(genes[j], study), figures)
  }
  list(
    html_paragraph(
      "A gene's signature is the pattern of expression that tells its carriers from other tumours.",
      "Activity is how strongly a tumour shows it: 0 in the median non-carrier, and 1 in the",
      "median carrier of a gene with a trace. Each patient is left out of their own estimate."
    ),
    parts
  )
}

# The text fills the cell that an odd number of figures would leave empty.
gene_part <- function(gene, text, figures) {
  is_odd <- length(figures) %% 2 == 1
  list(
    html_element("h3", gene),
    if (is_odd) html_gallery(text, figures) else list(text, html_gallery(figures)),
    if (length(figures) == 0) {
      html_paragraph(
        "To keep the file small, it has no figures. Name it in `genes` to get them.",
        class = "caption"
      )
    }
  )
}

gene_text <- function(gene, study) {
  signatures <- study$signatures
  trace <- take_rows(study$traces, study$traces$gene == gene)
  tests <- study$activity
  htmltools::tags$div(
    html_paragraph(event_text(signatures$cohort$events[[gene]], names(signatures$mu))),
    html_paragraph(
      if (!trace$trace) "It has no trace, and has an activity only because one was asked for.",
      calls_sentences(trace),
      if (is.na(call_thresholds(signatures$references[[gene]], study$level)[["inactive"]])) {
        "Its signature is too weak to call any carrier inactive."
      }
    ),
    html_paragraph(shift_text(gene, signatures), overlap_text(gene, signatures$scores)),
    if (!is.null(tests)) html_paragraph(gene_survival_text(tests[tests$gene == gene, ]))
  )
}

event_text <- function(event, measured) {
  if (is.null(event)) {
    return(NULL)
  }
  dosage <- intersect(c(event$gene, event$dosage), intersect(event$dosage, measured))
  c(
    sprintf(
      "A carrier here has %s of %s.",
      if (isTRUE(event$separate)) "a copy-number event" else "a mutation or a copy-number event",
      event$gene
    ),
    if (length(dosage) > 0) {
      sprintf(
        "The expression of %s (%s) is left out of the evidence, since it follows the copy number.",
        count_of(length(dosage), "gene"), some_of(dosage, 5)
      )
    }
  )
}

shift_text <- function(gene, signatures) {
  weights <- stats::setNames(signatures$weights[, gene], rownames(signatures$weights))
  top <- utils::head(weights[order(-abs(weights))], 6)
  top <- top[top != 0]
  if (length(top) > 0) {
    entries <- paste(names(top), ifelse(top > 0, "(up)", "(down)"))
    sprintf("The signature weighs %s most.", and_list(entries))
  }
}

least_shared_correlation <- 0.7

overlap_text <- function(gene, activity) {
  others <- setdiff(colnames(activity), gene)
  if (length(others) == 0) {
    return(NULL)
  }
  # A constant activity has no correlation.
  r <- suppressWarnings(stats::cor(activity[, gene], activity[, others], use = "pairwise"))
  close <- intersect(order(-abs(r)), which(abs(r) >= least_shared_correlation))
  if (length(close) > 0) {
    sprintf(
      "Its activity is closely correlated with that of %s, so they may read the same pattern.",
      listing(sprintf("%s (r = %.2f)", others[close], r[close]), 3)
    )
  }
}

gene_survival_text <- function(test) {
  c(
    if (is.na(test$carriers_hr)) {
      "Among its carriers, no hazard ratio could be estimated."
    } else {
      sprintf(
        "Among its carriers, high activity against low has a hazard ratio of %.2f (q = %s).",
        test$carriers_hr, format_p(test$carriers_q)
      )
    },
    if (!is.na(test$hazard_ratio)) {
      sprintf(
        "In the whole cohort the Cox model gives %.2f (95%% interval %.2f to %.2f, q = %s).",
        test$hazard_ratio, test$conf_low, test$conf_high, format_p(test$cox_q)
      )
    }
  )
}

signature_figures <- function(gene, study) {
  signatures <- study$signatures
  draw <- function(type, ...) autoplot(signatures, type, gene = gene, ...)
  variants <- signatures$cohort$variants
  types <- study$types[[gene]]
  has_survival <- !is.null(study$outcome)
  figures <- list(
    gallery_figure(draw("activity", level = study$level), "Each point is a sample.", 4.6),
    if (any(variants$gene == gene & !is.na(variants$position))) {
      gallery_figure(draw("protein", level = study$level), "Each point is a variant.", 4.6)
    },
    if (has_survival) curves_figure(signatures, gene, study),
    if (!is.null(types)) types_figure(signatures, gene, study),
    if (has_survival) type_curves_figure(signatures, gene, study)
  )
  Filter(Negate(is.null), figures)
}

types_figure <- function(model, gene, study) {
  figure <- autoplot(
    model, "scores", gene = gene, mutation_types = study$types[[gene]], subtype = study$subtype,
    data = study$data, id = study$id
  )
  gallery_figure(figure, "Each point is a carrier. Boxes show the median and the quartiles.", 4.2)
}
