# Mutation burden: how many genes are mutated in a tumour, apart from the gene in question.

# The `rates` of mutation of the genes that count, and the `knots`, `range`, `centre` and `spread`
# of log(1 + burden) in the cohort.
burden_model <- function(cohort) {
  mutations <- cohort$mutations[, !colnames(cohort$mutations) %in% own_events(cohort), drop = FALSE]
  known <- nrow(mutations) - Matrix::colSums(is.na(mutations))
  rates <- Matrix::colSums(mutations, na.rm = TRUE) / pmax(known, 1)
  burden <- list(rates = rates[rates > 0])
  logged <- log1p(cohort_burden(burden, cohort))
  c(burden, list(
    knots = stats::quantile(logged, c(1, 2) / 3, names = FALSE), range = range(logged),
    centre = mean(logged), spread = stats::sd(logged)
  ))
}

# Copy-number events that have a column of their own. They are no mutations, so they do not count.
own_events <- function(cohort) {
  names(Filter(function(event) isTRUE(event$separate), cohort$events))
}

cohort_burden <- function(burden, cohort) {
  as.integer(round(count_burden(burden, cohort$mutations)))
}

# A gene whose status is unknown counts as its rate in the cohort.
count_burden <- function(burden, mutations) {
  rates <- c(burden$rates, double())[colnames(mutations)]
  mutations <- mutations[, !is.na(rates), drop = FALSE]
  counts <- Matrix::rowSums(mutations, na.rm = TRUE)
  if (anyNA(mutations@x)) {
    counts <- counts + as.vector(is.na(mutations) %*% rates[!is.na(rates)])
  }
  unname(counts)
}

# A line in log(1 + burden) that bends at the knots, and is level beyond the cohort's range.
burden_terms <- function(burden, counts) {
  if (is.null(burden)) {
    return(matrix(0, length(counts), 0))
  }
  lowest <- log1p(max(expm1(burden$range[1]) - 1, 0))
  logged <- pmin(pmax(log1p(pmax(counts, 0)), lowest), burden$range[2])
  cbind(logged, pmax(outer(logged, burden$knots, "-"), 0), deparse.level = 0)
}

unpenalised_terms <- function(model, gene, covariates, counts, mutated) {
  own <- gene %in% names(model$burden$rates) & mutated %in% TRUE
  cbind(1, covariates, burden_terms(model$burden, counts - own))
}

# The `counts` of new patients, and `notes`. A gene without a column is wild type unless `absent`
# says otherwise, or unless that would leave fewer mutations than any tumour of the cohort had.
new_burden <- function(burden, mutations, absent, rescale) {
  counts <- count_burden(burden, mutations)
  if (is.null(burden)) {
    return(list(counts = counts))
  }
  if (rescale && stats::sd(counts) > 0) {
    standard <- as.vector(scale(log1p(counts)))
    return(list(counts = expm1(burden$centre + burden$spread * standard)))
  }
  lacking <- burden$rates[!names(burden$rates) %in% colnames(mutations)]
  is_partial <- absent == "unknown" | log1p(counts) < burden$range[1] - 1e-9
  notes <- if (length(lacking) > 0 && absent != "unknown") {
    lacks <- count_of(length(lacking), "gene")
    c(
      if (!all(is_partial)) {
        sprintf(
          "For burden, took the %s that `mutations` lacks as wild type. %s", lacks,
          "If they were not sequenced, use `absent = \"unknown\"`."
        )
      },
      if (any(is_partial)) {
        sprintf(
          "Gave %s with fewer mutations than any in the cohort its mean burden in the %s %s.",
          count_of(sum(is_partial), "patient"), lacks, "that `mutations` lacks"
        )
      }
    )
  }
  list(counts = counts + is_partial * sum(lacking), notes = notes)
}
