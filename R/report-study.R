# Checks what a report is asked for, runs its analyses once, and hands them to the sections.

#' @rdname driver_report
#' @export
report_sections <- function(fit, ..., formula = NULL, data = NULL, id = NULL, calibration = NULL,
                            genes = NULL, mutation_types = NULL, subtype = NULL,
                            title = "Driver mutation report", signatures = NULL, level = 0.05,
                            sample = NULL, mutations = NULL, expression = NULL, covariates = NULL,
                            absent = c("wild_type", "unknown"), reference = NULL) {
  call <- rlang::current_env()
  check_model(fit, signatures = TRUE)
  check_no_dots(...)
  check_string(title)
  check_level(level)
  absent <- match_choice(absent, c("wild_type", "unknown"))
  given <- given_patients(mutations, expression, covariates, absent, FALSE, reference, call)
  if (is.null(given) || !is_signatures(fit)) {
    check_reportable(fit, call)
  }
  require_package("knitr", "write a report")
  require_package("htmltools", "write a report")
  asked <- mget(c("formula", "data", "id", "calibration", "genes", "mutation_types", "subtype"))
  sections <- if (is.null(given) && is.null(sample)) {
    cohort_sections(cohort_study(fit, signatures, asked, title, level, call))
  } else {
    check_patient_arguments(asked, call)
    study <- c(report_models(fit, signatures, call), list(title = title, level = level))
    list(patient = patient_page(study, report_patient(study, given, sample, call)))
  }
  structure(lapply(Filter(Negate(is.null), sections), report_piece), class = "report_sections")
}

#' @export
print.report_sections <- function(x, ...) {
  write_wrapped(c("<report_sections>", toString(names(x))))
  invisible(x)
}

check_reportable <- function(fit, call) {
  if (!holds_cohort(fit)) {
    raise_error(
      c(
        "{.arg fit} must hold its cohort, or be signatures that come with a new patient.",
        x = "It is a model with no patient-level data.",
        i = if (is_signatures(fit)) {
          "Pass the patient as {.arg mutations} and {.arg expression}."
        } else {
          "Use the whole fit, or {.code strip_fit(fit_signatures(fit))} for new patients."
        }
      ),
      "no_cohort",
      call = call
    )
  }
}

check_patient_arguments <- function(asked, call) {
  unused <- names(Filter(Negate(is.null), asked))
  if (length(unused) > 0) {
    raise_error(
      c(
        "{.arg {unused}} can be used only in the report of a cohort.",
        i = "One patient's page takes {.arg sample}, or {.arg mutations} and {.arg expression}."
      ),
      "argument",
      call = call
    )
  }
}

cohort_sections <- function(study) {
  makers <- list(
    overview = overview_section, calls = calls_section, genes = genes_section,
    patients = patients_section, mutations = mutations_section, calibration = calibration_section,
    survival = survival_section, methods = methods_section, data = data_section,
    model = model_section, versions = versions_section
  )
  if (is.null(study$fit)) {
    makers[c("mutations", "calibration", "model")] <- NULL
  }
  # The figures would repeat the notes that have just been shown, and that the report holds.
  suppressMessages(lapply(makers, function(make) make(study)))
}

# What the sections read: report_models(), the arguments, and the results that several share.
cohort_study <- function(fit, signatures, asked, title, level, call) {
  require_package("DT", "write a report", call)
  types <- types_by_gene(asked$mutation_types, fit, call)
  named <- union(
    if (!is.null(asked$genes)) check_mutated_genes(asked$genes, fit, call), names(types)
  )
  check_calibration_of(asked$calibration, fit, call)
  survival <- report_survival(fit, asked, call)
  study <- c(
    report_models(fit, signatures, call), survival,
    asked[c("formula", "data", "id", "subtype", "calibration")],
    list(title = title, level = level, types = types, named = named)
  )
  if (!is.null(study$fit)) {
    study$genes <- if (is.null(asked$genes)) union(most_targeted(fit), named) else named
  }
  if (!is.null(study$signatures)) {
    study$traces <- summary(study$signatures, level = level)$genes
    study$activity <- activity_survival(study, call)
  }
  study
}

# The `fit` and the `signatures`, of which one may be NULL; the `base`, which is the one that the
# user gave; and `no_signatures`, which says why there are none.
report_models <- function(fit, signatures, call) {
  if (is_signatures(fit)) {
    if (!is.null(signatures)) {
      refuse_argument(signatures, "NULL when `fit` is signatures itself", "signatures", call)
    }
    return(list(base = fit, fit = NULL, signatures = fit))
  }
  found <- if (isFALSE(signatures)) {
    "The report was asked for without signatures."
  } else if (is.null(signatures)) {
    signatures_for_report(fit)
  } else {
    check_signatures_of(signatures, fit, call)
  }
  has_failed <- is.character(found)
  list(
    base = fit, fit = fit, signatures = if (!has_failed) found,
    no_signatures = if (has_failed) found
  )
}

report_seed <- 1

# Signatures, or a sentence on why there are none.
signatures_for_report <- function(fit) {
  settings <- fit$settings
  tryCatch(
    suppressMessages(fit_signatures(
      fit, min_mutated = settings$min_mutated, seed = report_seed, control = settings$control
    )),
    driverscore_error = function(error) {
      if (inherits(error, "driverscore_error_interrupted")) {
        stop(error)
      }
      reason <- paste("Signatures could not be fitted.", condition_text(error))
      show_notes(paste("The report has no calls.", reason))
      reason
    }
  )
}

condition_text <- function(condition) {
  # A mend is for whoever runs the analysis, and may not apply to a report.
  parts <- c(condition$message, condition$body[rlang::names2(condition$body) != "i"])
  gsub("\\s+", " ", cli::ansi_strip(paste(parts, collapse = " ")))
}

# Covariates of their own may have cost the signatures some of the fit's samples.
check_signatures_of <- function(signatures, fit, call) {
  check_signatures(signatures, "signatures", call)
  check_fit(signatures, "signatures", call, signatures = TRUE)
  own <- signatures$cohort$mutations
  genes <- intersect(colnames(own), rownames(fit$effects))
  rows <- match(rownames(own), rownames(fit$cohort$mutations))
  differs <- function() {
    any(own[, genes, drop = FALSE] != fit$cohort$mutations[rows, genes, drop = FALSE], na.rm = TRUE)
  }
  if (anyNA(rows) || length(genes) == 0 || differs()) {
    raise_error(
      c(
        "{.arg signatures} were fitted to other samples or mutations than {.arg fit}.",
        i = "Make them with {.code fit_signatures(fit, ...)}."
      ),
      "argument",
      call = call
    )
  }
  signatures
}

types_by_gene <- function(types, fit, call) {
  types <- if (is.data.frame(types)) list(types) else as.list(types)
  gene_of <- function(table) {
    check_type_table(table, NULL, call)
    if (is.null(gene_of_types(table))) {
      refuse_argument(table, "a data frame of sample, gene and type", "mutation_types", call)
    }
    typed_samples(fit, NULL, table, call)$gene
  }
  genes <- vapply(types, gene_of, character(1))
  if (anyDuplicated(genes)) {
    refuse_argument(unname(genes), "for different genes", "mutation_types", call)
  }
  stats::setNames(types, genes)
}

most_targeted <- function(fit) {
  table <- mutation_table(fit)
  utils::head(table$mutation[table$targets > 0], 3)
}

check_calibration_of <- function(calibration, fit, call) {
  if (is.null(calibration)) {
    return(NULL)
  }
  check_calibration(calibration, call)
  if (is_signatures(fit)) {
    requirement <- "NULL for signatures, whose tests come from shuffles already"
    refuse_argument(calibration, requirement, "calibration", call)
  }
  statistics <- mutation_statistics(fit)$statistic
  calibrated <- stats::setNames(calibration$mutations$statistic, calibration$mutations$gene)
  if (!isTRUE(all.equal(calibrated[names(statistics)], statistics, tolerance = 1e-6))) {
    raise_error(
      c(
        "{.arg calibration} was made for another fit.",
        i = "Run {.fn calibrate_drivers} on this one."
      ),
      "calibration",
      call = call
    )
  }
  calibration
}

# The `outcome`, the `tests` of a fit's scores, their `null` if calibrated, and `notes`.
report_survival <- function(fit, asked, call) {
  samples <- rownames(fit$scores)
  has_null <- !is.null(asked$calibration$survival)
  if (is.null(asked$formula) && (has_null || (!is.null(asked$data) && is.null(asked$subtype)))) {
    raise_error(
      c(
        "A report of survival needs both {.arg formula} and {.arg data}.",
        i = if (has_null) "Pass those that {.arg calibration} was made with."
      ),
      "argument",
      call = call
    )
  }
  panels <- suppressMessages(subtype_panels(samples, asked$subtype, asked$data, asked$id, call))
  notes <- note_undrawn(samples[is.na(panels)], "subtype")
  if (is.null(asked$formula)) {
    return(list(notes = notes))
  }
  check_given(is.null(asked$data), "data", call)
  outcome <- survival_outcome(samples, asked$formula, asked$data, asked$id, call)
  show_notes(outcome$notes)
  tests <- if (!is_signatures(fit)) survival_table(fit, outcome)
  null <- if (has_null) shuffled_p_values(asked$calibration, tests, call)
  list(outcome = outcome, tests = tests, null = null, notes = notes)
}

# The survival tests of the genes with an activity, or NULL.
activity_survival <- function(study, call) {
  signatures <- study$signatures
  if (is.null(study$outcome) || length(scored_genes(signatures)) == 0) {
    return(NULL)
  }
  samples <- rownames(signatures$scores)
  outcome <- survival_outcome(samples, study$formula, study$data, study$id, call)
  tests <- survival_table(signatures, outcome)
  tests$carriers_q <- stats::p.adjust(tests$carriers_p, "BH")
  tests
}
