test_that("drivers get the paper's effects at each distance", {
  cohort <- simulate_cohort(seed = 1)
  effects <- as.matrix(cohort$truth$effects)
  distances <- cohort_distances(cohort)
  for (driver in cohort$truth$drivers) {
    chosen <- effects[driver, ] != 0
    expect_equal(as.vector(table(distances[driver, chosen])), c(1, 5, 4))
    expect_equal(abs(effects[driver, chosen]), 1.5 - distances[driver, chosen] / 2)
  }
  expect_equal(sum(effects != 0), 30)
})

test_that("expression and survival follow the stated model", {
  cohort <- simulate_cohort(4000, c(A = 0.5, B = 0.1), 20, "A", tau = 0.7, sigma = 2, seed = 1)
  truth <- cohort$truth
  expect_equal(colMeans(cohort$mutations), c(A = 0.5, B = 0.1), tolerance = 0.05)
  noise <- cohort$expression - as.matrix((cohort$mutations * truth$activity) %*% truth$effects)
  expect_equal(c(stats::sd(noise), stats::sd(truth$activity)), c(2, 0.7), tolerance = 0.02)
  expect_equal(truth$scores[, "A"], truth$activity[, "A"]^2 * sum(truth$effects^2))
  excess <- cohort$mutations[, "A"] * (truth$activity[, "A"] - 1)
  cox <- survival::coxph(survival::Surv(time, event) ~ excess + subtype, cohort$clinical)
  expect_equal(unname(exp(stats::coef(cox))), c(0.3, 1.5), tolerance = 0.1)
})

test_that("a given network, genes and effects are used, and a seed repeats the cohort", {
  edges <- data.frame(from = c("A", "A", "B"), to = c("B", "C", "D"))
  first <- simulate_cohort(20, c(A = 0.4), c("D", "C", "A"), 1, edges, seed = 1)
  expect_equal(abs(first$truth$effects["A", ]), c(D = 0.5, C = 1, A = 1.5))
  expect_identical(first, simulate_cohort(20, c(A = 0.4), c("D", "C", "A"), 1, edges, seed = 1))
  effects <- 2 * first$truth$effects
  again <- simulate_cohort(20, c(A = 0.4), c("D", "C", "A"), network = edges, effects = effects)
  expect_identical(again$truth$effects, effects)
  drawn <- simulate_cohort(20, 2, 4, 1, edges, seed = 1)
  expect_setequal(colnames(drawn$mutations), c("A", "B"))
  expect_error(simulate_cohort(drivers = "TP53"), "drivers", class = "driverscore_error")
  expect_error(simulate_cohort(effects = effects), "effects", class = "driverscore_error")
})

test_that("the options for tumours do what they say", {
  plain <- simulate_cohort(n = 2000, mutations = 40, genes = 60, seed = 1)
  like <- simulate_cohort(
    n = 2000, mutations = 40, genes = 60, seed = 1,
    co_expression = 0.4, burden_spread = 0.8, passengers = 0.3
  )
  dispersion <- function(cohort) var(rowSums(cohort$mutations)) / mean(rowSums(cohort$mutations))
  expect_lt(dispersion(plain), 1)
  expect_gt(dispersion(like), 2)
  residuals <- with(like, expression - as.matrix((mutations * truth$activity) %*% truth$effects))
  expect_equal(mean(apply(residuals, 2, var)), 1, tolerance = 0.05)
  expect_equal(sum(eigen(cor(residuals))$values[1:10]) / 60, 0.4 + 0.6 / 6, tolerance = 0.05)
  carriers <- like$mutations[, "G1"] == 1
  expect_equal(mean(like$truth$passenger[carriers, "G1"]), 0.3, tolerance = 0.15)
  expect_identical(like$truth$passenger[, "G1"], like$truth$activity[, "G1"] == 0)
})
