test_that("p-values and q-values match a case on paper", {
  null <- rbind(c(0, 6, 0), c(11, 0, 0), c(0, 0, 0), c(1, 0, 2))
  tests <- permutation_tests(c(10, 5, 0), null)
  expect_equal(tests$p_value, c(2, 2, 5) / 5)
  # At 10 the rate is (1 + 1) / 5 / 1, and at 5 it is (2 + 2) / 5 / 2.
  expect_equal(tests$q_value, c(0.4, 0.4, 1))
  expect_equal(tests$fwer_p, c(2, 3, 5) / 5)
})

test_that("one strong gene among many is called, though its p-value is coarse", {
  null <- withr::with_seed(1, matrix(stats::rexp(100 * 150), 100))
  tests <- permutation_tests(c(50, rep(0.1, 149)), null)
  expect_equal(tests$q_value[1], 1 / 101)
  expect_gt(stats::p.adjust(tests$p_value, "BH")[1], 0.5)
})

test_that("q-values and family-wise p-values equal their definitions, and are never below p", {
  withr::local_seed(1)
  for (case in 1:30) {
    genes <- sample(12, 1)
    null <- matrix(stats::rpois(7 * genes, 2), 7)
    observed <- stats::rpois(genes, 4)
    tests <- permutation_tests(observed, null)
    rate <- function(bar) mean(rowSums(rbind(observed, null) >= bar)) / sum(observed >= bar)
    least <- vapply(observed, function(x) min(1, vapply(observed[observed <= x], rate, 1)), 1)
    expect_equal(tests$q_value, pmax(least, tests$p_value))
    expect_equal(tests$fwer_p, (1 + colSums(outer(apply(null, 1, max), observed, `>=`))) / 8)
    expect_true(all(tests$p_value > 0, tests$p_value <= pmin(tests$q_value, tests$fwer_p)))
  }
})

test_that("a q-value can lie on either side of the family-wise p", {
  # One shuffle in three reaches the bar of 5, with three genes at once.
  null <- rbind(c(0, 6, 6, 6), 0, 0)
  above <- permutation_tests(c(5, 0, 0, 0), null)
  expect_equal(c(above$q_value[1], above$fwer_p[1]), c(4 / 4 / 1, 2 / 4))
  below <- permutation_tests(c(5, 5, 5, 5), null)
  expect_equal(c(below$q_value[1], below$fwer_p[1]), c(7 / 4 / 4, 2 / 4))
})

test_that("q-values control the false discovery rate when genes differ in their nulls", {
  withr::local_seed(1)
  draw <- function(n) matrix(stats::rchisq(n * 30, df = rep(1:30, each = n)), n)
  false_share <- replicate(300, {
    called <- permutation_tests(draw(1)[1, ] + rep(c(60, 0), c(5, 25)), draw(50))$q_value <= 0.1
    sum(called[-(1:5)]) / max(sum(called), 1)
  })
  expect_lt(mean(false_share), 0.12)
})

test_that("the statistic uses the status that the covariates leave", {
  study <- resampling_study()
  fit <- study$refit(covariates = study$clinical[c("subtype", "time")])
  status <- study$mutations[, rownames(coef(fit))]
  left <- stats::residuals(stats::lm(status ~ subtype + time, study$clinical))
  expect_equal(status_sums_of_squares(fit), unname(colSums(left^2)))
})
