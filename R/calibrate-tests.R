# From the fits of the real and the shuffled labels to p-values. ?calibrate_drivers defines them.

# For each modelled mutation, its number of `targets` and its `statistic`.
mutation_statistics <- function(fit) {
  effects <- fit$effects
  statistic <- status_sums_of_squares(fit) * as.vector(effects^2 %*% fit$sigma^-2)
  list(
    targets = target_counts(fit),
    statistic = stats::setNames(statistic, rownames(effects))
  )
}

# What is left of each 0/1 column after the intercept and covariates, without making it dense.
status_sums_of_squares <- function(fit) {
  basis <- qr.Q(qr(cbind(1, fit$cohort$covariates), tol = 1e-9))
  explained <- Matrix::rowSums(Matrix::crossprod(modelled_mutations(fit), basis)^2)
  pmax(unname(fit$carriers - explained), 0)
}

# `fixed` marks the mutations that no shuffle moves. The shuffles say nothing about them or their
# effects, which would be there in every one.
compare_with_shuffles <- function(fit, shuffles, fixed) {
  # A gene that a refit left out has no effects there.
  in_order <- function(values) replace(fit$carriers * 0, names(values), values)
  by_shuffle <- function(part) do.call(rbind, lapply(shuffles, function(x) in_order(x[[part]])))
  null_targets <- by_shuffle("targets")
  null_statistics <- by_shuffle("statistic")
  observed <- lapply(mutation_statistics(fit), unname)
  mutations <- data.frame(
    gene = names(fit$carriers), carriers = unname(fit$carriers), targets = observed$targets,
    null_targets = unname(colMeans(null_targets)), statistic = observed$statistic,
    p_value = 1, q_value = 1, fwer_p = 1,
    untestable = fixed | names(fit$carriers) %in% untestable_genes(fit)
  )
  if (!all(fixed)) {
    tests <- permutation_tests(observed$statistic[!fixed], null_statistics[, !fixed, drop = FALSE])
    mutations[!fixed, names(tests)] <- tests
  }
  selected <- sum(observed$targets[!fixed])
  null_selected <- as.integer(rowSums(null_targets[, !fixed, drop = FALSE]))
  untested <- sum(observed$targets[fixed])
  fdp <- if (selected > 0) min(mean(null_selected) / selected, 1) else 0
  list(
    mutations = take_rows(mutations, order(mutations$q_value, -mutations$statistic)),
    selected = selected, null_selected = null_selected, untested = untested,
    fdp = if (selected == 0 && untested > 0) NA_real_ else fdp,
    null_statistics = null_statistics
  )
}

# `null` is a matrix of shuffles by genes.
permutation_tests <- function(observed, null) {
  arrangements <- nrow(null) + 1
  # A shuffle that repeats the real labels must tie with them, though EM took another route.
  bar <- observed * (1 - 1e-4)
  reaching <- function(values) length(values) - findInterval(bar, sort(values), left.open = TRUE)
  p_value <- unname(1 + colSums(null >= rep(bar, each = nrow(null)))) / arrangements
  called <- reaching(observed)
  rate <- (reaching(null) + called) / arrangements / called
  weakest_first <- order(observed)
  rate[weakest_first] <- cummin(rate[weakest_first])
  list(
    p_value = p_value,
    q_value = pmax(pmin(rate, 1), p_value),
    fwer_p = (1 + reaching(apply(null, 1, max))) / arrangements
  )
}
