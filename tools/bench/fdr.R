# Checks criterion = "fdr" where the truth is known, and runs it on the real cohorts.
# Run from the repository's root: Rscript tools/bench/fdr.R [part ...] [repeats]
# The parts are paper, planted, shuffled and real; by default all run, with 20 repeats.

source("tools/bench/cohorts.R")
source("tools/bench/designs.R")
source("tools/bench/measure.R")
arguments <- commandArgs(trailingOnly = TRUE)
is_count <- grepl("^[0-9]+$", arguments)
repeats <- seq_len(as.integer(c(arguments[is_count], 20)[1]))
network <- dawnrank_network()

fdr_fit <- function(cohort, seed) {
  quiet_fit(cohort, network, criterion = "fdr", seed = 1000 + seed)
}

# One row for each cohort, of what `measure(cohort)` gives.
show_cohorts <- function(measure, names = c("metabric", "brca", "gbm", "hnsc")) {
  load <- function(name) {
    if (name %in% c("metabric", "brca", "gbm")) real_cohort(name) else exome_cohort(name)
  }
  rows <- lapply(stats::setNames(nm = names), function(name) measure(load(name)))
  print(round(do.call(rbind, rows), 3))
}

# Means over the repeats, for both criteria. `draw(seed)` gives a cohort with `truth$effects`.
against_truth <- function(draw) {
  runs <- vapply(repeats, function(seed) {
    cohort <- draw(seed)
    judge <- function(fit) {
      selected <- tidy(fit)
      is_true <- is_true_effect(selected, cohort$truth$effects)
      c(true = sum(is_true), false_share = sum(!is_true) / max(length(is_true), 1))
    }
    c(
      effects = sum(cohort$truth$effects != 0),
      fdr = judge(fdr_fit(cohort, seed)), ebic = judge(quiet_fit(cohort, network))
    )
  }, double(5))
  shares <- runs["fdr.false_share", ]
  errors <- apply(runs[c("fdr.true", "fdr.false_share"), ], 1, stats::sd) / sqrt(ncol(runs))
  c(rowMeans(runs), se = errors, fdr.worst = max(shares))
}

measure_paper <- function() {
  print(round(against_truth(function(seed) paper_cohort(network, seed)), 3))
}

measure_planted <- function() {
  show_cohorts(function(cohort) {
    effects <- strongest_effects(quiet_fit(cohort, network))
    against_truth(function(seed) planted_cohort(cohort, effects, seed))
  })
}

measure_shuffled <- function() {
  show_cohorts(function(cohort) {
    labels <- cohort$mutations
    sizes <- vapply(repeats, function(seed) {
      cohort$mutations <- shuffle_labels(labels, seed)
      length(coef(fdr_fit(cohort, seed))@x)
    }, double(1))
    c(runs = length(sizes), empty = sum(sizes == 0), most_effects = max(sizes))
  })
}

measure_real <- function() {
  show_cohorts(names = c("metabric", "gbm", "hnsc", "stad", "luad"), function(cohort) {
    plain <- cpu_seconds(system.time(ebic <- quiet_fit(cohort, network)))
    shuffling <- cpu_seconds(system.time(fdr <- fdr_fit(cohort, 1)))
    size <- function(fit) c(effects = length(coef(fit)@x), genes = length(unique(coef(fit)@i)))
    c(ebic = size(ebic), fdr = size(fdr), cpu_seconds = shuffling, cost_in_fits = shuffling / plain)
  })
}

run_parts(
  list(
    paper = measure_paper, planted = measure_planted, shuffled = measure_shuffled,
    real = measure_real
  ),
  arguments[!is_count]
)
