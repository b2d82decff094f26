cohort <- toy_cohort(3, n = 200, mutations = 24, genes = 60, drivers = 4)
coarse <- driver_control(n_lambda = 12, lambda_min_ratio = 0.02, threads = 1)
fdr_fit <- function(..., data = cohort, seed = 1) {
  silent_fit(data, criterion = "fdr", seed = seed, ...)
}
fit <- fdr_fit(control = coarse)

test_that("the false shares are those of whole fits to shuffled samples", {
  own <- fdr_fit(theta = 0.5, control = coarse)
  orders <- fdr_shuffles(own$cohort, own$settings)$orders
  path_of <- function(expression) {
    rownames(expression) <- rownames(cohort$mutations)
    whole <- driver_control(early_stop = FALSE, threads = 1, tolerance = 1)
    arguments <- list(theta = 0.5, lambda = own$path$lambda, control = whole)
    do.call(silent_fit, c(list(cohort, expression = expression), arguments))$path$df
  }
  real <- path_of(cohort$expression)
  null <- apply(orders, 2, function(rows) path_of(cohort$expression[rows, ]))
  expected <- ifelse(real == 0, 0, pmin((rowSums(null) + 1) / 30 / real, 1))
  expect_equal(own$path$df, real)
  expect_equal(own$path$fdr, expected)
  expect_equal(length(coef(own)@x), max(real[expected <= 0.05]))
  expect_gt(length(coef(own)@x), 0)
})

test_that("the chosen model is the plain fit at its tuning, with either penalty", {
  for (own in list(fit, fdr_fit(penalty = "group", control = coarse))) {
    penalty <- own$settings$penalty
    plain <- silent_fit(cohort, theta = own$theta, lambda = own$lambda, penalty = penalty)
    parts <- c("effects", "tau", "sigma", "scores", "loglik")
    expect_equal(own[parts], plain[parts])
    expect_equal(glance(own)$ebic, glance(plain)$ebic)
    expect_false(any(is.nan(unlist(own$path))))
  }
})

test_that("cutting the paths short changes no choice", {
  wide <- with_factors(toy_cohort(2, mutations = 8, genes = 300), 2)
  control <- function(early) driver_control(20, 0.005, early_stop = early)
  early <- fdr_fit(data = wide, fdr = 0.2, control = control(TRUE))
  whole <- fdr_fit(data = wide, fdr = 0.2, control = control(FALSE))
  expect_lt(nrow(early$path), nrow(whole$path))
  expect_gt(length(coef(whole)@x), 0)
  expect_identical(early[c("effects", "theta", "lambda")], whole[c("effects", "theta", "lambda")])
})

test_that("without effects the model is nearly always empty, even with co-expression", {
  is_empty <- vapply(1:20, function(seed) {
    noise <- with_factors(toy_cohort(seed, genes = 40, drivers = 0), 2, seed)
    length(coef(fdr_fit(data = noise, seed = seed, control = coarse))@x) == 0
  }, logical(1))
  expect_gte(sum(is_empty), 18)
  expect_message(
    empty <- loud_fit(cohort, criterion = "fdr", lambda = 1e-3, seed = 1), "No model stands out"
  )
  expect_equal(c(length(coef(empty)@x), empty$tau), c(0, 0))
})

test_that("what burden alone explains is counted as false", {
  withr::local_seed(1)
  heavy <- rep(c(1, 0), c(50, 150))
  x <- matrix(stats::rbinom(200 * 60, 1, 0.08 + 0.5 * heavy), 200)
  y <- matrix(stats::rnorm(200 * 30), 200) + 2 * heavy
  data <- list(mutations = x, expression = y, network = NULL)
  expect_gt(length(coef(silent_fit(data))@x), 30)
  expect_length(coef(fdr_fit(data = data, control = coarse))@x, 0)
})

test_that("shuffles keep to burden and covariates, or say why they do not", {
  subtype <- cohort$clinical[c("sample", "subtype")]
  adjusted <- fdr_fit(covariates = subtype, control = coarse)
  quartile <- ceiling(4 * rank(rowSums(cohort$mutations)) / 200)
  orders <- fdr_shuffles(adjusted$cohort, adjusted$settings)$orders
  expect_true(all(quartile[orders] == quartile, subtype$subtype[orders] == subtype$subtype))
  expect_gt(mean(orders != seq_len(200)), 0.9)

  expect_match(fdr_fit(data = toy_cohort(), control = coarse)$notes, "Too few genes", all = FALSE)
  plates <- data.frame(sample = subtype$sample, plate = paste0("P", 1:50))
  expect_match(fdr_fit(covariates = plates, control = coarse)$notes, "too small", all = FALSE)
})

test_that("a seed repeats a fit on any number of threads, and leaves the session's numbers alone", {
  withr::local_seed(5)
  before <- .Random.seed
  expect_identical(fdr_fit(control = replace(coarse, "threads", 2))$path, fit$path)
  expect_identical(.Random.seed, before)
  expect_false(identical(fdr_fit(seed = 2, control = coarse)$path$fdr, fit$path$fdr))
  drawn <- fdr_fit(seed = NULL, control = coarse)
  expect_identical(suppressMessages(update(drawn))$path, drawn$path)
})

test_that("with factors the true effects are found and few others", {
  shared <- with_factors(cohort, 2)
  own <- fdr_fit(data = shared, factors = 2, control = coarse)
  expect_equal(nrow(own$loadings), 2)
  expect_gt(true_effects_found(own, shared), 0.5 * sum(shared$truth$effects != 0))
  expect_gt(true_effects_found(own, shared), 0.85 * length(coef(own)@x))
  expect_true(is.finite(glance(own)$ebic))
})

test_that("the fit prints and plots its error rate", {
  expect_output(print(fit), "at most 5%; from 30 shuffles")
  expect_equal(autoplot(fit, "path")$data$value, fit$path$fdr)
  expect_equal(fdr_fit(fdr = 0.02, control = coarse)$shuffles$count, 50)
})

test_that("a calibration checks the fit's estimate, and a bootstrap keeps its tuning", {
  calibration <- calibrated(fit, 30, seed = 2)
  expect_equal(as.integer(calibration$strata), as.integer(fit$shuffles$strata))
  expect_lt(abs(calibration$fdp - fit$path$fdr[fit$chosen]), 0.03)
  expect_equal(stats::median(calibrated(fit, 3, seed = 2, retune = TRUE)$null_selected), 0)

  fixed <- silent_fit(cohort, theta = fit$theta, lambda = fit$lambda)
  expect_equal(bootstrapped(fit, 3, seed = 1)$effects, bootstrapped(fixed, 3, seed = 1)$effects)
})

test_that("the arguments are checked, and the earlier default still means EBIC", {
  small <- toy_cohort()
  expect_identical(silent_fit(small, criterion = c("ebic", "gic"))$settings$criterion, "ebic")
  for (wrong in list(list(fdr = 0), list(fdr = 5), list(fdr = NA), list(seed = "a"))) {
    arguments <- c(list(small, criterion = "fdr"), wrong)
    expect_error(do.call(silent_fit, arguments), class = "driverscore_error_argument")
  }
  expect_message(loud_fit(small, fdr = 0.1), "Ignored `fdr`")
})
