# Simulated cohorts of the paper's size. Needs tools/bench/cohorts.R.

paper_design <- function() {
  utils::read.delim(data_path("paper_simulation", "mutations.tsv"))
}

paper_probabilities <- function() {
  design <- paper_design()
  stats::setNames(design$probability, design$gene)
}

paper_drivers <- function() {
  design <- paper_design()
  design$gene[design$driver == 1]
}

# Section 3 of the paper. `effects` holds the truth fixed across replicates.
paper_cohort <- function(network, seed, n = 1000, effects = NULL) {
  simulate_cohort(
    n = n,
    mutations = paper_probabilities(),
    genes = readLines(data_path("paper_simulation", "genes.txt")),
    drivers = paper_drivers(),
    network = network, effects = effects, seed = seed
  )
}

# Like the paper's real analysis: 10,000 effects within four steps, most of them from frequent
# mutations, and 20 shared factors that carry a third of each gene's residual variance.
dense_cohort <- function(network, seed) {
  sparse <- paper_cohort(network, seed)
  withr::with_seed(seed, {
    distances <- network_distances(
      network, colnames(sparse$mutations), colnames(sparse$expression), 4
    )
    chance <- colMeans(sparse$mutations)^2 * 0.6^distances
    effects <- array(0, dim(distances), dimnames(distances))
    chosen <- order(stats::rexp(length(chance)) / chance)[1:10000]
    effects[chosen] <- stats::runif(10000, 0.3, 0.9) * sample(c(-1, 1), 10000, replace = TRUE)
    cohort <- paper_cohort(network, seed = NULL, effects = effects)
    normal <- function(rows, columns) matrix(stats::rnorm(rows * columns), rows, columns)
    shared <- normal(1000, 20) %*% normal(20, ncol(effects)) / sqrt(40)
    cohort$expression <- cohort$expression + shared
    cohort
  })
}

# The network with each measured gene copied until there are `size` genes. A copy has the regulators
# of its original and no targets, so distances keep their spread.
widened_design <- function(network, size) {
  genes <- readLines(data_path("paper_simulation", "genes.txt"))
  originals <- rep_len(genes, size)
  names <- make.unique(originals, sep = "_copy")
  edges <- as.data.frame(network)
  regulators <- split(edges$from, edges$to)[originals]
  copies <- data.frame(
    from = unlist(regulators, use.names = FALSE), to = rep(names, lengths(regulators))
  )
  list(genes = names, network = suppressMessages(gene_network(rbind(edges, copies))))
}

# The paper's simulation with `times` as many genes, and as many times the effects.
wide_cohort <- function(network, seed, times) {
  paper <- paper_cohort(network, seed, n = 1)
  design <- widened_design(network, times * ncol(paper$expression))
  effects <- paper$truth$effects[, rep(seq_len(ncol(paper$expression)), times)]
  colnames(effects) <- design$genes
  simulate_cohort(
    1000, paper_probabilities(), design$genes,
    network = design$network, effects = effects, seed = seed
  )
}

# 10,000 samples, 500 mutated genes of which 50 are drivers, and 20,000 expression genes. The genes
# beyond the paper's are mutated in 5% of samples, its least frequency.
pan_cancer_cohort <- function(network, seed) {
  design <- widened_design(network, 20000)
  probabilities <- paper_probabilities()
  regulators <- setdiff(intersect(network$genes[network$from], design$genes), names(probabilities))
  probabilities[withr::with_seed(seed, sample(regulators, 500 - length(probabilities)))] <- 0.05
  simulate_cohort(10000, probabilities, design$genes, 50, design$network, seed = seed)
}

# The effects of the three mutated genes with most targets in `fit`, and zero for the others.
strongest_effects <- function(fit) {
  effects <- as.matrix(coef(fit))
  effects[-order(rowSums(effects != 0), decreasing = TRUE)[1:3], ] <- 0
  effects
}

# `effects` planted in a cohort's real expression, under shuffled labels. So the noise is
# co-expressed as in tumours, and every other effect is false.
planted_cohort <- function(cohort, effects, seed) {
  drivers <- names(sort(rowSums(effects != 0), decreasing = TRUE))[1:3]
  mutations <- shuffle_labels(cohort$mutations, seed)
  activity <- withr::with_seed(-seed, stats::rnorm(3 * nrow(mutations), 1, 0.5))
  shifts <- (mutations[, drivers] * activity) %*% effects[drivers, ]
  list(
    mutations = mutations, expression = cohort$expression[, colnames(effects)] + shifts,
    truth = list(effects = effects, drivers = drivers)
  )
}
