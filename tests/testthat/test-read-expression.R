test_that("what R writes, either way round, reads back as it was", {
  set.seed(1)
  y <- small_cohort()$y
  path <- file_of("")
  writers <- list(
    utils::write.csv, utils::write.csv2, utils::write.table,
    function(x, path) utils::write.table(x, path, sep = "\t", quote = FALSE),
    function(x, path) utils::write.table(x, path, sep = "\t", col.names = NA)
  )
  for (write in writers) {
    for (table in list(y, t(y))) {
      write(table, path)
      expect_equal(read_expression(path), y)
    }
  }
})

test_that("genes are named by symbol, or else by ID", {
  path <- file_of(tabbed(
    "HUGO_SYMBOL|Entrez_Gene_Id|001|002", "TP53|7157|1|2", "?|100000|3|4", "|200|5|6", "||7|8"
  ))
  expect_message(y <- read_expression(path), "Named 2 genes.*Left out 1 gene")
  expect_equal(y, named_matrix(1:6 + 0, c("001", "002"), c("TP53", "100000", "200")))
})

test_that("Firehose, Xena and HTSeq tables are read", {
  expected <- named_matrix(c(1, 2), "A", c("TP53", "10"))
  firehose <- c("Hybridization REF\tA", "gene_id\tnormalized_count", "TP53|7157\t1", "?|10\t2")
  expect_equal(without_notes(read_expression(file_of(firehose))), expected)
  expect_equal(read_expression(file_of(tabbed("sample|A", "TP53|1", "10|2"))), expected)
  htseq <- file_of(tabbed("gene|A", "TP53|1", "10|2", "__no_feature|9", "Total|12"))
  expect_message(expect_equal(read_expression(htseq), expected), "summary rows")
})

test_that("repeated symbols get their mean after logging; repeated samples stay", {
  path <- file_of(tabbed("gene|A|A", "MYC|1|NA", "TP53|0|15", "MYC|7|3"))
  expect_message(y <- read_expression(path, log2 = TRUE), "1 gene .*MYC.*mean")
  expect_equal(y, named_matrix(c(2, 2, 0, 4), c("A", "A"), c("MYC", "TP53")))
  expect_error(read_expression(file_of(tabbed("gene|A", "MYC|-1")), log2 = TRUE), "negative")
})

test_that("an orientation that cannot be told is said, and can be set", {
  path <- file_of(tabbed("x|aa|bb", "cc|1|2"))
  expect_message(expect_equal(rownames(read_expression(path)), c("aa", "bb")), "rows as genes")
  expect_equal(read_expression(path, genes_in = "columns"), named_matrix(1:2, "cc", c("aa", "bb")))
})

test_that("a comma that could mark thousands is not guessed", {
  path <- file_of(tabbed("gene|A|B", "TP53|1,234|12", "MYC|7|56,789"))
  expect_error(read_expression(path), "1,234", class = "driverscore_error_ambiguous")
  expect_equal(c(read_expression(path, decimal = ".")), c(1234, 12, 7, 56789))
  expect_equal(c(read_expression(path, decimal = ",")), c(1.234, 12, 7, 56.789))
  late <- file_of(c("gene\tA", paste0("G", 1:200, "\t1"), "MYC\t0,5"))
  expect_message(expect_equal(read_expression(late)[, "MYC"], 0.5), "as 0.5")
})

test_that("text among the values, no header and dates are named", {
  expect_error(read_expression(file_of(tabbed("gene|A", "TP53|1", "MYC|{low}"))), "\\{low\\}.*MYC")
  expect_error(read_expression(file_of(tabbed("TP53|1.5|2.5", "MYC|3.5|1.5"))), "Add a header")
  expect_error(read_expression(file_of(c("TP53,MYC", "15,0", "20,1"))), "rows have no names")
  expect_error(read_expression(file_of(c("S1,S2", "15,0", "20,1"))), "rows have no names")
  expect_error(read_expression(driverscore_example("mutations.maf")), "read_mutations")
  dates <- file_of(tabbed("gene|A", "2-Sep|1", "Mar-01|2", "44806|4", "43847|5", "MARCH1|3"))
  expect_warning(
    read_expression(dates), "3 gene symbols", class = "driverscore_warning_date_symbols"
  )
})

test_that("of several units a sample, one is read", {
  lines <- c(
    tabbed("Hybridization REF|A|A|B|B", "gene|raw_counts|RPKM|raw_counts|RPKM"),
    "TP53|7157\t90\t3.5\t60\t2.5"
  )
  path <- file_of(lines)
  expect_message(y <- read_expression(path), "RPKM values.*raw_counts")
  expect_equal(y, named_matrix(c(3.5, 2.5), c("A", "B"), "TP53"))
  expect_equal(without_notes(read_expression(utils::read.delim(path))), y)
  expect_equal(c(read_expression(path, measure = "raw_counts")), c(90, 60))
  expect_error(read_expression(path, measure = "TPM"), "RPKM", class = "driverscore_error")
  unknown <- file_of(gsub("RPKM", "other", lines))
  expect_error(read_expression(unknown), "measure", class = "driverscore_error_ambiguous")
})

test_that("a folder of STAR counts gives a sample a file, named by the sample sheet", {
  folder <- withr::local_tempdir()
  names <- paste0(c("f1", "f2"), ".rna_seq.augmented_star_gene_counts.tsv")
  paths <- file.path(folder, c("u1", "u2"), names)
  for (k in 1:2) {
    dir.create(dirname(paths[k]))
    writeLines(con = paths[k], tabbed(
      "# gene-model: made up", "gene_id|gene_name|gene_type|unstranded|tpm_unstranded",
      "N_unmapped|||500|", sprintf("ENSG01.1|CD99|coding|%d0|%d.5", k, k),
      "ENSG01.1_PAR_Y|CD99|coding|0|0", "ENSG02.1|TP53|coding|7|0.25"
    ))
  }
  writeLines("id\tfilename", file.path(folder, "MANIFEST.txt"))
  expected <- named_matrix(c(1.5, 2.5, 0.25, 0.25), c("f1", "f2"), c("CD99", "TP53"))
  expect_message(expect_equal(read_expression(folder), expected), "one sample.*tpm_unstranded")
  counts <- without_notes(read_expression(c(a = paths[1], b = paths[2]), measure = "unstranded"))
  expect_equal(counts[, "CD99"], c(a = 10, b = 20))
  sheet <- tabbed("File Name|Sample ID", paste0(rev(names), c("|two", "|one")))
  writeLines(sheet, file.path(folder, "gdc_sample_sheet.2020-01-01.tsv"))
  expect_equal(rownames(without_notes(read_expression(folder))), c("one", "two"))
  writeLines(utils::head(readLines(paths[2]), -1), paths[2])
  expect_error(read_expression(folder), "genes of two differ", class = "driverscore_error")
})
