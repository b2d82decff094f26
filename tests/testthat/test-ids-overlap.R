test_that("no shared sample shows both sides and the cause", {
  cases <- list(
    "dots for hyphens" = c("MB-0001", "MB.0001"), "letter case" = c("MB-1", "mb-1"),
    "leading X" = c("101", "X101"), "leading zeros" = c("007", "7"), spaces = c("A1", "A1 "),
    "dots for hyphens" = c("TCGA-AA-0001", "TCGA.AA.0001.01A"), "start with" = c("P1", "P1-T"),
    "same patients" = c("TCGA-AA-0001-01", "TCGA-AA-0001-11"), "one cohort" = c("{a}%s", "b")
  )
  for (k in seq_along(cases)) {
    ids <- cases[[k]]
    error <- expect_error(
      align_cohort(named_matrix(1, ids[1], "MYC"), numbered_expression(ids[2])),
      class = "driverscore_error_no_overlap"
    )
    for (text in c(ids, names(cases)[k])) {
      expect_match(gsub("\\s+", " ", conditionMessage(error)), text, fixed = TRUE)
    }
  }
})

test_that("samples that nearly match are pointed out, not matched", {
  cohort <- align_cohort(named_matrix(1, c("A", "b-1"), "TP53"), numbered_expression(c("A", "B.1")))
  expect_equal(rownames(cohort$mutations), "A")
  expect_match(cohort$notes[2], "\"b-1\" and \"B.1\"")
})

test_that("no shared gene with the network names the kinds of ID", {
  symbols <- c("TP53", "MYC")
  expect_silent(check_network_overlap(symbols, "TP53", c("MYC", "BAX")))
  expect_error(check_network_overlap(c("7157", "4609"), symbols, symbols), "Entrez")
  expect_error(check_network_overlap(symbols, symbols, "ENSG00000141510.5"), "Ensembl")
  expect_error(check_network_overlap(c("Tp53", "Myc"), symbols, symbols), "letter case")
  expect_error(check_network_overlap(symbols, symbols, "TP53|7157"), "suffix")
})
