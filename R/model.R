#' A driver model from prior knowledge
#'
#' Builds a model from effects that are known already, from another study for example, so that
#' [predict()][predict.driver_model] can score patients without a cohort to fit.
#'
#' @param effects A matrix, dense or sparse, of mutated genes by expression genes, with dimnames.
#'   Or a data frame with the columns `mutation`, `gene` and `estimate`, as `tidy()` gives.
#' @param mu,sigma The mean of each expression gene without mutations, and its residual standard
#'   deviation: one number for all genes, a vector named by gene, or one in the order of `effects`.
#' @param tau The standard deviation of a mutation's activity between patients.
#' @return A `driver_model`, with methods for `predict()`, `coef()`, `sigma()` and `tidy()`.
#' @examples
#' effects <- data.frame(mutation = "TP53", gene = c("MDM2", "CDKN1A"), estimate = c(-1.2, -0.8))
#' model <- driver_model(effects, mu = 0, sigma = 1, tau = 0.5)
#' predict(model, c(TP53 = 1), c(CDKN1A = -1.5, MDM2 = -2))
#' @export
driver_model <- function(effects, mu, sigma, tau) {
  call <- rlang::current_env()
  check_given(missing(effects), "effects")
  check_given(missing(mu), "mu")
  check_given(missing(sigma), "sigma")
  check_given(missing(tau), "tau")
  effects <- as_effect_matrix(effects, call)
  check_numbers(mu, is.finite, "finite numbers")
  check_numbers(sigma, function(x) x > 0, "standard deviations above 0")
  check_number(tau, min = 0)
  genes <- colnames(effects)
  new_driver_model(
    effects, by_gene(mu, genes, "mu", call), by_gene(sigma, genes, "sigma", call), tau
  )
}

# Raise this with any change to what a model, a fit or signatures hold. Version 1 opens unchanged:
# model_profile() and untestable_genes() make up for the fields that it lacks.
format_version <- 2L

new_driver_model <- function(effects, mu, sigma, tau, covariate_levels = list(),
                             covariate_effects = matrix(0, 0, ncol(effects)),
                             loadings = matrix(0, 0, ncol(effects))) {
  genes <- colnames(effects)
  colnames(loadings) <- genes
  model <- list(
    format_version = format_version,
    effects = effects,
    mu = stats::setNames(as.double(mu), genes),
    sigma = stats::setNames(as.double(sigma), genes),
    tau = as.double(tau),
    covariate_effects = covariate_effects,
    covariate_levels = covariate_levels,
    loadings = loadings
  )
  structure(model, class = "driver_model")
}

as_effect_matrix <- function(effects, call) {
  if (is.data.frame(effects) && all(c("mutation", "gene", "estimate") %in% names(effects))) {
    effects <- spread_effects(effects, call)
  }
  is_numeric <- (is.matrix(effects) && is.numeric(effects)) || inherits(effects, "Matrix")
  is_named <- function(names) length(names) > 0 && !any(is_blank(names), duplicated(names))
  if (!is_numeric || !is_named(rownames(effects)) || !is_named(colnames(effects))) {
    requirement <- paste(
      "a numeric matrix with distinct gene names in rows and columns,",
      "or a data frame of mutation, gene and estimate"
    )
    refuse_argument(effects, requirement, "effects", call)
  }
  effects <- methods::as(methods::as(Matrix::drop0(effects), "generalMatrix"), "dMatrix")
  if (!all(is.finite(effects@x))) {
    raise_error(
      c("{.arg effects} must be finite.", i = "Write 0 for no effect."), "argument", call = call
    )
  }
  effects
}

spread_effects <- function(effects, call) {
  ends <- lapply(effects[c("mutation", "gene")], as_ids)
  if (anyDuplicated(list2DF(ends)) || !is.numeric(effects$estimate)) {
    message <- "{.arg effects} must have one numeric estimate for each mutation and gene."
    raise_error(message, "argument", call = call)
  }
  names <- unname(lapply(ends, unique))
  Matrix::sparseMatrix(
    match(ends$mutation, names[[1]]), match(ends$gene, names[[2]]),
    x = effects$estimate, dims = lengths(names), dimnames = names
  )
}

by_gene <- function(values, genes, arg, call) {
  if (is.null(names(values)) && length(values) %in% c(1, length(genes))) {
    return(rep_len(values, length(genes)))
  }
  absent <- setdiff(genes, names(values))
  if (length(absent) > 0) {
    raise_error(
      c(
        "{.arg {arg}} must be one number, or one for each of the {length(genes)} expression genes.",
        x = "It has {length(values)}, and none named {some_of(absent)}."
      ),
      "argument",
      call = call
    )
  }
  values[genes]
}

# Every function that takes a model starts here, since the model may have been saved long ago.
# With `signatures`, the result of fit_signatures() will do too.
check_model <- function(model, arg = rlang::caller_arg(model), call = rlang::caller_env(),
                        signatures = FALSE) {
  classes <- c("driver_model", if (signatures) "driver_signatures")
  if (!inherits(model, classes) || !rlang::is_scalar_integerish(model$format_version)) {
    makers <- paste0("fit_drivers()", if (signatures) ", fit_signatures()", " or driver_model()")
    refuse_argument(model, paste("the result of", makers), arg, call)
  }
  if (model$format_version > format_version) {
    raise_error(
      c(
        "{.arg {arg}} was saved in format version {model$format_version} by a newer driverscore.",
        i = "This one reads versions up to {format_version}. Update the package."
      ),
      "format_version",
      call = call
    )
  }
  invisible(model)
}

# As check_model(), for functions that need the cohort too.
check_fit <- function(fit, arg = rlang::caller_arg(fit), call = rlang::caller_env(),
                      signatures = FALSE) {
  check_model(fit, arg, call, signatures)
  if (!holds_cohort(fit)) {
    maker <- if (is_signatures(fit)) "fit_signatures" else "fit_drivers"
    raise_error(
      c(
        "{.arg {arg}} must be a fit that holds its cohort, from {.fn {maker}}.",
        x = "It is a model with no patient-level data.",
        i = "Score patients with {.code predict(model, mutations, expression)}."
      ),
      "no_cohort",
      call = call, env = rlang::env(arg = arg, maker = maker)
    )
  }
  invisible(fit)
}

# The number of effects of each mutated gene, by name.
target_counts <- function(model) {
  effects <- model$effects
  stats::setNames(tabulate(effects@i + 1L, nrow(effects)), rownames(effects))
}

# Whether each of scored_genes() can score above 0. Every signature can.
has_effects <- function(model) {
  if (is_signatures(model)) {
    return(vapply(model$references, is.list, NA))
  }
  target_counts(model) > 0
}

# The mutated genes that get a score, or an activity.
scored_genes <- function(model) {
  as.character(if (is_signatures(model)) colnames(model$weights) else rownames(model$effects))
}

holds_cohort <- function(model) {
  !is.null(model[["cohort"]])
}
