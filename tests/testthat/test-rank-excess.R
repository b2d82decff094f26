test_that("the posterior of a gene's excess equals its integrals", {
  mix <- c(0.8, 0.2)
  over <- function(f, lower, upper) {
    stats::integrate(Vectorize(f), lower, upper, rel.tol = 1e-6, abs.tol = 0)$value
  }
  for (case in list(c(1, 0, 0), c(3, 9, 1), c(20, 5, 9))) {
    kind <- function(k, m, weight = function(share) 1) {
      over(function(share) weight(share) * stats::dpois(case[k], mix[k] * m / (1 - share)), 0, 1)
    }
    marginal <- function(likelihood) {
      joint <- function(x) {
        stats::dnorm(x, 1) * stats::dpois(case[3], 0.4 * exp(x)) * likelihood(exp(x))
      }
      over(joint, -3, 5)
    }
    driver <- marginal(function(m) kind(1, m) * kind(2, m))
    passenger <- marginal(function(m) prod(stats::dpois(case[1:2], mix * m)))
    share <- marginal(function(m) kind(1, m) * kind(2, m, identity)) / driver
    found <- excess_posterior(rbind(case[1:2]), case[3], 1, mix, 0.4)
    expect_lt(abs(found$log_factor - log(driver / passenger)), 0.02)
    expect_lt(abs(found$share[2] - share), 0.005)
  }
})

test_that("in a simulated exome the drivers stand out, and the long genes do not", {
  withr::local_seed(1)
  rates <- exp(stats::rnorm(2000, 1))
  rates[1:10] <- 3
  counts <- cbind(stats::rpois(2000, 0.85 * rates), stats::rpois(2000, 0.15 * rates))
  counts[1:10, 2] <- counts[1:10, 2] + 12
  found <- gene_excess(counts, stats::rpois(2000, 0.35 * rates), rep(1, 2000))
  expect_gt(sum(rowSums(counts) > max(rowSums(counts)[1:10])), 10)
  expect_setequal(order(-found$log_factor)[1:10], 1:10)
  expect_true(all(found$share[1:10, 2] > 0.8 & found$share[1:10, 1] < 0.7))
})

test_that("extreme counts give finite odds", {
  counts <- rbind(c(5e4, 0), c(0, 5e3), c(1, 0), c(0.01, 0), 0)
  found <- gene_excess(counts, c(0, 0, 5e3, 0, 0), c(1, 1, 1, 0.001, 0))
  expect_true(all(is.finite(driver_log_odds(found$log_factor, found$share))))
})
