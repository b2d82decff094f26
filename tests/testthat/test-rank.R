# Six common genes, of which two drive, and twenty rare ones.
rates <- stats::setNames(rep(c(0.3, 0.02), c(6, 20)), paste0("G", 1:26))
study <- resampling_study(n = 150, mutations = rates, genes = paste0("G", c(1:24, 27:80)))
ranks <- ranked(study$fit)

rows_of <- function(table, samples) take_rows(table, table$sample %in% samples)

test_that("every mutation is ranked once, by the sum of its parts", {
  carried <- which(study$mutations == 1, arr.ind = TRUE)
  expected <- paste(rownames(carried), colnames(study$mutations)[carried[, 2]])
  expect_identical(sort(paste(ranks$sample, ranks$gene)), sort(expected))
  expect_equal(ranks$priority, with(ranks, recurrence + connectivity + impact + activity))
  ahead <- outer(ranks$priority, ranks$priority, "<") & outer(ranks$sample, ranks$sample, "==")
  expect_equal(ranks$rank, 1 + rowSums(ahead))
  expect_identical(order(ranks$sample, ranks$rank), seq_len(nrow(ranks)))
  expect_identical(ranks$evidence == "model", ranks$gene %in% study$truth$drivers)
  modelled <- ranks$gene %in% rownames(coef(study$fit))
  expect_identical(is.na(ranks$score), !modelled)
  expect_equal(ranks$score[modelled], study$fit$scores[cbind(ranks$sample, ranks$gene)[modelled, ]])
  expect_message(rank_drivers(study$fit), "No mutation to rank in")
})

test_that("new patients rank as in the cohort, alone or together, in any order of genes", {
  expect_equal(ranked(study$fit, study$mutations[150:1, 26:1], study$expression[, 78:1]), ranks)
  for (sample in unique(ranks$sample)[1:3]) {
    alone <- ranked(study$fit, study$mutations[sample, ], study$expression[sample, ])
    expect_equal(alone[-1], rows_of(ranks, sample)[-1])
  }
})

test_that("genes that the cohort never saw mutated are ranked", {
  mutations <- c(G70 = 1, "<b>{odd} %s" = 1)
  expression <- replace(study$expression[1, ], "G70", 30)
  patient <- ranked(study$fit, mutations, expression, absent = "wild_type")
  expect_identical(patient$gene, names(mutations))
  expect_identical(patient$evidence, c("neighbourhood", "recurrence"))
  expect_identical(patient$carriers, c(0L, 0L))
  expect_equal(patient$activity, c(log((1 + 1 / (2 * sqrt(0.5 / 151))) / 2), 0))
  expect_error(
    ranked(study$fit, mutations, expression), class = "driverscore_error_absent_mutations"
  )
})

test_that("a gene that the fit knows nothing of is ranked, with a note", {
  expect_message(
    patient <- rank_drivers(study$fit, c(NEW = 1), study$expression[1, ], absent = "wild_type"),
    "Neither the cohort nor the network has 1 mutated gene (NEW)", fixed = TRUE
  )
  expect_identical(patient$rank, 1L)
  expect_lt(patient$priority, stats::qlogis(0.01))
})

test_that("the unit of each gene's expression does not matter", {
  units <- withr::with_seed(1, exp(stats::rnorm(78, sd = 2)))
  rescaled <- ranked(study$refit(expression = t(t(study$expression) * units + 5)))
  columns <- setdiff(names(ranks), "score")
  expect_equal(rescaled[columns], ranks[columns], tolerance = 1e-4)
})

test_that("without expression only recurrence and connectivity count", {
  plain <- ranked(study$fit, use_expression = FALSE)
  expect_equal(plain$priority, plain$recurrence + plain$connectivity)
  expect_true(all(plain$evidence == "recurrence"))
  expect_equal(ranked(study$fit, study$mutations, use_expression = FALSE), plain)
})

test_that("every kind of fit ranks its cohort and new patients alike", {
  covariates <- study$clinical[c("subtype", "time")]
  fits <- list(
    study$refit(network = NULL), study$refit(lambda = 1e6), study$refit(factors = 2),
    study$refit(covariates = covariates), study$refit(min_mutated = 1),
    study$refit(expression = study$expression[, "G1", drop = FALSE])
  )
  for (fit in fits) {
    own <- ranked(fit)
    expect_equal(nrow(own), sum(study$mutations))
    expect_true(all(is.finite(own$priority)))
    new <- ranked(fit, study$mutations[1:9, ], study$expression[1:9, ], covariates = covariates)
    expect_equal(new, rows_of(own, study$clinical$sample[1:9]))
  }
})

test_that("signatures rank as their fit does, but for the fit's own columns", {
  signatures <- suppressMessages(fit_signatures(study$fit, seed = 1))
  shared <- c("sample", "gene", "recurrence", "connectivity", "impact", "evidence", "degree")
  by_name <- function(table) take_rows(table, order(table$sample, table$gene))
  own <- ranked(signatures)
  expect_equal(by_name(own)[shared], by_name(ranks)[shared])
  expect_true(all(is.na(own[c("targets", "score")])))
  new <- ranked(signatures, study$mutations[1:9, ], study$expression[1:9, ])
  expect_equal(new, rows_of(own, study$clinical$sample[1:9]))
  expect_error(ranked(strip_fit(signatures)), class = "driverscore_error_no_cohort")
})

test_that("a ranking repeats, and leaves the session's random numbers alone", {
  withr::local_seed(7)
  before <- .Random.seed
  expect_identical(ranked(study$fit), ranks)
  expect_identical(.Random.seed, before)
})

test_that("expression on another scale gives one warning, and can be rescaled", {
  moved <- 5 * study$expression + 20
  warnings <- testthat::capture_warnings(ranked(study$fit, study$mutations, moved))
  expect_length(warnings, 1)
  expect_match(warnings, "does not look like")
  expect_equal(
    ranked(study$fit, study$mutations, moved, rescale = TRUE),
    ranked(study$fit, study$mutations, study$expression, rescale = TRUE)
  )
})

test_that("a cohort too small for signatures is ranked without them", {
  fit <- study$refit(study$mutations[1:12, ], study$expression[1:12, ], min_mutated = 2)
  expect_message(small <- rank_drivers(fit), "Ranked without signatures")
  expect_equal(nrow(small), sum(study$mutations[1:12, ]))
  expect_true(all(is.finite(small$priority) & small$impact == 0))
})

test_that("what is missing gives weaker evidence, and is reported", {
  mutations <- replace(study$mutations[1, ] * 0, c("G1", "G2", "G20"), c(1, NA, 1))
  reach <- network_distances(study$network, "G1", colnames(study$expression), 1)[1, ] <= 1
  shifts <- stats::cor(study$mutations[, "G1"], study$expression)[1, ]
  unseen <- reach | rank(abs(shifts)) > 10
  expect_message(
    patient <- rank_drivers(study$fit, mutations, study$expression[1, !unseen]),
    "missing from `expression`.*1 unknown status"
  )
  expect_setequal(patient$gene, c("G1", "G20"))
  expect_identical(patient$evidence[patient$gene == "G1"], "recurrence")
  expect_equal(ranked(study$fit, mutations, replace(study$expression[1, ], unseen, NA)), patient)
})

test_that("a patient with no mutation gives a table with no rows", {
  none <- ranked(study$fit, study$mutations[1, ] * 0, study$expression[1, ])
  expect_identical(none, take_rows(ranks, integer()))
})

test_that("bad input is refused", {
  fit <- study$fit
  x <- study$mutations[1:2, ]
  y <- study$expression[1:2, ]
  renamed <- function(x) `colnames<-`(x, paste0("ENSG", seq_len(ncol(x))))
  bad <- list(list(x), list(expression = y), list(use_expression = 1), list(top = 3))
  for (arguments in bad) {
    expect_error(do.call(ranked, c(list(fit), arguments)), class = "driverscore_error_argument")
  }
  expect_error(ranked(strip_fit(fit), x, y), class = "driverscore_error_no_cohort")
  expect_error(ranked(fit, x, renamed(y)), class = "driverscore_error_no_overlap")
  expect_error(ranked(fit, renamed(x), y), class = "driverscore_error_absent_mutations")
  expect_error(ranked(fit, x, replace(y, 156, -Inf)), class = "driverscore_error_expression_values")
})

test_that("on real cohorts cancer genes rank above where frequency or degree puts them", {
  census <- readLines(shared_data("reference", "cancer_gene_census.txt"))
  for (name in c("metabric", "brca", "gbm")) {
    patients <- split(ranked(real_cohort_fit(name)), ~sample)
    auc <- function(patient, column) {
      known <- patient$gene %in% census
      mean(sign(outer(patient[[column]][known], patient[[column]][!known], "-")) + 1) / 2
    }
    mean_auc <- function(column) mean(vapply(patients, auc, 1, column), na.rm = TRUE)
    expect_gt(mean_auc("priority"), max(mean_auc("carriers"), mean_auc("degree")))
  }
})
