calls_in <- function(..., thresholds = NULL) {
  without_notes(read_copy_number(file_of(tabbed(...)), thresholds = thresholds))
}

test_that("GISTIC's and cBioPortal's layouts give the same calls", {
  expected <- named_matrix(c(2, 0, -2, NA), c("A", "B"), c("MYC", "RB1"))
  gistic <- calls_in("Gene Symbol|Locus ID|Cytoband|A|B", "MYC|4609|8q24|2|0", "RB1|5925|13q14|-2|")
  expect_identical(gistic, expected)
  expect_identical(calls_in("Hugo_Symbol|A|B", "MYC|2|0", "RB1|-1.5|NA"), expected)
  long <- calls_in("Hugo_Symbol|Sample_Id|Value|cbp_driver", "MYC|A|2|", "MYC|B|0|", "RB1|A|-2|x")
  expect_identical(long, expected)
})

test_that("a repeated gene is unknown where its rows disagree", {
  expect_equal(c(calls_in("gene|A|B|C", "MYC|2|1|NA", "MYC|-2|1|-1")), c(NA, 1, -1))
  expect_equal(c(calls_in("gene|sample|value", "MYC|A|1", "MYC|A|0", "MYC|B|-1")), c(NA, -1))
})

test_that("ratios and counts of copies are refused, or cut at the thresholds given", {
  ratios <- c("gene|A|B|C|D|E|F", "MYC|-1|-0.3|0.1|0.3|1.2|NA")
  for (lines in list(ratios, c("gene|A|B|C", paste0("G", 1:5, "|2|2|1")))) {
    expect_error(calls_in(lines), "thresholds", class = "driverscore_error_copy_number_values")
  }
  expect_equal(c(calls_in(ratios, thresholds = c(-1, -0.3, 0.3, 1))), c(-2:2, NA))
  expect_equal(c(calls_in(ratios, thresholds = c(-1, 1))), c(-2, 0, 0, 0, 2, NA))
  expect_error(calls_in(ratios, thresholds = c(1, -1)), class = "driverscore_error_argument")
})

test_that("real calls are those that read.delim() finds", {
  path <- shared_data("exomes", "hnsc", "copy_number.tsv.gz")
  expected <- t(utils::read.delim(path, row.names = 1, check.names = FALSE))
  expect_equal(read_copy_number(path), expected)
})
