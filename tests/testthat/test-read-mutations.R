read_maf <- function(lines, ...) {
  without_notes(read_mutations(file_of(lines), ...))
}

test_that("a MAF gives the cross-table of its non-silent rows, in any order and any files", {
  set.seed(1)
  maf <- data.frame(
    gene = factor(sample(paste0("G", 1:8), 150, TRUE)),
    sample = factor(sample(sprintf("S%02d", 1:30), 150, TRUE)),
    class = sample(
      c("Missense_Mutation", "Frame_Shift_Ins", "Silent", "3'UTR", "Intron"), 150, TRUE
    )
  )
  counts <- with(
    maf[maf$class %in% c("Missense_Mutation", "Frame_Shift_Ins"), ], table(sample, gene)
  )
  expected <- named_matrix(as.integer(counts > 0), levels(maf$sample), levels(maf$gene))
  rows <- do.call(paste, c(maf, sep = "|"))
  expect_identical(as.matrix(read_maf(maf_lines(rows))), expected)
  expect_identical(as.matrix(read_maf(maf_lines(sample(rows)))), expected)

  first <- c("#version 2.4", maf_lines(rows[1:70]))
  second <- tabbed(
    "#version 2.4", "variant_classification|Center|hugo_symbol|tumor_sample_barcode",
    paste(maf$class, "BI", maf$gene, maf$sample, sep = "|")[-(1:70)]
  )
  expect_identical(as.matrix(read_maf(c(first, second))), expected)
  path <- file_of(first, "a.maf")
  writeBin(compressed_bytes(second), file.path(dirname(path), "b.maf.gz"))
  for (paths in list(dirname(path), list.files(dirname(path), full.names = TRUE))) {
    expect_identical(as.matrix(without_notes(read_mutations(paths))), expected)
  }
  names(maf) <- c("Hugo_Symbol", "Tumor_Sample_Barcode", "Variant_Classification")
  expect_identical(as.matrix(without_notes(as_assay(maf, "mutations", NULL))$values), expected)
})

test_that("no part of joined MAFs is lost, whatever their lengths", {
  part <- function(sample, n, extra = "") {
    rows <- paste0("G", seq_len(n), "|", sample, "|Missense_Mutation", recycle0 = TRUE)
    c("#version 2.4", paste0(maf_lines(rows), extra))
  }
  for (n in c(1, 3, 30, 150)) {
    for (extra in c("", "\tCenter")) {
      mutations <- read_maf(c(part("A", n), part("B", 60, extra), part("C", 0), part("D", 2)))
      expect_equal(rowSums(mutations), c(A = n, B = 60, D = 2))
    }
  }
})

test_that("rows that do not count are counted by reason", {
  path <- file_of(tabbed(
    "Hugo_Symbol|Tumor_Sample_Barcode|Variant_Classification|Mutation_Status|FILTER",
    "TP53|A|Missense_Mutation|Somatic|PASS", "BRCA1|B|Missense_Mutation|GERMLINE|PASS",
    "MYC|C|Missense_Mutation||oxog", "Unknown|D|Missense_Mutation||", "TTN||Missense_Mutation||"
  ))
  expect_message(
    mutations <- read_mutations(path),
    "1 \\(no sample ID\\), 1 \\(no gene symbol\\), 1 \\(not somatic\\).*Kept 1 mutation"
  )
  expect_equal(rowSums(mutations), c(A = 1, B = 0, C = 1, D = 0))
  mutations <- without_notes(read_mutations(path, germline = TRUE, pass_only = TRUE))
  expect_equal(rowSums(mutations), c(A = 1, B = 1, C = 0, D = 0))
})

test_that("a MAF that lacks a column says which", {
  expect_error(
    read_maf(tabbed("Hugo_Symbol|Variant_Classification", "TP53|Silent")), "Tumor_Sample"
  )
  long <- tabbed("sample|gene|mutated", "A|TP53|0")
  expect_error(read_maf(long), "Variant_Classification", class = "driverscore_error_file_format")
  expect_equal(as.matrix(read_maf(tabbed("sample|gene", "A|TP53"))), named_matrix(1L, "A", "TP53"))
  expect_error(read_maf(maf_lines("TP53|A|Silent")), class = "driverscore_error_empty")
  expect_error(read_maf(maf_lines()), class = "driverscore_error_empty")
})

test_that("a table of 0 and 1 is read either way round", {
  expected <- named_matrix(c(1L, 0L, NA, 1L), c("A", "B"), c("TP53", "MYC"))
  expect_identical(read_maf(tabbed("Hugo_Symbol|A|B", "TP53|1|0", "MYC||1")), expected)
  expect_identical(read_maf(c("id,TP53,MYC", "A,TRUE,NA", "B,FALSE,TRUE")), expected)
  expect_identical(read_maf(tabbed("gene|A|B", "TP53|0|0", "MYC||1", "TP53|1|NA")), expected)
  expect_error(
    read_maf(tabbed("gene|A|B", "TP53|2|0")), class = "driverscore_error_mutation_values"
  )
})
