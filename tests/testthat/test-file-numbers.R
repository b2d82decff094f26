expected <- named_matrix(c(1.5, 2, 3, 4), c("A", "B"), c("TP53", "MYC"))

test_that("GCT 1.2 takes its symbols from whichever column has them", {
  by_name <- tabbed("#1.2", "2|2", "NAME|Description|A|B", "TP53|na|1.5|2", "MYC|a gene|3|4")
  expect_equal(read_expression(file_of(by_name)), expected)
  by_description <- tabbed(
    "#1.2||", "2|2|", "Name|Description|A|B", "ENSG00000141510.1|TP53|1.5|2",
    "ENSG00000136997.2|MYC|3|4"
  )
  expect_equal(read_expression(file_of(by_description)), expected)
  expect_error(read_expression(file_of(by_name[-5])), class = "driverscore_error_truncated")
})

test_that("GCT 1.3 skips its annotations, numeric ones too", {
  lines <- tabbed(
    "#1.3", "2|2|2|2", "id|pr_gene_symbol|rank|A|B", "tissue|na|na|lung|skin", "dose|na|na|10|20",
    "7157|TP53|1|1.5|2", "4609|MYC|2|3|4"
  )
  expect_equal(read_expression(file_of(lines)), expected)
  expect_error(read_expression(file_of(lines[-2])), class = "driverscore_error")
})

test_that("GCT's filler is no gene", {
  lines <- tabbed("#1.2", "3|1", "Name|Description|A", "1_at|RB1|1", "2_at|na|2", "3_at|na|3")
  expect_equal(colnames(without_notes(read_expression(file_of(lines)))), c("RB1", "2_at", "3_at"))
})

test_that("a GEO series matrix is the table between its markers", {
  lines <- tabbed(
    "!Series_title|\"Made up\"", "", "!Sample_title|\"x\"|\"y\"", "!series_matrix_table_begin",
    "\"ID_REF\"|\"A\"|\"B\"", "\"TP53\"|1.5|2", "\"MYC\"|3|4", "!series_matrix_table_end"
  )
  expect_equal(read_expression(file_of(compressed_bytes(lines))), expected)
  expect_error(read_expression(file_of(lines[-(6:7)])), "RNA-seq", class = "driverscore_error")
  expect_error(read_expression(file_of(lines[-8])), class = "driverscore_error_truncated")
})
