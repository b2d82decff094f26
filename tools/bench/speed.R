# Time and memory of whole fits from R, beside what a user would write and beside reading the
# data once, and whether early stopping chooses the whole grid's model. Linux only.
# Run from the repository's root: Rscript tools/bench/speed.R [part ...]
# By default all parts run:
#   fits, scoring, scaling, shuffles   simulations, gene panels and GBM
#   exomes, exome_shuffles             STAD and LUAD, beside the release
#   release                            the fits of the first parts, beside the release
#   stopping, exome_stopping           early stopping against the whole grid; these take longest
# DRIVERSCORE_RELEASE_LIB names a library with release 0.1.0. Without it, that is built from git.

source("tools/bench/cohorts.R")
source("tools/bench/designs.R")
source("tools/bench/measure.R")
network <- dawnrank_network()
paper <- paper_cohort(network, seed = 1)
criteria <- c("ebic", "gic")

# No fit can be faster than reading the data once.
reading_seconds <- function(cohort) {
  x <- cohort$mutations + 0
  best_seconds(function() crossprod(x, cohort$expression), 11)
}

# The baseline: for each gene, the weights and one glmnet path for each theta; no refit and no EM.
# Genes are independent in it, so one in `step` is timed and the time scaled up.
baseline_seconds <- function(cohort, fit, step = 10) {
  x <- as.matrix(cohort$mutations[, rownames(coef(fit))]) + 0
  distances <- network_distances(network, colnames(x), colnames(coef(fit)))
  one_gene <- function(gene) {
    candidates <- is.finite(distances[, gene])
    y <- cohort$expression[, gene]
    own <- x[, candidates, drop = FALSE]
    # glmnet takes no fewer than two columns.
    if (ncol(own) > 1) {
      initial <- if (fit$weights == "ols") {
        stats::lm.fit(cbind(1, own), y)$coefficients[-1]
      } else {
        stats::cov(own, y)[, 1] / apply(own, 2, stats::var)
      }
      for (theta in stats::plogis(c(-1, 0, 1))) {
        factors <- theta^-distances[candidates, gene] / abs(initial)
        glmnet::glmnet(
          own, y, penalty.factor = factors, standardize = FALSE, lambda.min.ratio = 1e-4
        )
      }
    }
  }
  genes <- colnames(distances)[seq(1, ncol(distances), by = step)]
  loadNamespace("glmnet")
  seconds <- best_seconds(function() suppressWarnings(lapply(genes, one_gene)), 1)
  seconds * ncol(distances) / length(genes)
}

fit_rows <- function(name, cohort, ...) {
  baseline <- baseline_seconds(cohort, quiet_fit(cohort, network, ...))
  row <- function(criterion) {
    fit_with <- function(threads) {
      quiet_fit(
        cohort, network, criterion = criterion, control = driver_control(threads = threads), ...
      )
    }
    times <- replicate(11, vapply(1:2, function(k) best_seconds(function() fit_with(k), 1), 1))
    fit <- fit_with(2)
    data.frame(
      work = name, criterion, p = nrow(coef(fit)), effects = length(coef(fit)@x),
      seconds = min(times[2, ]), baseline, speed_up = baseline / min(times[2, ]),
      # Neighbouring runs meet the same load on the machine.
      two_threads = stats::median(times[1, ] / times[2, ])
    )
  }
  do.call(rbind, lapply(criteria, row))
}

measure_fits <- function() {
  gbm <- real_cohort("gbm")
  table <- rbind(
    fit_rows("paper", paper), fit_rows("dense", dense_cohort(network, seed = 1)),
    fit_rows("GBM", gbm), fit_rows("GBM, min_mutated = 5", gbm, min_mutated = 5)
  )
  print(table, digits = 3, row.names = FALSE, width = 120)
  reading <- reading_seconds(paper)
  cat(
    sprintf(
      "Reading the data once takes %.3f s; the paper's fit takes %s times that\n", reading,
      toString(round(table$seconds[1:2] / reading, 1))
    )
  )
}

measure_scoring <- function() {
  reading <- reading_seconds(paper)
  cohorts <- list(paper = paper, dense = dense_cohort(network, seed = 1))
  for (name in names(cohorts)) {
    # The cohort's own patients, passed as new ones: others might add the time of a warning.
    new <- cohorts[[name]]
    model <- quiet_fit(new, criterion = "gic")
    all <- best_seconds(function() predict(model, new$mutations, new$expression), 11)
    patient <- lapply(new[c("mutations", "expression")], function(values) values[1, ])
    one <- best_seconds(function() predict(model, patient$mutations, patient$expression), 51)
    cat(sprintf(
      "%s model: 1,000 patients %.3f s (%.1f x reading them once); one patient %.1f ms\n",
      name, all, all / reading, 1000 * one
    ))
  }
}

measure_scaling <- function() {
  measure <- function(cohort, times) {
    both <- lapply(criteria, function(name) fit_in_new_process(cohort, times, criterion = name))
    part <- function(name) vapply(both, `[[`, double(1), name)
    list(seconds = part("seconds"), used = part("peak") - part("before"), peak = part("peak"))
  }
  base <- measure(paper, 5)
  cat(
    sprintf("paper, %s: %.2f s, %.0f MB with the data\n", criteria, base$seconds, base$used / 1e6),
    sep = ""
  )
  larger <- list(
    "ten times n" = function() paper_cohort(network, seed = 1, n = 10000),
    "ten times q" = function() wide_cohort(network, seed = 1, times = 10)
  )
  for (name in names(larger)) {
    found <- measure(larger[[name]](), 3)
    ratios <- "%s, %s: %.1f x the time, %.1f x the memory\n"
    cat(
      sprintf(ratios, name, criteria, found$seconds / base$seconds, found$used / base$used),
      sep = ""
    )
  }
  found <- measure(pan_cancer_cohort(network, seed = 1), 1)
  cat(sprintf(
    "n = 10,000, p = 500, q = 20,000, %s: %.1f s; peak of the process %.0f MB, %.2f x the matrix\n",
    criteria, found$seconds, found$peak / 1e6, found$peak / (8 * 10000 * 20000)
  ), sep = "")
}

measure_shuffles <- function() {
  luminal <- real_cohort("luminal")
  for (criterion in criteria) {
    fit <- quiet_fit(luminal, network, criterion = criterion)
    seconds <- best_seconds(function() suppressMessages(calibrate_drivers(fit, 100, seed = 1)), 1)
    cat(sprintf("100 shuffles of luminal METABRIC, %s: %.1f s\n", criterion, seconds))
  }
}

# One row: the same fit by this version and by the release, each in a process of its own.
beside_release <- function(work, cohort, times, release_times = times, ...) {
  if (is.null(cohort$network)) cohort$network <- network
  # Without its variants, whose form may differ between the versions.
  cohort$mutations <- array(cohort$mutations, dim(cohort$mutations), dimnames(cohort$mutations))
  now <- fit_in_new_process(cohort, times, ...)
  then <- fit_in_new_process(cohort, release_times, release_library(), ...)
  data.frame(
    work, effects = length(now$model$effects@x),
    same_model = isTRUE(all.equal(now$model, then$model, tolerance = 1e-9)),
    seconds = now$seconds, release = then$seconds, speed_up = then$seconds / now$seconds,
    cpu_speed_up = then$cpu_seconds / now$cpu_seconds,
    peak_mb = now$peak / 1e6, release_mb = then$peak / 1e6
  )
}

show_comparison <- function(rows) {
  table <- do.call(rbind, rows)
  print(table, digits = 3, row.names = FALSE, width = 140)
  stopifnot(all(table$same_model))
}

measure_exomes <- function() {
  show_comparison(lapply(c("stad", "luad"), function(name) {
    cohort <- exome_cohort(name)
    fit <- quiet_fit(cohort, network)
    x <- as.matrix(cohort$mutations[, rownames(coef(fit))]) + 0
    cbind(
      beside_release(toupper(name), cohort, times = 3, release_times = 1),
      glmnet = baseline_seconds(cohort, fit, step = ncol(coef(fit)) %/% 100),
      crossprod = best_seconds(function() crossprod(x, cohort$expression), 3)
    )
  }))
}

measure_exome_shuffles <- function() {
  fit <- quiet_fit(exome_cohort("luad"), network)
  time <- system.time(suppressMessages(calibrate_drivers(fit, 100, seed = 1, progress = FALSE)))
  cat(sprintf(
    "100 shuffles of LUAD: %.0f s, and %.0f s of processor time\n",
    time[["elapsed"]], cpu_seconds(time)
  ))
}

measure_release <- function() {
  cohorts <- list(
    paper = paper, dense = dense_cohort(network, seed = 1), luminal = real_cohort("luminal"),
    GBM = real_cohort("gbm"), "ten times n" = paper_cohort(network, seed = 1, n = 10000),
    "ten times q" = wide_cohort(network, seed = 1, times = 10)
  )
  runs <- expand.grid(criterion = criteria, name = names(cohorts), stringsAsFactors = FALSE)
  row <- function(name, criterion) {
    beside_release(paste(name, criterion), cohorts[[name]], times = 5, criterion = criterion)
  }
  show_comparison(Map(row, runs$name, runs$criterion))
}

# Whether early stopping chooses the best of the first `depth` values of lambda, with the real
# labels and shuffled ones. That path holds both criteria, so one fit of it serves both.
check_stopping <- function(name, cohort, shuffles, depth = 100) {
  control <- driver_control(depth, 1e-4^((depth - 1) / 99), early_stop = FALSE)
  labels <- cohort$mutations
  agrees <- function(seed) {
    cohort$mutations <- if (seed == 0) labels else shuffle_labels(labels, seed)
    whole <- quiet_fit(cohort, network, control = control)$path
    vapply(criteria, function(criterion) {
      early <- quiet_fit(cohort, network, criterion = criterion)
      best <- whole[which.min(whole[[criterion]]), ]
      isTRUE(all.equal(c(early$theta, early$lambda), c(best$theta, best$lambda)))
    }, logical(1))
  }
  same <- vapply(0:shuffles, agrees, logical(2))
  cat(sprintf(
    "%s, real and %d shuffles, %d values of lambda: %d of %d choices agree\n",
    name, shuffles, depth, sum(same), length(same)
  ))
  all(same)
}

measure_stopping <- function() {
  check <- function(name) check_stopping(name, real_cohort(name), shuffles = 10)
  stopifnot(vapply(c("luminal", "metabric", "brca", "gbm"), check, logical(1)))
}

# The whole grid of a large exome ends in hundreds of thousands of effects, and is out of reach.
# Each depth must lie beyond the best model, or the check fails.
measure_exome_stopping <- function() {
  depths <- c(kirc = 100, lgg = 100, brca = 48, hnsc = 40, stad = 32, luad = 35)
  check <- function(name, depth) check_stopping(name, exome_cohort(name), shuffles = 2, depth)
  stopifnot(mapply(check, names(depths), depths))
}

run_parts(list(
  fits = measure_fits, scoring = measure_scoring, scaling = measure_scaling,
  shuffles = measure_shuffles, exomes = measure_exomes, exome_shuffles = measure_exome_shuffles,
  release = measure_release, stopping = measure_stopping, exome_stopping = measure_exome_stopping
))
