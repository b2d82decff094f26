test_that("a tuned fit equals the paper's equations, step by step", {
  cohort <- toy_cohort()
  x <- cohort$mutations
  y <- cohort$expression
  fit <- silent_fit(cohort, criterion = "gic")
  penalty <- paper_penalty(x, y, cohort_distances(cohort), fit$theta)

  grid <- paper_lambda_max(x, y, penalty) * 1e-4^((0:99) / 99)
  lambdas <- fit$path$lambda[fit$path$theta == fit$theta]
  expect_equal(lambdas, grid[seq_along(lambdas)], tolerance = 1e-10)
  penalised <- paper_lasso(x, y, penalty, lambdas[lambdas >= fit$lambda])
  expect_equal(as.matrix(fit$penalised), penalised, tolerance = 1e-7)
  beta <- paper_refit(x, y, penalised != 0)
  expect_equal(as.matrix(coef(fit)), beta, tolerance = 1e-10)

  em <- paper_em(x, y, beta)
  expect_equal(fit$tau, em$tau, tolerance = 1e-5)
  expect_equal(unname(fit$mu), em$mu, tolerance = 1e-5)
  expect_equal(unname(sigma(fit)), em$sigma, tolerance = 1e-5)
  noise <- diag(em$sigma^2)
  expect_lt(abs(logLik(fit) - paper_loglik(x, em$residuals, beta, em$tau, noise)), 1e-7)
  scores <- paper_scores(x, em$residuals, beta, em$tau, noise)$score
  expect_equal(mutation_scores(fit), scores, tolerance = 1e-5)
})

test_that("both criteria follow their formulas, and the least is chosen", {
  cohort <- toy_cohort(2, mutations = 6, genes = 60)
  distances <- cohort_distances(cohort, max_distance = 2)
  for (off_network in c(Inf, 4)) {
    fit <- silent_fit(cohort, max_distance = 2, off_network = off_network)
    allowed <- is.finite(pmin(distances, off_network))
    sizes <- table(distances[allowed])
    selected <- table(factor(distances[as.matrix(coef(fit)) != 0], names(sizes)))
    best <- fit$path[which.min(fit$path$ebic), ]
    expect_equal(c(best$theta, best$lambda, best$df), c(fit$theta, fit$lambda, sum(selected)))
    deviance <- -2 * c(logLik(fit))
    expect_equal(best$ebic, deviance + log(120) * best$df + 2 * sum(lchoose(sizes, selected)))
    expect_equal(fit$path$gic, -2 * fit$path$loglik + log(120) * log(log(6)) * fit$path$df)
    expect_equal(fit$pairs$allowed, as.vector(sizes))
    expect_equal(fit$pairs$selected, as.vector(selected))
  }
})

test_that("each kind of weight gives glmnet's lasso at the fitted variance", {
  skip_if_not_installed("glmnet")
  cohort <- toy_cohort(3, n = 150, mutations = 8)
  x <- cohort$mutations
  for (weights in c("ols", "marginal", "none")) {
    fit <- silent_fit(cohort, weights = weights, theta = 0.5, lambda = 1)
    expect_equal(nrow(fit$path), 1)
    penalty <- paper_penalty(x, cohort$expression, cohort_distances(cohort), 0.5, weights)
    for (k in seq_len(ncol(penalty))) {
      y <- cohort$expression[, k]
      ours <- fit$penalised[, k]
      candidates <- is.finite(penalty[, k])
      factors <- penalty[candidates, k]
      # glmnet divides the loss by n and scales the factors to a mean of one.
      lambda <- mean(centred(y - x %*% ours)^2) * mean(factors) / nrow(x)
      theirs <- glmnet::glmnet(
        x[, candidates], y,
        lambda = lambda, penalty.factor = factors, standardize = FALSE, thresh = 1e-16
      )
      expect_equal(ours[candidates], theirs$beta[, 1], tolerance = 1e-6)
      expect_true(all(ours[!candidates] == 0))
    }
  }
})

# The gradient of the pseudo-likelihood in the weighted coefficients, over lambda.
scaled_gradient <- function(fit, cohort, penalty) {
  residuals <- centred(cohort$expression - cohort$mutations %*% as.matrix(fit$penalised))
  sweep(
    crossprod(cohort$mutations, residuals), 2, colMeans(residuals^2), "/"
  ) / penalty / fit$lambda
}

test_that("the lasso meets its KKT conditions, on and off the network and without one", {
  for (seed in 1:4) {
    cohort <- toy_cohort(seed, mutations = 6, genes = 40)
    distances <- cohort_distances(cohort, max_distance = 2)
    cases <- list(
      list(distances, silent_fit(cohort, max_distance = 2, lambda = seed / 2)),
      list(
        pmin(distances, 3.5), silent_fit(cohort, max_distance = 2, off_network = 3.5, lambda = 0.5)
      ),
      list(pmin(distances, 0), silent_fit(cohort, network = NULL, lambda = 3))
    )
    for (case in cases) {
      fit <- case[[2]]
      penalty <- paper_penalty(cohort$mutations, cohort$expression, case[[1]], fit$theta)
      gradient <- scaled_gradient(fit, cohort, penalty)
      signs <- sign(as.matrix(fit$penalised))
      expect_equal(gradient[signs != 0], signs[signs != 0], tolerance = 1e-8)
      expect_lte(max(abs(gradient)), 1 + 1e-8)
    }
  }
})

test_that("the sparse group lasso meets its KKT conditions", {
  cohort <- toy_cohort(5, mutations = 6, genes = 60)
  fit <- silent_fit(cohort, penalty = "group", theta = 0.7, lambda = 3)
  penalty <- paper_penalty(cohort$mutations, cohort$expression, cohort_distances(cohort), 0.7)
  gradient <- scaled_gradient(fit, cohort, penalty)
  group <- 0.1 * sqrt(rowSums(is.finite(penalty)))
  weighted <- ifelse(is.finite(penalty), penalty, 0) * as.matrix(fit$penalised)
  norms <- sqrt(rowSums(weighted^2))
  expect_true(any(norms == 0) && any(norms > 0))
  expected <- 0.9 * sign(weighted) + group * weighted / norms
  expect_equal(gradient[weighted != 0], expected[weighted != 0], tolerance = 1e-5)
  excess <- pmax(abs(gradient) - 0.9, 0) * (weighted == 0)
  expect_true(all(sqrt(rowSums(excess^2)) <= ifelse(norms == 0, group, 1e-5)))
  beta <- paper_refit(cohort$mutations, cohort$expression, weighted != 0)
  expect_equal(as.matrix(coef(fit)), beta, tolerance = 1e-10)
})

test_that("pairs off the network recover effects whose links are missing", {
  cohort <- simulate_cohort(400, seed = 1)
  edges <- as.data.frame(cohort$network)
  edges <- edges[withr::with_seed(1, stats::runif(nrow(edges)) > 0.3), ]
  found <- function(off_network) {
    fit <- silent_fit(cohort, network = edges, max_distance = 2, off_network = off_network)
    true_effects_found(fit, cohort)
  }
  expect_gt(found(3), found(Inf) + 3)
})

test_that("EM never lowers the likelihood, and the default tolerance is close to the limit", {
  for (seed in 1:6) {
    cohort <- with_factors(toy_cohort(seed, genes = 40, tau = seed / 5), factors = 2, seed)
    fit <- silent_fit(cohort, criterion = "gic")
    exact <- silent_fit(cohort, criterion = "gic", control = driver_control(tolerance = 0))
    expect_true(all(diff(fit$trace) > -1e-8) && length(fit$trace) > 2 && exact$converged)
    expect_equal(fit$tau, exact$tau, tolerance = 1e-4)
    expect_lt(max(abs(mutation_scores(fit) / mutation_scores(exact) - 1), na.rm = TRUE), 1e-4)
    expect_lt(max(abs(fit$path$loglik - exact$path$loglik)), 1e-3)
  }
})

test_that("early stopping chooses the model of the whole grid", {
  stopped <- 0
  for (seed in 1:6) {
    cohort <- with_factors(
      toy_cohort(seed, mutations = 8, genes = 250, drivers = seed %% 3), 3, seed
    )
    criterion <- c("gic", "ebic")[seed %% 2 + 1]
    early <- silent_fit(cohort, criterion = criterion)
    whole <- silent_fit(cohort, criterion = criterion, control = driver_control(early_stop = FALSE))
    expect_equal(nrow(whole$path), 300)
    stopped <- stopped + (nrow(early$path) < 300)
    chosen <- c("effects", "tau", "theta", "lambda")
    expect_identical(early[chosen], whole[chosen])
  }
  expect_gte(stopped, 3)
})

test_that("early stopping waits for strong effects that enter late", {
  cohort <- toy_cohort(n = 200, mutations = 4, genes = 600, drivers = 0)
  far <- paste0("G", 301:330)
  near <- expand.grid(from = colnames(cohort$mutations), to = paste0("G", 5:300))
  chain <- data.frame(from = c("G1", "a", "b", rep("c", 30)), to = c("a", "b", "c", far))
  cohort$expression[, far] <- cohort$expression[, far] + 3 * cohort$mutations[, "G1"]
  fit <- silent_fit(cohort, network = rbind(near, chain), theta = 0.12)
  expect_true(all(coef(fit)["G1", far] != 0))
})

test_that("the model does not depend on the order of samples or genes, or on units", {
  cohort <- toy_cohort(7, genes = 30)
  fit <- silent_fit(cohort)
  moved <- silent_fit(
    cohort,
    mutations = cohort$mutations[120:1, 4:1], expression = 1e6 + 50 * cohort$expression[, 30:1]
  )
  expect_equal(as.matrix(coef(moved))[4:1, 30:1], 50 * as.matrix(coef(fit)), tolerance = 1e-8)
  expect_equal(mutation_scores(moved)[, 4:1], 2500 * mutation_scores(fit), tolerance = 1e-6)
})

test_that("it fits one mutation, one gene, and more mutations than samples", {
  cohort <- toy_cohort()
  x <- cohort$mutations[, 1, drop = FALSE]
  y <- cohort$expression[, 1, drop = FALSE]
  single <- silent_fit(cohort, mutations = x, expression = y, criterion = "gic")
  expect_equal(coef(single)[1, 1], unname(stats::coef(stats::lm(y ~ x))[2]))
  expect_equal(single$path$gic, -2 * single$path$loglik + log(120) * single$path$df)
  expect_sound_fit(single)

  wide <- simulate_cohort(40, stats::setNames(rep(0.3, 90), paste0("G", 1:90)), 120, seed = 1)
  for (penalty in c("lasso", "group")) {
    control <- driver_control(n_lambda = 12, lambda_min_ratio = 0.01, early_stop = FALSE)
    fit <- silent_fit(wide, network = NULL, min_mutated = 3, penalty = penalty, control = control)
    expect_equal(fit$weights, "marginal")
    expect_lte(max(fit$path$df), 20 * 120)
    expect_sound_fit(fit)
  }
  expect_error(
    silent_fit(wide, network = NULL, min_mutated = 3, weights = "ols"),
    class = "driverscore_error_candidates"
  )
})

test_that("bad arguments are refused in words that name them", {
  cohort <- toy_cohort()
  bad <- list(
    theta = 0, theta = NA, lambda = -1, lambda = "a", criterion = "aic", weights = 1, factors = 1.5,
    factors = 100, penalty = "ridge", off_network = -1, max_distance = 1.5, min_mutated = 0,
    control = list(), network = "edges.csv", covariates = 1:120, critrion = "gic"
  )
  for (k in seq_along(bad)) {
    expect_error(
      do.call(loud_fit, c(list(cohort), bad[k])), names(bad)[k], class = "driverscore_error"
    )
  }
  expect_error(fit_drivers(), class = "driverscore_error_argument")
  expect_error(driver_control(lambda_min_ratio = 1), "between 0 and 1", class = "driverscore_error")
})

test_that("errors state the requirement, what broke it and the mend", {
  cohort <- toy_cohort()
  x <- cohort$mutations
  y <- cohort$expression
  expect_snapshot(error = TRUE, {
    fit_drivers(x, y, theta = 2)
    fit_drivers(x, y, min_mutated = 100)
    fit_drivers(x[1:3, ], y[1:3, ])
    fit_drivers(x, replace(y, 1, -Inf))
    fit_drivers(x, y * 0)
  })
})

test_that("luminal METABRIC gives the known findings", {
  clinical <- suppressMessages(read_clinical(shared_data("metabric", "clinical.csv")))
  luminal <- clinical$PATIENT_ID[clinical$CLAUDIN_SUBTYPE %in% c("LumA", "LumB")]
  cohort <- suppressMessages(list(
    mutations = read_mutations(shared_data("metabric", "study", "data_mutations_extended.txt")),
    expression = read_expression(shared_data("metabric", "expression.tsv.gz")),
    network = read_network(shared_data("networks", "dawnrank_network.csv"), "genes2", "genes1")
  ))
  cohort$expression <- cohort$expression[rownames(cohort$expression) %in% luminal, ]
  fit <- suppressWarnings(silent_fit(cohort, criterion = "gic"))
  expect_equal(c(nobs(fit), dim(coef(fit))), c(1140, 121, 489))
  expect_equal(glance(fit)$effects, 526, tolerance = 0.02)
  expect_equal(fit$tau, 0.77, tolerance = 0.02)
  expect_equal(summary(fit)$mutations$mutation[1:3], c("PIK3CA", "TP53", "CDH1"))
  expect_equal(glance(suppressWarnings(silent_fit(cohort)))$effects, 383, tolerance = 0.02)

  outcome <- clinical[match(rownames(mutation_scores(fit)), clinical$PATIENT_ID), ]
  for (gene in c("PIK3CA", "GATA3")) {
    carriers <- fit$cohort$mutations[, gene] == 1
    score <- mutation_scores(fit)[carriers, gene]
    test <- survival::survdiff(
      survival::Surv(
        OS_MONTHS, VITAL_STATUS == "Died of Disease"
      ) ~ I(score > stats::median(score)),
      outcome[carriers, ]
    )
    expect_lt(
      stats::pchisq(test$chisq, 1, lower.tail = FALSE), c(PIK3CA = 1e-6, GATA3 = 2e-3)[gene]
    )
    expect_lt(test$obs[2], test$exp[2])
  }
})
