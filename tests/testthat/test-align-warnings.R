cohort_with <- function(values, mutations = rbinom(100 * 400, 1, 0.02), genes = paste0("G", 1:50)) {
  samples <- paste0("S", 1:100)
  align_cohort(
    named_matrix(mutations, samples, paste0("M", 1:400)), named_matrix(values, samples, genes)
  )
}

test_that("ordinary cohorts raise nothing, and the seed is left alone", {
  set.seed(1)
  for (rate in c(0.001, 0.02, 0.3)) {
    for (mean in c(0, 9, 500)) {
      cohort <- cohort_with(rnorm(5000, mean, 2), rbinom(100 * 400, 1, rate))
      seed <- .Random.seed
      expect_length(expect_silent(warn_about_cohort(cohort)), 0)
      expect_identical(.Random.seed, seed)
    }
  }
})

test_that("counts, unlogged values, dates and hypermutated samples each warn", {
  set.seed(1)
  values <- rlnorm(5000, 3, 2)
  expect_warning(warn_about_cohort(cohort_with(round(values))), "raw counts")
  expect_warning(warn_about_cohort(cohort_with(values)), class = "driverscore_warning_unlogged")
  dates <- cohort_with(log2(values + 1), genes = c("1-Mar", paste0("G", 2:50)))
  expect_warning(warn_about_cohort(dates), "1-Mar")
  mutations <- matrix(rbinom(100 * 400, 1, 0.02), 100)
  mutations[7, ] <- rep(1:0, 200)
  mutations[8, ] <- NA
  expect_warning(kept <- warn_about_cohort(cohort_with(0, mutations)), "hypermutated")
  expect_match(kept, "1 hypermutated sample.*\\(S7 has 200\\)")
})

test_that("a network with no path from a mutation to an expression gene warns", {
  network <- gene_network(data.frame(from = c("A", "B", "C"), to = c("B", "C", "B")))
  expect_silent(check_network_overlap(network, "A", "C"))
  expect_warning(check_network_overlap(network, "B", "A"), class = "driverscore_warning_no_path")
})
