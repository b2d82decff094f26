silent_update <- function(...) suppressMessages(update(...))

# Notes tell how the inputs were matched, which a refit has no need to repeat.
expect_same_fit <- function(found, expected) {
  parts <- setdiff(names(expected), "notes")
  testthat::expect_equal(unclass(found)[parts], unclass(expected)[parts])
}

test_that("an update equals the fit made afresh, and keeps the settings that it does not name", {
  cohort <- toy_cohort()
  own <- list(cohort, max_distance = 3, weights = "marginal", control = driver_control(20))
  fit <- do.call(silent_fit, own)
  expect_same_fit(silent_update(fit), fit)
  changes <- list(
    list(criterion = "gic"), list(factors = 1, theta = 0.5), list(network = NULL),
    list(min_mutated = min(fit$carriers) + 1), list(expression = cohort$expression[, 1:12]),
    list(covariates = cohort$clinical[c("sample", "subtype")])
  )
  for (change in changes) {
    found <- do.call(silent_update, c(list(fit), change))
    expect_same_fit(found, do.call(silent_fit, c(own, change)))
  }
})

test_that("a fit that gains a network tries every theta", {
  cohort <- toy_cohort()
  found <- silent_update(silent_fit(cohort, network = NULL), network = cohort$network)
  expect_same_fit(found, silent_fit(cohort))
})

test_that("covariates keep their levels, and what was left out stays listed", {
  cohort <- toy_cohort()
  covariates <- cohort$clinical[c("sample", "subtype")]
  covariates$copy <- covariates$subtype
  covariates$subtype[1:2] <- NA
  fit <- silent_fit(cohort, covariates = covariates)
  found <- silent_update(fit, criterion = "gic")
  expect_same_fit(found, silent_fit(cohort, covariates = covariates, criterion = "gic"))

  said <- capture_messages(plain <- update(fit, covariates = NULL))
  expect_match(said, "Still left out.*2 samples", all = FALSE)
  expect_equal(nobs(plain), 118)
  expect_equal(plain$dropped$name, covariates$sample[1:2])
  expect_length(plain$covariate_levels, 0)
})

test_that("genes are judged anew, and one without a name stays listed", {
  cohort <- toy_cohort()
  cohort$expression <- cbind(cohort$expression, 1:120, flat = 1)
  fit <- silent_fit(cohort, min_mutated = min(colSums(cohort$mutations)) + 1)
  expect_match(toString(fit$dropped$reason), "no gene name.*fewer than.*constant")
  expect_same_fit(silent_update(fit, min_mutated = 10), silent_fit(cohort))
})

test_that("samples without names keep their covariates", {
  cohort <- toy_cohort()
  rownames(cohort$mutations) <- rownames(cohort$expression) <- NULL
  fit <- silent_fit(cohort, covariates = data.frame(purity = replace(sin(1:120), 5, NA)))
  expect_same_fit(silent_update(fit), fit)
})

test_that("the variants of a MAF survive an update", {
  cohort <- toy_cohort()
  cells <- which(cohort$mutations == 1, arr.ind = TRUE)
  maf <- data.frame(
    Tumor_Sample_Barcode = rownames(cohort$mutations)[cells[, 1]],
    Hugo_Symbol = colnames(cohort$mutations)[cells[, 2]],
    Variant_Classification = rep_len(c(rep("Missense_Mutation", 9), "Silent"), nrow(cells)),
    Protein_position = cells[, 1], t_alt_count = cells[, 1], t_ref_count = 50
  )
  fit <- silent_fit(cohort, mutations = maf)
  expect_false(anyNA(mutation_variants(fit)[c("position", "vaf")]))
  expect_same_fit(silent_update(fit), fit)
})

test_that("a fit saved in format version 1 updates, and still predicts new patients", {
  saved <- readRDS(test_path("fixtures", "fit-v1.rds"))
  patients <- saved$patients
  again <- silent_update(saved$fit)
  expect_equal(again$format_version, format_version)
  expect_equal(
    predict(again, patients$mutations, patients$expression, covariates = patients$covariates),
    saved$predicted$score,
    tolerance = 1e-4
  )
  expect_equal(glance(silent_update(saved$fit, criterion = "gic"))$criterion, "gic")
  expect_error(update(saved$stripped), class = "driverscore_error_no_cohort")
})

test_that("an update holds no call or environment, and stripped, no sample", {
  cohort <- toy_cohort()
  fit <- silent_update(silent_fit(cohort), criterion = "gic")
  environments <- 0
  serialize(fit, NULL, refhook = function(x) {
    environments <<- environments + 1
    NULL
  })
  expect_equal(environments, 0)
  expect_null(stats::getCall(fit))
  sample <- rownames(cohort$mutations)[1]
  expect_length(grepRaw(sample, serialize(fit, NULL), fixed = TRUE), 1)
  expect_length(grepRaw(sample, serialize(strip_fit(fit), NULL), fixed = TRUE), 0)
})

test_that("changes are checked as fit_drivers() checks them", {
  fit <- silent_fit(toy_cohort())
  refused <- "driverscore_error_argument"
  expect_error(update(fit, . ~ . + age), "unnamed.*no formula", class = refused)
  expect_error(update(fit, crit = "gic"), "crit", class = refused)
  expect_error(update(fit, factors = 1, factors = 2), "once", class = refused)
  error <- expect_error(update(fit, criterion = "aic"), "must be one of", class = refused)
  expect_lt(sum(nchar(deparse(conditionCall(error)))), 1000)
})
