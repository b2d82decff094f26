#' The activity of each mutation in each patient
#'
#' How much a tumour's expression looks like that of a gene's carriers, given its burden and
#' covariates. Higher always means more like a carrier. For a gene with a trace, the median
#' non-carrier has 0 and the median carrier 1. For one without, or one whose two medians hardly
#' differ, the unit is no smaller than the activity's standard deviation: the carriers' median is
#' then mostly noise.
#'
#' Each patient is left out of their own estimate. Otherwise every carrier would look active.
#'
#' @param signatures The result of [fit_signatures()].
#' @return A matrix of samples by genes: those with a trace, and those that `genes` named.
#' @seealso [call_drivers()] for calls, and [predict.driver_signatures()] for new patients.
#' @examples
#' cohort <- simulate_cohort(seed = 1)
#' signatures <- fit_signatures(cohort$mutations, cohort$expression, seed = 1)
#' head(driver_activity(signatures))
#' @export
driver_activity <- function(signatures) {
  check_signatures(signatures)
  check_fit(signatures, signatures = TRUE)
  signatures$scores
}

#' Activity in new patients
#'
#' Gives the activity of [driver_activity()] for new patients, one alone included. It needs nothing
#' but the model, which may be stripped. Genes may come in any order. A patient's status for a gene
#' plays no part in that gene's activity; `mutations` gives their burden.
#'
#' @section Unmeasured genes:
#' The measured genes stand in for the rest, so that 0 and 1 keep their meaning, and
#' [call_drivers()] allows for the added noise. Where they carry less than a fifth of a signature,
#' its activity is `NA`. If many genes are lacking, signatures fitted to the shared ones do better.
#'
#' @inheritSection predict.driver_model Patients from another laboratory
#' @inheritParams predict.driver_model
#' @param object The result of [fit_signatures()], or of [strip_fit()] on it.
#' @param mutations,expression The new patients, in any form that [fit_drivers()] takes; one patient
#'   may be two named vectors. Without either, the result is that of [driver_activity()].
#' @param absent What it means when `mutations` has no column for a gene: `"wild_type"`, as with a
#'   MAF from whole exomes, or `"unknown"` if the gene was not sequenced. An unknown gene adds its
#'   rate of mutation in the cohort to the patient's burden.
#' @return A matrix of samples by genes.
#' @examples
#' cohort <- simulate_cohort(seed = 1)
#' signatures <- fit_signatures(cohort$mutations[-1, ], cohort$expression[-1, ], seed = 1)
#' predict(signatures, cohort$mutations[1, ], cohort$expression[1, ])
#' @export
predict.driver_signatures <- function(object, mutations = NULL, expression = NULL, ...,
                                      covariates = NULL, absent = c("wild_type", "unknown"),
                                      rescale = FALSE, reference = NULL) {
  call <- rlang::current_env()
  check_signatures(object)
  check_no_newdata_table(...)
  absent <- match_choice(absent, c("wild_type", "unknown"))
  given <- given_patients(mutations, expression, covariates, absent, rescale, reference, call)
  scored_patients(object, given, call)$scores
}

check_signatures <- function(x, arg = rlang::caller_arg(x), call = rlang::caller_env()) {
  if (!is_signatures(x)) {
    refuse_argument(x, "the result of fit_signatures()", arg, call)
  }
  check_model(x, arg, call, signatures = TRUE)
}

is_signatures <- function(x) {
  inherits(x, "driver_signatures")
}

# Less of a signature than this is not stretched to stand for the whole.
least_coverage <- 0.2

# As scored_patients(), for new patients. `noise` is what unmeasured genes add to each activity.
new_activity <- function(model, given, call) {
  check_given(is.null(given$expression), "expression", call)
  genes <- scored_genes(model)
  patients <- arriving_patients(model, given, call)
  if (!any(names(model$scales) %in% colnames(patients$expression))) {
    measured <- colnames(patients$expression)
    refuse_no_overlap(names(model$scales), measured, "The model", "`expression`", "gene", call)
  }
  missing <- summarise_genes(patients$expression, default_threads, call)$missing
  mutated <- given_status(patients$mutations, genes, given$absent)
  if (given$absent == "error") {
    lacking <- setdiff(genes, colnames(patients$mutations))
    absent_mutations_note(lacking, rep(TRUE, length(lacking)), "error", call)
  }
  is_own_reference <- given$rescale && is.null(given$reference)
  burden <- new_burden(model$burden, patients$mutations, given$absent, is_own_reference)

  found <- apply_signatures(model, patients, call)
  activity <- found$values
  for (j in seq_along(genes)) {
    terms <- unpenalised_terms(model, genes[j], patients$covariates, burden$counts, mutated[, j])
    activity[, j] <- (activity[, j] - terms %*% model$offsets[[j]] - model$origins[j]) /
      model$units[j]
  }
  is_covered <- is.finite(found$coverage) & found$coverage >= least_coverage
  activity[!is_covered] <- NA
  unmeasured <- setdiff(names(model$scales), colnames(patients$expression))
  missing <- sum(missing[colnames(patients$expression) %in% names(model$scales)])
  show_notes(c(patients$notes, burden$notes, coverage_notes(unmeasured, missing, is_covered)))
  list(
    scores = activity, mutated = mutated, noise = sweep(found$noise, 2, model$units, "/"),
    expression = patients$expression, covariates = patients$covariates
  )
}

apply_signatures <- function(model, patients, call) {
  input <- c(standard_fields(model, patients), model[c("weights", "shifts")])
  found <- call_core(core_apply_signatures, input, model$settings$control$threads, call = call)
  lapply(found, `dimnames<-`, list(rownames(patients$mutations), colnames(model$weights)))
}

coverage_notes <- function(unmeasured, missing, is_covered) {
  lacking <- lacking_expression(unmeasured, missing)
  uncovered <- colnames(is_covered)[colSums(!is_covered) > 0]
  c(
    if (!is.null(lacking)) sprintf("The measured genes stand in for %s.", lacking),
    if (length(uncovered) > 0) {
      sprintf(
        "Too little of the signature of %s was measured in %s: the activity is NA.",
        some_of(uncovered), count_of(sum(rowSums(!is_covered) > 0), "patient")
      )
    }
  )
}
