# A small cohort, its `fit`, and `refit()`, which fits other data in the same way.
resampling_study <- function(seed = 1, n = 120, mutations = 6, genes = 40, ..., network = TRUE) {
  study <- simulate_cohort(n, mutations, genes, drivers = 2, seed = seed)
  options <- list(network = if (network) study$network, control = driver_control(threads = 1), ...)
  study$refit <- function(mutations = study$mutations, expression = study$expression, ...) {
    given <- list(...)
    arguments <- c(list(mutations, expression), given, options[!names(options) %in% names(given)])
    suppressMessages(do.call(fit_drivers, arguments))
  }
  study$fit <- study$refit()
  study
}

calibrated <- function(...) {
  suppressMessages(calibrate_drivers(..., progress = FALSE))
}

bootstrapped <- function(...) {
  bootstrap_drivers(..., progress = FALSE)
}

ranked <- function(...) {
  suppressMessages(rank_drivers(...))
}

# What `draw()` gives in each of `n` replicates under `seed`.
replicate_draws <- function(n, seed, draw) {
  seeds <- withr::with_seed(seed, sample.int(.Machine$integer.max, n))
  lapply(seeds, function(seed) withr::with_seed(seed, draw()))
}

# Until the calling test ends, the package behaves as if future.apply were not installed.
local_no_future <- function(frame = parent.frame()) {
  local_internal("has_future", function() FALSE, frame)
}

local_cluster_plan <- function(frame = parent.frame()) {
  testthat::skip_if_not_installed("future.apply")
  is_installed <- dir.exists(file.path(getNamespaceInfo("driverscore", "path"), "Meta"))
  testthat::skip_if_not(is_installed, "cluster workers need the package under test to be installed")
  previous <- future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(previous), frame)
}

real_cohort_fits <- new.env()

# The default fit of a real cohort: "metabric", "brca" or "gbm". Each is made once.
real_cohort_fit <- function(name) {
  rlang::env_cache(real_cohort_fits, name, fit_real_cohort(name))
}

fit_real_cohort <- function(name) {
  files <- switch(name,
    metabric = c("metabric", "study/data_mutations_extended.txt", "expression.tsv.gz"),
    brca = c("tcga_brca", "mutations.tsv.gz", "expression.tsv.gz"),
    gbm = c("tcga_gbm", "mutations_mc3.maf.gz", "expression_rsem.tsv.gz")
  )
  paths <- shared_data(c(file.path(files[1], files[-1]), "networks/dawnrank_network.csv"))
  suppressWarnings(suppressMessages({
    expression <- read_expression(paths[2])
    network <- read_network(paths[3], from = "genes2", to = "genes1")
    if (name == "gbm") expression <- log2(expression + 1)
    fit_drivers(read_mutations(paths[1]), expression, network)
  }))
}
