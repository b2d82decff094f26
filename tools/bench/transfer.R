# Whether a model travels between METABRIC (arrays) and TCGA BRCA (RNA-seq), and whether a change
# of scale is noticed. Usage, from the repository's root: Rscript tools/bench/transfer.R [section]

source("tools/bench/cohorts.R")
source("tools/bench/measure.R")

drivers <- c("TP53", "PIK3CA", "CDH1", "GATA3", "MAP3K1")
quietly <- function(code) suppressWarnings(suppressMessages(code))

# Plain ridge regression of each status on standardised expression, tuned by cross-validation.
ridge <- function(from, to) {
  vapply(drivers, function(gene) {
    model <- withr::with_seed(
      1, glmnet::cv.glmnet(scale(from$expression), from$mutations[, gene], alpha = 0)
    )
    stats::predict(model, scale(to$expression), s = "lambda.min")[, 1]
  }, double(nrow(to$expression)))
}

move <- function(from, to, network) {
  signatures <- strip_fit(quiet_signatures(from, genes = drivers))
  activity <- function(expression) {
    quietly(predict(signatures, to$mutations, expression, rescale = TRUE))
  }
  q <- ncol(to$expression)
  withr::local_seed(1)
  moved <- t(t(to$expression) * stats::runif(q, 0.5, 3) + stats::runif(q, 2, 12))
  # With every status set to 0, the fit's activity cannot read the answer from its input.
  fitted <- quietly(predict(
    quiet_fit(from, network), as.matrix(to$mutations) * 0, to$expression, "activity",
    absent = "wild_type", rescale = TRUE
  ))$mean
  values <- list(
    signatures = activity(to$expression), shifted_and_stretched = activity(moved), fit = fitted,
    ridge = ridge(from, to)
  )
  status <- as.matrix(to$mutations)[, drivers] == 1
  aucs <- vapply(values, function(value) {
    vapply(drivers, function(gene) area_under_curve(value[, gene], status[, gene]), 0)
  }, double(length(drivers)))
  calls <- quietly(call_drivers(
    signatures, non_carriers = TRUE, mutations = to$mutations, expression = to$expression,
    rescale = TRUE
  ))
  count <- function(chosen) as.vector(table(factor(calls$gene[chosen], drivers)))
  table <- cbind(
    aucs,
    non_carriers_active = count(!calls$mutated) / colSums(!status),
    carriers_active = count(calls$mutated & calls$call == "active") / colSums(status),
    carriers_inactive = count(calls$call == "inactive") / colSums(status)
  )
  print(rbind(table, mean = colMeans(table)))
}

transfer <- function() {
  cohorts <- list(metabric = real_cohort("metabric"), brca = exome_cohort("brca"))
  shared <- Reduce(intersect, lapply(cohorts, function(cohort) colnames(cohort$expression)))
  for (name in names(cohorts)) {
    cohorts[[name]]$expression <- cohorts[[name]]$expression[, shared]
  }
  network <- dawnrank_network()
  for (names in list(names(cohorts), rev(names(cohorts)))) {
    cat("From", names[1], "to", names[2], "on", length(shared), "genes\n")
    move(cohorts[[names[1]]], cohorts[[names[2]]], network)
  }
}

# Half of a cohort is fitted, and each patient of the other half is predicted alone.
warnings <- function() {
  for (name in c("metabric", "gbm", exome_names)) {
    cohort <- if (name %in% exome_names) exome_cohort(name) else real_cohort(name)
    n <- nrow(cohort$expression)
    known <- withr::with_seed(1, sample(n, n %/% 2))
    model <- quiet_signatures(lapply(cohort[c("mutations", "expression")], function(x) x[known, ]))
    warned <- function(expression) {
      mean(vapply(setdiff(seq_len(n), known), function(i) {
        patient <- expression[i, , drop = FALSE]
        !is.null(rlang::catch_cnd(driverscore:::warn_about_scale(model$profile, patient, "")))
      }, NA))
    }
    y <- cohort$expression
    other <- if (abs(mean(y)) > 1) scale(y) else y * 1.5 + 8
    cat(name, ": warned", warned(y), "as they are,", warned(other), "on another scale\n")
  }
}

run_parts(list(transfer = transfer, warnings = warnings))
