# What copy-number events add on real exomes, and whether dosage alone passes for activity.
# Usage, from the repository's root: Rscript tools/bench/copy-number.R [section ...]

source("tools/bench/cohorts.R")
source("tools/bench/measure.R")

copy_number <- function(name) {
  suppressMessages(read_copy_number(data_path("exomes", name, "copy_number.tsv.gz")))
}

with_events <- function(cohort, calls, ...) {
  cohort$mutations <- suppressMessages(add_copy_number(cohort$mutations, calls, ...))
  cohort
}

without_rules <- function(cohort) {
  attr(cohort$mutations, "events") <- lapply(attr(cohort$mutations, "events"), function(event) {
    replace(event, "dosage", list(character()))
  })
  cohort
}

event_row <- function(label, cohort, gene) {
  signatures <- quiet_signatures(cohort, genes = gene)
  calls <- call_drivers(signatures)
  event <- signatures$cohort$events[[gene]]
  genes <- names(signatures$mu)
  cbind(
    label, tidy(signatures)[tidy(signatures)$gene == gene, c("carriers", "auc", "q_value")],
    active = sum(calls$call[calls$gene == gene] == "active"),
    left_out = sum(genes %in% event$dosage),
    uncleared = if (is.null(event)) NA else sum(!genes %in% c(event$dosage, event$cleared))
  )
}

erbb2 <- function() {
  cohort <- exome_cohort("brca")
  calls <- copy_number("brca")
  by_table <- with_events(cohort, calls, amplified = "ERBB2")
  placed <- with_events(cohort, calls, amplified = "ERBB2", positions = "org.Hs.eg.db")
  # The strictest view: no gene of chromosome 17, and none that is not cleared.
  strict <- placed
  bands <- suppressMessages(driverscore:::annotation_bands(NULL))
  cleared <- attr(placed$mutations, "events")$ERBB2_amp$cleared
  cleared <- setdiff(cleared, bands$gene[bands$chromosome %in% "17"])
  strict$expression <- strict$expression[, colnames(strict$expression) %in% cleared]
  print(row.names = FALSE, rbind(
    event_row("dosage counts", without_rules(by_table), "ERBB2_amp"),
    event_row("by the table", by_table, "ERBB2_amp"),
    event_row("and by cytobands", placed, "ERBB2_amp"),
    event_row("cleared genes off 17 only", strict, "ERBB2_amp")
  ))
}

cdkn2a <- function() {
  for (name in c("hnsc", "luad")) {
    cohort <- exome_cohort(name)
    add <- function(...) {
      with_events(cohort, copy_number(name), deleted = "CDKN2A", positions = "org.Hs.eg.db", ...)
    }
    joined <- add()
    no_dosage <- cohort
    dosage <- attr(joined$mutations, "events")$CDKN2A$dosage
    no_dosage$expression <- cohort$expression[, !colnames(cohort$expression) %in% dosage]
    cat(toupper(name), "\n")
    print(row.names = FALSE, rbind(
      event_row("mutated", cohort, "CDKN2A"),
      event_row("mutated, on the same genes", no_dosage, "CDKN2A"),
      event_row("deleted", add(separate = TRUE), "CDKN2A_del"),
      event_row("mutated or deleted", joined, "CDKN2A")
    ))
  }
}

# 1,000 co-expressed genes on ten chromosomes. A fifth of the tumours have an amplicon of random
# width around G150, on a gained chromosome in half of them; a copy adds half a standard deviation.
amplified_cohort <- function(seed, is_driver) {
  cohort <- simulate_cohort(400, 10, 1000, co_expression = 0.3, seed = seed)
  withr::local_seed(seed + 1000)
  calls <- 0 * cohort$expression
  chromosomes <- rep(1:10, each = 100)
  calls[] <- matrix(sample(-1:1, 4000, TRUE, c(0.1, 0.8, 0.1)), 400)[, chromosomes]
  carriers <- sample.int(400, 80)
  calls[carriers[1:40], chromosomes == 2] <- 1
  for (i in carriers) calls[i, seq(150 - sample.int(20, 1), 150 + sample.int(20, 1))] <- 2
  cohort$expression <- cohort$expression + 0.5 * calls
  cohort$expression[carriers, 501:530] <- cohort$expression[carriers, 501:530] + 0.5 * is_driver
  cohort$positions <- data.frame(gene = colnames(calls), chromosome = chromosomes, start = 1:1000)
  c(cohort, list(calls = calls))
}

simulation <- function(seeds = 1:40) {
  one <- function(seed) {
    passenger <- amplified_cohort(seed, FALSE)
    add <- function(cohort, genes = TRUE, ...) {
      with_events(cohort, cohort$calls[, genes], amplified = "G150", ...)
    }
    tenth <- seq(10, 1000, 10)
    cohorts <- list(
      "passenger, dosage counts" = without_rules(add(passenger)),
      "passenger, all calls" = add(passenger),
      "passenger, a tenth of the calls (warned of)" = add(passenger, tenth),
      "passenger, a tenth, and positions" = add(passenger, tenth, positions = passenger$positions),
      "driver, all calls" = add(amplified_cohort(seed, TRUE))
    )
    t(vapply(cohorts, function(cohort) {
      row <- event_row("", cohort, "G150_amp")
      c(trace = row$q_value < 0.05, active = row$active / row$carriers, auc = row$auc)
    }, double(3)))
  }
  cat("Means over", length(seeds), "cohorts\n")
  print(Reduce(`+`, lapply(seeds, one)) / length(seeds))
}

run_parts(list(erbb2 = erbb2, cdkn2a = cdkn2a, simulation = simulation))
