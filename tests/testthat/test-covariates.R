confounded_cohort <- function() {
  cohort <- toy_cohort(n = 200, genes = 20)
  withr::local_seed(1)
  subtype <- ifelse(stats::runif(200) < 0.15 + 0.7 * cohort$mutations[, "G3"], "basal", "luminal")
  cohort$covariates <- data.frame(
    sample = rownames(cohort$mutations), subtype, purity = stats::runif(200)
  )
  cohort$expression <- cohort$expression + 2 * (subtype == "basal") + cohort$covariates$purity
  cohort
}

test_that("covariates are unpenalised in the refit and at the maximum of the likelihood", {
  cohort <- confounded_cohort()
  fit <- silent_fit(cohort, covariates = cohort$covariates[200:1, ])
  z <- stats::model.matrix(~ subtype + purity, cohort$covariates)[, -1]
  beta <- as.matrix(coef(fit))
  expect_equal(
    beta, paper_refit(cohort$mutations, cohort$expression, beta != 0, z), tolerance = 1e-9
  )
  residuals <- cohort$expression - cohort$mutations %*% beta -
    cbind(1, z) %*% rbind(fit$mu, fit$covariate_effects)
  expect_equal(residuals(fit), residuals)
  loglik <- function(residuals) {
    paper_loglik(cohort$mutations, residuals, beta, fit$tau, noise_of(fit))
  }
  expect_lt(abs(logLik(fit) - loglik(residuals)), 1e-7)
  for (step in c(-1e-3, 1e-3)) {
    expect_lt(loglik(residuals + outer(step * z[, 1], beta[1, ])), c(logLik(fit)))
  }
  scores <- paper_scores(cohort$mutations, residuals, beta, fit$tau, noise_of(fit))$score
  expect_equal(mutation_scores(fit), scores, tolerance = 1e-9)
  expect_lt(sum(beta["G3", ] != 0), 3)
  expect_gt(sum(coef(silent_fit(cohort))["G3", ] != 0), 10)
})

test_that("new patients need their covariates, and are coded as the cohort was", {
  cohort <- confounded_cohort()
  fit <- silent_fit(cohort, covariates = cohort$covariates)
  score <- function(...) predict(strip_fit(fit), cohort$mutations[7, ], cohort$expression[7, ], ...)
  own <- as.list(cohort$covariates[7, c("purity", "subtype")])
  expect_equal(score(covariates = data.frame(own))[1, ], mutation_scores(fit)[7, ])
  all <- predict(fit, cohort$mutations, cohort$expression, covariates = cohort$covariates[200:1, ])
  expect_equal(all, mutation_scores(fit))
  expect_error(score(), "subtype", class = "driverscore_error_covariates")
  expect_error(score(covariates = data.frame(subtype = "her2", purity = 1)), "basal, luminal")
  expect_error(score(covariates = data.frame(subtype = "basal", purity = "high")), "finite number")
  expect_error(
    score(covariates = data.frame(subtype = NA, purity = 1)), class = "driverscore_error_covariates"
  )
})

test_that("missing, redundant and confounding covariates are reported", {
  cohort <- confounded_cohort()
  covariates <- cbind(cohort$covariates, site = "one", twice = 2 * cohort$covariates$purity)
  covariates$status <- cohort$mutations[, "G1"] == 1
  covariates$purity[4] <- NA
  expect_message(
    fit <- loud_fit(cohort, covariates = covariates[-9, ]), "G1 are indistinguishable from"
  )
  expect_equal(fit$dropped$name, c("S004", "S009", "site=one", "twice"))
  expect_true(all(coef(fit)["G1", ] == 0))
  covariates$note <- paste("case", 1:200)
  expect_error(
    loud_fit(cohort, covariates = covariates), "note", class = "driverscore_error_covariates"
  )
})

test_that("covariates without IDs go by position only where the order is certain", {
  cohort <- confounded_cohort()
  named <- silent_fit(cohort, covariates = cohort$covariates)
  anonymous <- data.frame(as.list(cohort$covariates[-1]))
  expect_message(fit <- loud_fit(cohort, covariates = anonymous), "by position")
  expect_identical(fit$scores, named$scores)
  expect_error(
    loud_fit(cohort, mutations = cohort$mutations[200:1, ], covariates = anonymous),
    class = "driverscore_error_no_overlap"
  )
})

test_that("without sample names, a factor coded by numbers adjusts, and sorted rows are refused", {
  cohort <- confounded_cohort()
  batch <- data.frame(batch = factor(rep(1:4, 50)))
  named <- silent_fit(cohort, covariates = cbind(cohort$covariates[1], batch))
  rownames(cohort$mutations) <- rownames(cohort$expression) <- NULL
  expect_equal(silent_fit(cohort, covariates = batch)$covariate_effects, named$covariate_effects)
  expect_error(
    loud_fit(cohort, covariates = batch[200:1, , drop = FALSE]),
    class = "driverscore_error_ambiguous"
  )
})

test_that("a level or a variable that left the fit is no part of the model", {
  cohort <- confounded_cohort()
  for (lost in c("A", "B", "D")) {
    covariates <- cbind(cohort$covariates[-2], batch = c("A", "B", "C", "D"), site = "one")
    is_lost <- covariates$batch == lost
    direct <- silent_fit(cohort, covariates = covariates[!is_lost, 1:3])
    covariates$purity[is_lost] <- NA
    fit <- silent_fit(cohort, covariates = covariates)
    expect_equal(fit$covariate_levels, direct$covariate_levels)
    expect_equal(fit$covariate_effects, direct$covariate_effects)
    score <- function(batch) {
      patient <- data.frame(batch, purity = covariates$purity[3])
      predict(fit, cohort$mutations[3, ], cohort$expression[3, ], covariates = patient)
    }
    expect_equal(score("C")[1, ], mutation_scores(fit)["S003", ])
    expect_error(score(lost), "must be one of", class = "driverscore_error_argument")
  }
})

test_that("a measurement kept as text warns", {
  ages <- as.character(rep(60:79, 5))
  expect_warning(covariate_levels(c(ages, ">89"), "age", NULL), ">89")
  expect_warning(covariate_levels(ages, "age", NULL), class = "driverscore_warning_text_numbers")
  expect_silent(covariate_levels(factor(ages), "batch", NULL))
  expect_silent(covariate_levels(rep(c(1:4, "X"), 5), "stage", NULL))
})
