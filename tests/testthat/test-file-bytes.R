test_that("a compressed file cut anywhere is an error", {
  set.seed(1)
  lines <- c("gene\tS1", paste0("G", 1:400, "\t", round(rnorm(400), 3)))
  for (open in list(gzfile, bzfile, xzfile)) {
    bytes <- compressed_bytes(lines, open)
    expect_equal(ncol(read_expression(file_of(bytes))), 400)
    for (size in c(20, sample(21:(length(bytes) - 9), 5), length(bytes) - 5)) {
      expect_error(read_expression(file_of(bytes[1:size])), class = "driverscore_error_truncated")
    }
  }
})

test_that("joined gzip files must each be whole", {
  first <- compressed_bytes(maf_lines("TP53|S1|Missense_Mutation"))
  second <- compressed_bytes(maf_lines("MYC|S2|Missense_Mutation"))
  expect_equal(rownames(without_notes(read_mutations(file_of(c(first, second))))), c("S1", "S2"))
  cut <- file_of(c(first, utils::head(second, -15)))
  expect_error(read_mutations(cut), class = "driverscore_error_truncated")
})

test_that("gzip padded with zeros, as some tar programs write it, is whole", {
  path <- file_of(c(compressed_bytes(tabbed("gene|S1", "TP53|1")), raw(500)))
  expect_equal(read_expression(path), named_matrix(1, "S1", "TP53"))
})

test_that("a workbook reads as readxl reads it", {
  skip_if_not_installed("readxl")
  for (name in c("datasets.xlsx", "datasets.xls")) {
    path <- readxl::readxl_example(name)
    expected <- as.data.frame(readxl::read_excel(path, "chickwts"))
    expect_equal(read_clinical(path, sheet = "chickwts"), expected)
  }
})

test_that("a wrong sheet or a cut workbook is a classed error", {
  skip_if_not_installed("readxl")
  path <- readxl::readxl_example("datasets.xlsx")
  expect_error(read_clinical(path, sheet = "{none}"), class = "driverscore_error_file_format")
  expect_error(read_clinical(file_of(readBin(path, "raw", 3000))), class = "driverscore_error")
  expect_error(read_clinical(file_of("id,a"), sheet = 1), class = "driverscore_error_argument")
})

test_that("cells keep their digits, and dates show as dates", {
  cells <- list(100000, 0.123456789012, NA, "a\tb", as.POSIXct("2020-09-02", tz = "UTC"), TRUE)
  expect_equal(cells_to_text(cells), c("100000", "0.123456789012", "", "a b", "2020-09-02", "TRUE"))
})
