# Whether the test of gene sets keeps its error rate, and what it finds in lung adenocarcinoma.
# Usage, from the repository's root: Rscript tools/bench/pathways.R [section ...]

source("tools/bench/cohorts.R")
source("tools/bench/measure.R")

cohort <- exome_cohort("luad")
hallmarks <- read_gene_sets(data_path("reference", "hallmark.gmt"))
names(hallmarks) <- sub("^HALLMARK_", "", names(hallmarks))
quiet_pathways <- function(...) suppressMessages(driver_pathways(...))

# Columns that are shuffles of real ones, each on its own. Those drawn by burden go with expression
# through burden alone, as passengers do.
shuffled <- function() {
  carriers <- rep(colSums(cohort$mutations[, c("TP53", "KRAS", "KEAP1", "RB1")]), 25)
  burden <- rowSums(cohort$mutations)
  for (by_burden in c(FALSE, TRUE)) {
    draw <- function(size) {
      seq_along(burden) %in% sample.int(length(burden), size, prob = if (by_burden) burden + 0.5)
    }
    labels <- withr::with_seed(1, vapply(carriers, draw, logical(length(burden))))
    colnames(labels) <- paste0("shuffled", seq_along(carriers))
    mixed <- list(mutations = cbind(cohort$mutations, labels), expression = cohort$expression)
    signatures <- quiet_signatures(mixed, min_mutated = min(carriers))
    found <- quiet_pathways(signatures, hallmarks, gene = colnames(labels), n_shuffles = 499)
    shares <- tapply(found$p_value < 0.05, found$gene, mean)
    cat(sprintf(
      "%s: %.1f%% of sets at p < 0.05 (SE %.1f%%, %d columns)\n",
      if (by_burden) "Drawn by burden" else "Shuffled", 100 * mean(shares),
      100 * stats::sd(shares) / sqrt(length(shares)), length(shares)
    ))
  }
}

biology <- function() {
  signatures <- quiet_signatures(cohort)
  seconds <- system.time(found <- quiet_pathways(signatures, hallmarks))[["elapsed"]]
  cat(length(unique(found$gene)), "mutations in", seconds, "s. Sets at q < 0.05:\n")
  print(c(tapply(found$q_value < 0.05, found$gene, sum)))
  for (gene in c("KEAP1", "TP53", "STK11", "RB1", "KRAS", "EGFR")) {
    print(utils::head(found[found$gene == gene, ], 4), row.names = FALSE)
  }
  print(found[paste(found$gene, found$set) %in% c("TP53 P53_PATHWAY", "KRAS KRAS_SIGNALING_UP"), ])
  random <- withr::with_seed(1, replicate(500, sample(names(signatures$mu), 100), simplify = FALSE))
  found <- quiet_pathways(signatures, stats::setNames(random, seq_along(random)), gene = "TP53")
  cat(sprintf("TP53, 500 random sets: %.1f%% at p < 0.05\n", 100 * mean(found$p_value < 0.05)))
}

# A third of the cohort is held out, and comes as new patients.
patients <- function() {
  is_new <- seq_len(nrow(cohort$mutations)) %% 3 == 0
  signatures <- quiet_signatures(lapply(cohort[1:2], function(x) x[!is_new, ]))
  found <- do.call(rbind, lapply(which(is_new), function(row) {
    found <- quiet_pathways(
      signatures, hallmarks, gene = "KEAP1", mutations = cohort$mutations[row, ],
      expression = cohort$expression[row, ]
    )
    cbind(found, carrier = cohort$mutations[row, "KEAP1"] == 1)
  }))
  found$is_ros <- found$set == "REACTIVE_OXYGEN_SPECIES_PATHWAY"
  cat("New patients, KEAP1: share of sets at p < 0.05\n")
  print(stats::aggregate(p_value < 0.05 ~ is_ros + carrier, found, mean))
  print(table(carrier = found$carrier[found$is_ros]))
}

run_parts(list(shuffled = shuffled, biology = biology, patients = patients))
