cohort <- tumour_cohort(n = 700)
trained <- 1:300
x <- cohort$mutations[-trained, ]
y <- cohort$expression[-trained, ]
fit <- suppressMessages(
  fit_drivers(cohort$mutations[trained, ], cohort$expression[trained, ], cohort$network)
)
signatures <- signatures_for(cohort, rows = trained)
models <- list(fit, strip_fit(fit), signatures, strip_fit(signatures))
foreign <- t(t(y) * seq(0.5, 3, length.out = 200) + seq(2, 12, length.out = 200))
quiet_predict <- function(...) suppressMessages(predict(...))
off_scale <- "driverscore_warning_expression_scale"

test_that("another location, spread or unit is a warning, for one patient too", {
  for (model in models) {
    for (moved in list(y * 1.5 + 8, y * 4, y / 5, 2^(y + 2), foreign)) {
      expect_warning(quiet_predict(model, x, moved), class = off_scale)
      expect_warning(quiet_predict(model, x[1, ], moved[1, ]), class = off_scale)
    }
  }
  expect_warning(quiet_predict(fit, x, y * 1.5), class = off_scale)
  expect_warning(call_drivers(signatures, mutations = x, expression = foreign), class = off_scale)
})

test_that("patients of the same cohort pass, one by one and with few genes", {
  profile <- model_profile(fit)
  warns <- function(i, genes) {
    inherits(rlang::catch_cnd(warn_about_scale(profile, y[i, genes, drop = FALSE], "s")), off_scale)
  }
  for (genes in list(1:200, 1:20, 1:2)) {
    expect_lte(mean(vapply(1:400, warns, NA, genes)), 0.01)
  }
  expect_silent(predict(signatures, x, y))
})

test_that("rescaling undoes any shift and stretch of each gene", {
  training <- cohort$expression[trained, ]
  spreads <- sqrt(400 / 399 * 299 / 300) * apply(training, 2, sd)
  by_hand <- t(t(scale(y)) * spreads + colMeans(training))
  expect_equal(quiet_predict(fit, x, foreign, rescale = TRUE), predict(fit, x, by_hand))
  for (model in models) {
    rescaled <- quiet_predict(model, x, foreign, rescale = TRUE)
    expect_equal(rescaled, quiet_predict(model, x, y, rescale = TRUE))
    expect_gt(cor(rescaled[, "G1"], predict(model, x, y)[, "G1"]), 0.98)
  }
})

test_that("one patient is rescaled against reference samples", {
  together <- quiet_predict(fit, x, foreign, rescale = TRUE)
  alone <- quiet_predict(fit, x[1, ], foreign[1, ], rescale = TRUE, reference = t(foreign))
  expect_equal(alone[1, ], together[1, ])
  expect_warning(quiet_predict(fit, x[1, ], y[1, ], reference = foreign), class = off_scale)
  expect_message(predict(signatures, x[1, ], foreign[1, ], reference = foreign[, -1]), "unmeasured")
})

test_that("too few samples, or another mix of cases, are said", {
  rescale <- function(rows) quiet_predict(signatures, x[rows, ], foreign[rows, ], rescale = TRUE)
  expect_error(rescale(1), "reference", class = "driverscore_error_rescale")
  expect_warning(rescale(1:15), class = "driverscore_warning_few_to_rescale")
  expect_warning(rescale(x[, "G1"] == 1), "G1 1 against", class = "driverscore_warning_case_mix")
})

test_that("a model without a record of its cohort predicts, and says what it cannot check", {
  model <- driver_model(coef(fit), fit$mu, sigma(fit), fit$tau)
  expect_message(scores <- predict(model, x, y), "cannot be checked")
  expect_equal(scores, predict(fit, x, y))
  expect_error(predict(model, x, y, rescale = TRUE), class = "driverscore_error_rescale")
})
