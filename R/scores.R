#' Mutation scores of the fitted cohort
#'
#' The score of mutated gene \eqn{j} in patient \eqn{i} is the expected squared size of its effect
#' on expression, given that patient's data:
#' \eqn{E\{(1 + \tau b_{ij})^2 \mid Y_i\} \sum_k \beta_{jk}^2}.
#'
#' A non-carrier has a score too, as in the paper: the mutation is set to present in the posterior
#' and the patient's residual stays as it was. Compare scores within carriers or within
#' non-carriers. Scores are in squared units of expression, so they depend on its scale, and a
#' mutation with no selected effect scores 0.
#'
#' @param fit The result of [fit_drivers()].
#' @return A matrix of samples by mutated genes.
#' @seealso [predict.driver_model()] for new patients.
#' @examples
#' cohort <- simulate_cohort(seed = 1)
#' fit <- fit_drivers(cohort$mutations, cohort$expression, cohort$network)
#' head(mutation_scores(fit)[, cohort$truth$drivers])
#' @export
mutation_scores <- function(fit) {
  check_fit(fit)
  fit$scores
}

# The `score`, and the activity's `mean` and `sd`. `mutations` has the model's columns and no NA.
score_samples <- function(model, mutations, expression, covariates, call) {
  effects <- model$effects
  input <- c(
    carrier_fields(mutations),
    list(
      expression = expression, columns = match(colnames(effects), colnames(expression)),
      covariates = covariates, effect_mutations = effects@i, effect_starts = effects@p,
      betas = effects@x, unpenalised = rbind(model$mu, model$covariate_effects),
      variances = model$sigma^2, loadings = model$loadings, tau = model$tau
    )
  )
  threads <- model$settings$control$threads %||% default_threads
  result <- call_core(core_score, input, threads, call = call)
  for (part in c("score", "mean", "sd")) {
    dimnames(result[[part]]) <- dimnames(mutations)
  }
  result
}

# The status of the cohort's samples for the modelled mutations.
modelled_mutations <- function(fit) {
  fit$cohort$mutations[, scored_genes(fit), drop = FALSE]
}

# Stripped signatures know the count only of genes that were tested or that count for burden.
cohort_carriers <- function(model, genes) {
  if (holds_cohort(model)) {
    counts <- Matrix::colSums(model$cohort$mutations, na.rm = TRUE)[genes]
    return(unname(replace(counts, is.na(counts), 0)))
  }
  tested <- stats::setNames(model$tests$carriers, model$tests$gene)
  unname(c(tested, round(model$burden$rates * model$n))[genes])
}

# The medians that part high from low scores: rows "wild type" and "mutated", by mutated gene.
# NULL for a model that was not fitted to a cohort.
score_medians <- function(model) {
  if (!holds_cohort(model)) {
    return(model$medians)
  }
  mutated <- as.matrix(modelled_mutations(model)) == 1
  medians <- function(gene) status_medians(model$scores[, gene], mutated[, gene])
  vapply(scored_genes(model), medians, c("wild type" = 0, mutated = 0))
}

status_medians <- function(values, mutated) {
  median_of <- function(chosen) stats::median(values[which(chosen)], na.rm = TRUE)
  c(median_of(!mutated), median_of(mutated))
}
