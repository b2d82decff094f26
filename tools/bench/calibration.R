# Checks calibrate_drivers() and bootstrap_drivers() where the truth is known, and runs the former
# on the real cohorts. It follows future::plan(), if one is set.
#
#   Rscript tools/bench/calibration.R [repeats]

source("tools/bench/cohorts.R")
source("tools/bench/designs.R")
source("tools/bench/measure.R")
repeats <- seq_len(as.integer(c(commandArgs(trailingOnly = TRUE), 10)[1]))
network <- dawnrank_network()

calibrate <- function(fit, seed, ...) {
  suppressMessages(calibrate_drivers(fit, seed = seed, progress = FALSE, ...))
}

show <- function(title, rows) {
  cat("\n", title, "\n", sep = "")
  print(round(do.call(rbind, rows), 3))
}

# The mean over repeats of what `measure(seed)` gives.
averaged <- function(measure) {
  colMeans(do.call(rbind, lapply(repeats, measure)))
}

on_real_labels <- function(cohort) {
  fit <- quiet_fit(cohort, network)
  seconds <- system.time(calibration <- calibrate(fit, seed = 1))[["elapsed"]]
  genes <- tidy(calibration)
  c(
    effects = calibration$selected, shuffled = mean(calibration$null_selected),
    fdp = calibration$fdp, genes = nrow(genes), called = sum(genes$q_value < 0.05),
    tp53_q = genes$q_value[genes$gene == "TP53"], seconds = seconds
  )
}

# No mutation has an effect, so at most 5% should get p < 0.05, and 5% of cohorts any q < 0.05.
on_shuffled_labels <- function(cohort) {
  runs <- vapply(repeats, function(seed) {
    cohort$mutations <- shuffle_labels(cohort$mutations, seed)
    fit <- quiet_fit(cohort, network)
    genes <- tidy(calibrate(fit, seed = 1000 + seed))
    c(mean(genes$p_value < 0.05), any(genes$q_value < 0.05))
  }, double(2))
  c(share_p = mean(runs[1, ]), worst_share_p = max(runs[1, ]), cohorts_with_q = mean(runs[2, ]))
}

on_planted_effects <- function(cohort) {
  effects <- strongest_effects(quiet_fit(cohort, network))
  averaged(function(seed) {
    planted <- planted_cohort(cohort, effects, seed)
    fit <- quiet_fit(planted, network)
    is_true <- is_true_effect(tidy(fit), effects)
    calibration <- calibrate(fit, 1000 + seed, n_shuffles = 40)
    genes <- tidy(calibration)
    is_null <- !genes$gene %in% planted$truth$drivers
    called <- genes$q_value < 0.05
    c(
      true_fdp = mean(!is_true), fdp = calibration$fdp,
      fdp_retuned = calibrate(fit, 1000 + seed, n_shuffles = 10, retune = TRUE)$fdp,
      null_share_p = mean(genes$p_value[is_null] < 0.05),
      gene_fdr = sum(called & is_null) / max(sum(called), 1), power = mean(called[!is_null])
    )
  })
}

# The target of a score's interval is the score under the true model, here in drivers' carriers.
bootstrap_coverage <- function(genes) {
  averaged(function(seed) {
    cohort <- simulate_cohort(genes = genes, seed = seed)
    truth <- cohort$truth
    fit <- quiet_fit(cohort)
    bootstrap <- bootstrap_drivers(fit, n_replicates = 79, seed = 1000 + seed, progress = FALSE)
    model <- driver_model(truth$effects, truth$mu, truth$sigma, truth$tau)
    of_carriers <- function(x) x[, truth$drivers][cohort$mutations[, truth$drivers] == 1]
    target <- of_carriers(predict(model, cohort$mutations, cohort$expression))
    scores <- lapply(bootstrap$scores, of_carriers)
    c(
      tau = bootstrap$tau[["lower"]] <= truth$tau && truth$tau <= bootstrap$tau[["upper"]],
      scores = mean(scores$lower <= target & target <= scores$upper)
    )
  })
}

cohorts <- lapply(stats::setNames(nm = c("luminal", "metabric", "brca", "gbm")), real_cohort)
times <- sprintf(", over %d repeats", length(repeats))
show("Real labels, 100 shuffles", lapply(cohorts, on_real_labels))
show(paste0("Shuffled labels", times), lapply(cohorts[-1], on_shuffled_labels))
show(paste0("Planted effects", times), lapply(cohorts[-2], on_planted_effects))
show(
  paste0("Coverage of 95% bootstrap intervals in simulated cohorts", times),
  lapply(c("200 genes" = 200, "2,000 genes" = 2000), bootstrap_coverage)
)
