#' Score new patients
#'
#' Gives mutation scores, activities or expected expression for new patients, one alone included.
#' It needs nothing but the model. Genes may come in any order.
#'
#' @section Patients from another laboratory:
#' Expression must be on the scale of the cohort that the model was fitted to. If a patient's values
#' lie far outside the cohort's in location or spread, or the median of ten or more patients does,
#' there is a warning of class `driverscore_warning_expression_scale`. A change of scale that is
#' small, or that touches few genes, goes unseen.
#'
#' `rescale = TRUE` gives each gene the cohort's mean and standard deviation. It takes at least 10
#' samples, and better 30. They must be the same mix of tumours as the cohort, because whatever they
#' share is removed: among carriers alone, half would look like non-carriers. There is a warning if
#' their mutations or covariates show another mix. For one patient, or a selected group, pass
#' unselected tumours of the same laboratory as `reference`; their mix cannot be checked. Take logs
#' first: rescaling changes no shape.
#'
#' Models from [driver_model()], and those stripped by driverscore 0.1.0, hold no record of a
#' cohort's expression. They predict, but the scale can be neither checked nor changed.
#'
#' @section Missing data:
#' A gene that is absent from `expression`, or `NA` in a patient, is marginalised out exactly: the
#' result is the posterior given the genes that were observed. Where the status of a mutation is
#' unknown (`NA`), its own result is `NA` and its target genes are marginalised out likewise.
#'
#' @param object The result of [fit_drivers()], [strip_fit()] or [driver_model()].
#' @param mutations,expression The new patients, in any form that [fit_drivers()] takes; one patient
#'   may be two named vectors. Without either, a fit predicts for its own cohort.
#' @param type `"score"` is the score of [mutation_scores()]. `"activity"` is the posterior of
#'   \eqn{1 + \tau b}, where 1 is an average carrier and 0 means no effect. `"expression"` is the
#'   mean expression given the mutations and covariates, and does not need `expression`.
#' @param ... Must be empty.
#' @param covariates The patients' covariates, if the model was fitted with any.
#' @param absent What it means when `mutations` has no column for a gene with effects. By default it
#'   is an error. Use `"wild_type"` if the gene was sequenced, as with a MAF from whole exomes, and
#'   `"unknown"` if it was not.
#' @param rescale Bring the new expression to the scale of the model's cohort, gene by gene?
#' @param reference The expression of other tumours from the new patients' laboratory, to rescale
#'   against in place of the patients themselves. It implies `rescale = TRUE`.
#' @return For `"score"`, a matrix of samples by mutated genes. For `"activity"`, a list of two such
#'   matrices, `mean` and `sd`. For `"expression"`, a matrix of samples by expression genes.
#' @examples
#' cohort <- simulate_cohort(seed = 1)
#' fit <- fit_drivers(cohort$mutations[-1, ], cohort$expression[-1, ], cohort$network)
#' predict(fit, cohort$mutations[1, ], cohort$expression[1, ])
#' predict(fit, cohort$mutations[1, ], cohort$expression[1, ], type = "activity")
#' @export
predict.driver_model <- function(object, mutations = NULL, expression = NULL,
                                 type = c("score", "activity", "expression"), ...,
                                 covariates = NULL, absent = c("error", "wild_type", "unknown"),
                                 rescale = FALSE, reference = NULL) {
  call <- rlang::current_env()
  check_model(object)
  check_no_newdata_table(...)
  type <- match_choice(type, c("score", "activity", "expression"))
  absent <- match_choice(absent, c("error", "wild_type", "unknown"))
  given <- given_patients(mutations, expression, covariates, absent, rescale, reference, call)
  patients <- if (is.null(given)) {
    own_patients(check_fit(object))
  } else {
    new_patients(object, given, call)
  }
  if (type == "expression") {
    show_notes(patients$notes)
    return(expected_expression(object, patients))
  }
  result <- score_patients(object, patients, call)
  if (type == "score") result$score else result[c("mean", "sd")]
}

check_no_newdata_table <- function(..., call = rlang::caller_env()) {
  if ("newdata" %in% ...names()) {
    raise_error(
      c(
        "{.arg newdata} cannot be used: new patients come as two tables.",
        i = "Write {.code predict(fit, mutations, expression)}."
      ),
      "argument",
      call = call
    )
  }
  check_no_dots(..., call = call)
}

score_patients <- function(model, patients, call) {
  expression <- patients$expression
  check_given(is.null(expression), "expression", call)
  effects <- model$effects
  genes <- colnames(effects)
  relevant <- if (nrow(model$loadings) > 0) genes else genes[diff(effects@p) > 0]
  absent <- relevant[!relevant %in% colnames(expression)]
  if (length(absent) > 0 && !any(genes %in% colnames(expression))) {
    refuse_no_overlap(genes, colnames(expression), "The model", "`expression`", "gene", call)
  }
  unknown <- patients$unknown
  masked <- 0
  for (mutation in unique(unknown[, 2])) {
    targets <- intersect(genes[effects[mutation, ] != 0], colnames(expression))
    rows <- unknown[unknown[, 2] == mutation, 1]
    masked <- masked + sum(!is.na(expression[rows, targets]))
    expression[rows, targets] <- NA
  }
  result <- rlang::try_fetch(
    score_samples(model, patients$mutations, expression, patients$covariates, call),
    driverscore_error_not_finite = function(error) {
      summarise_genes(expression[, setdiff(relevant, absent), drop = FALSE], threads = 1, call)
      rlang::zap()
    }
  )
  show_notes(c(patients$notes, marginalised_note(absent, result$missing - masked)))
  lapply(result[c("score", "mean", "sd")], replace, unknown, NA)
}

marginalised_note <- function(absent, missing) {
  sprintf("Marginalised out %s.", lacking_expression(absent, missing))
}

lacking_expression <- function(absent, missing) {
  parts <- c(
    if (length(absent) > 0) {
      sprintf(
        "%s missing from `expression` (%s)", count_of(length(absent), "gene"), some_of(absent)
      )
    },
    if (missing > 0) count_of(missing, "missing expression value")
  )
  if (length(parts) > 0) paste(parts, collapse = " and ")
}

# mu + Z Gamma + X B, with NA for the targets of a mutation whose status is unknown.
expected_expression <- function(model, patients) {
  mutations <- patients$mutations
  expected <- as.matrix(mutations %*% model$effects) +
    cbind(1, patients$covariates) %*% rbind(model$mu, model$covariate_effects)
  unknown <- patients$unknown
  for (mutation in unique(unknown[, 2])) {
    expected[unknown[unknown[, 2] == mutation, 1], model$effects[mutation, ] != 0] <- NA
  }
  dimnames(expected) <- list(rownames(mutations), colnames(model$effects))
  expected
}
