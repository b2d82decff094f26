test_that("each line of a GMT file is a set of distinct genes", {
  lines <- tabbed("ONE|a text, with a comma|TP53|MYC|TP53||", "", "NONE|empty", "TWO||RB1,1.0")
  expect_message(sets <- read_gene_sets(file_of(lines)), "1 set with no gene \\(NONE\\)")
  expect_identical(sets, list(ONE = c("TP53", "MYC"), TWO = "RB1"))
})

test_that("other files and repeated names are refused", {
  expect_error(read_gene_sets(file_of(c("TP53", "MYC"))), class = "driverscore_error_file_format")
  twice <- file_of(tabbed("A||TP53", "A||MYC"))
  expect_error(read_gene_sets(twice), class = "driverscore_error_repeated_ids")
})
