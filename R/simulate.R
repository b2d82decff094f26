#' Simulate a cohort
#'
#' Draws a cohort as in Section 3 of the paper. Mutations are independent. Each driver has an effect
#' of 1.5 on its own expression, of 1 on five genes at distance 1 and of 0.5 on four genes at
#' distance 2, with random signs. Its activity varies between patients as \eqn{1 + \tau b}.
#'
#' The paper simulates no survival. Here times are exponential, in months: a driver multiplies the
#' hazard by `hazard_ratio` for each unit of its activity above 1, and subtype B by 1.5. So mutation
#' status alone says little about survival, and activity says much. Subtype does not affect
#' expression.
#'
#' @param n The number of samples.
#' @param mutations The number of mutated genes, or their probabilities of mutation, named by gene.
#' @param genes The number of expression genes, or their names. A number includes the mutated genes.
#' @param drivers The number of drivers, taken from the first mutated genes, or their names.
#' @param network A [gene_network()], or anything that it takes; `NULL` generates one. Unnamed genes
#'   are drawn from it, and unnamed mutated genes from among those with targets.
#' @param tau The standard deviation of a driver's activity.
#' @param sigma The standard deviation of the residuals.
#' @param effect_sizes,targets The size of a driver's effects, and their number, at distances 0, 1,
#'   2 and so on. A driver with too few genes at a distance affects them all.
#' @param effects A matrix of effects to use in place of drawing them, such as `truth$effects` of an
#'   earlier cohort with the same genes.
#' @param hazard_ratio The hazard ratio for one unit of a driver's activity.
#' @param seed A seed, which leaves the session's random numbers untouched; `NULL` uses those.
#' @param co_expression The share of each gene's residual variance that comes from ten expression
#'   programmes which all genes share, as in tumours. The paper has none.
#' @param burden_spread The standard deviation between tumours of the logarithm of their rate of
#'   mutation. With `co_expression`, the strongest programme follows that rate, so that burden
#'   confounds every mutation.
#' @param passengers The chance that a carrier of a driver gene has a passenger, with activity 0.
#' @return A list of `mutations` and `expression` (matrices with samples in rows), the `network`,
#'   `clinical` (a data frame of `sample`, `time`, `event` and `subtype`) and `truth`. That holds
#'   the `drivers`, `effects`, `tau`, `mu`, `sigma`, and the `activity` and `scores` of each sample.
#'   With `passengers`, its matrix `passenger` marks every mutation that has no effect.
#' @examples
#' cohort <- simulate_cohort(n = 100, seed = 1)
#' cohort$truth$drivers
#' head(cohort$clinical)
#' @export
simulate_cohort <- function(n = 300, mutations = 12, genes = 200, drivers = 3, network = NULL,
                            tau = 0.5, sigma = 1, effect_sizes = c(1.5, 1, 0.5),
                            targets = c(1, 5, 4), effects = NULL, hazard_ratio = 0.3, seed = NULL,
                            co_expression = 0, burden_spread = 0, passengers = 0) {
  call <- rlang::current_env()
  check_number(n, min = 1, max = size_limits$samples$most, whole = TRUE)
  check_number(tau, min = 0)
  check_number(sigma, min = 0)
  check_number(hazard_ratio, min = 1e-6, max = 1e6)
  realism <- list(
    co_expression = check_number(co_expression, min = 0, max = 1),
    burden_spread = check_number(burden_spread, min = 0, max = 5),
    passengers = check_number(passengers, min = 0, max = 1)
  )
  check_numbers(effect_sizes, is.finite, "finite numbers")
  is_count <- function(x) length(x) == length(effect_sizes) & x >= 0 & x == round(x)
  check_numbers(targets, is_count, "one count for each effect size")
  with_optional_seed(seed, {
    design <- simulation_design(mutations, genes, network, call)
    effects <- if (is.null(effects)) {
      draw_effects(design, settle_drivers(drivers, design, call), effect_sizes, targets)
    } else {
      check_given_effects(effects, design, call)
    }
    draw_cohort(n, design, effects, tau, sigma, hazard_ratio, realism)
  })
}

draw_effects <- function(design, drivers, effect_sizes, targets) {
  mutated <- names(design$probabilities)
  effects <- matrix(
    0, length(mutated), length(design$genes), dimnames = list(mutated, design$genes)
  )
  distances <- network_distances(design$network, drivers, design$genes, length(targets) - 1)
  for (driver in drivers) {
    for (step in seq_along(targets)) {
      chosen <- draw_from(which(distances[driver, ] == step - 1), targets[step])
      signs <- sample(c(-1, 1), length(chosen), replace = TRUE)
      effects[driver, chosen] <- effect_sizes[step] * signs
    }
  }
  as_effect_matrix(effects, call = NULL)
}

check_given_effects <- function(effects, design, call) {
  effects <- as_effect_matrix(effects, call)
  if (!identical(unname(dimnames(effects)), list(names(design$probabilities), design$genes))) {
    raise_error(
      c(
        "{.arg effects} must have the mutated genes in rows and the expression genes in columns.",
        i = "Name the same genes, in the same order, in {.arg mutations} and {.arg genes}."
      ),
      "argument",
      call = call
    )
  }
  effects
}

draw_cohort <- function(n, design, effects, tau, sigma, hazard_ratio, realism) {
  samples <- sprintf("S%0*d", nchar(as.integer(n)), seq_len(n))
  by_mutation <- function(values) matrix(values, n, dimnames = list(samples, rownames(effects)))
  cells <- n * nrow(effects)
  sizes <- Matrix::rowSums(effects^2)
  # An option that is off draws no random numbers, which would change the rest of a seed's cohort.
  load <- if (realism$burden_spread > 0) stats::rnorm(n)
  probabilities <- mutation_probabilities(design$probabilities, n, load, realism$burden_spread)
  mutations <- by_mutation(stats::rbinom(cells, 1, probabilities))
  activity <- by_mutation(stats::rnorm(cells, 1, tau))
  is_passenger <- by_mutation(rep(sizes == 0, each = n))
  if (realism$passengers > 0) {
    idle <- stats::runif(cells) < realism$passengers & mutations == 1 & !is_passenger
    activity[idle] <- 0
    is_passenger <- is_passenger | idle
  }

  expression <- stats::rnorm(n * ncol(effects), sd = sigma)
  dim(expression) <- c(n, ncol(effects))
  dimnames(expression) <- list(samples, colnames(effects))
  if (realism$co_expression > 0) {
    shared <- sigma * draw_programmes(n, ncol(effects), load)
    share <- realism$co_expression
    expression <- sqrt(1 - share) * expression + sqrt(share) * shared
  }
  affected <- which(diff(effects@p) > 0)
  shifts <- (mutations * activity) %*% effects[, affected, drop = FALSE]
  expression[, affected] <- expression[, affected] + as.matrix(shifts)

  excess <- rowSums((mutations * (activity - 1))[, sizes > 0, drop = FALSE])
  constant <- function(value) stats::setNames(rep(value, ncol(effects)), colnames(effects))
  list(
    mutations = mutations,
    expression = expression,
    network = design$network,
    clinical = draw_clinical(samples, hazard_ratio^excess),
    truth = c(list(
      drivers = rownames(effects)[sizes > 0], effects = effects, tau = tau, mu = constant(0),
      sigma = constant(sigma), activity = activity, scores = activity^2 * rep(sizes, each = n)
    ), if (realism$passengers > 0) list(passenger = is_passenger & mutations == 1))
  )
}

# Each tumour's `load` multiplies its rate of mutation by a lognormal factor with mean 1.
mutation_probabilities <- function(probabilities, n, load, spread) {
  if (is.null(load)) {
    return(rep(probabilities, each = n))
  }
  factors <- exp(spread * load - spread^2 / 2)
  1 - outer(factors, 1 - probabilities, function(factor, spared) spared^factor)
}

# Samples x genes, with variance 1: ten programmes of falling strength. The first follows `load`.
draw_programmes <- function(n, genes, load) {
  count <- 10
  programmes <- matrix(stats::rnorm(n * count), n)
  if (!is.null(load)) {
    programmes[, 1] <- load
  }
  loadings <- matrix(stats::rnorm(count * genes), count) / sqrt(seq_len(count))
  programmes %*% sweep(loadings, 2, sqrt(colSums(loadings^2)), "/")
}

# The baseline has a median survival of ten years, and follow-up lasts five to twenty.
draw_clinical <- function(samples, relative_hazard) {
  n <- length(samples)
  subtype <- factor(sample(c("A", "B"), n, replace = TRUE), c("A", "B"))
  death <- stats::rexp(n, log(2) / 120 * relative_hazard * ifelse(subtype == "B", 1.5, 1))
  follow_up <- stats::runif(n, 60, 240)
  data.frame(
    sample = samples, time = pmin(death, follow_up), event = as.integer(death <= follow_up),
    subtype = subtype, row.names = samples
  )
}

# Up to `size` of `x`, without sample()'s surprise for a single number.
draw_from <- function(x, size) {
  x[sample.int(length(x), min(size, length(x)))]
}
