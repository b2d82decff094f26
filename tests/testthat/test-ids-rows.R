test_that("IDs are found in row names or in the column that matches best", {
  samples <- c("b", "z", "a")
  data <- data.frame(patient = c("a", "x", "y"), tube = c("a", "b", "c"), age = 1:3)
  matched <- match_sample_rows(samples, data)
  expect_equal(matched[1:2], list(rows = match(samples, data$tube), id_column = "tube"))
  expect_match(paste(matched$notes, collapse = " "), "\"tube\".*no row for 1 sample \\(z\\)")
  expect_equal(match_sample_rows(samples, data, id = "patient")$rows, c(NA, NA, 1))
  expect_equal(match_sample_rows(samples, named_matrix(0, c("a", "b"), "age"))$rows, c(2, NA, 1))
  expect_error(match_sample_rows(samples, data, id = "none"), class = "driverscore_error_argument")
})

test_that("TCGA samples find their sample's row, or else their patient's", {
  samples <- c("TCGA-AA-0002-01A-11R", "TCGA-AA-0001-02A-11R")
  expect_equal(match_sample_rows(samples, data.frame(id = paste0("TCGA-AA-000", 1:2)))$rows, 2:1)
  data <- data.frame(id = paste0("TCGA-AA-000", c("1-01", "1-02", "2-11", "2-01")))
  expect_equal(match_sample_rows(samples, data)$rows, c(4, 2))
  expect_equal(match_sample_rows(substr(samples, 1, 12), data)$rows, c(4, 1))
})

test_that("repeated IDs must agree", {
  data <- data.frame(id = c("a", "b", "a", "c", "c"), age = c(NA, 2, NA, 4, 5))
  expect_match(match_sample_rows(c("a", "b"), data)$notes, "1 repeated")
  expect_error(match_sample_rows("c", data), "age", class = "driverscore_error_repeated_ids")
})

test_that("position is used only where neither side has IDs", {
  data <- data.frame(stage = c(3, 1, 2))
  expect_equal(match_sample_rows(c("1", "2", "3"), data)$rows, 1:3)
  expect_equal(match_sample_rows(c("1", "2", "3"), cbind(data, id = 3:1))$rows, 3:1)
  expect_error(match_sample_rows(c("1", "2"), data), class = "driverscore_error_no_overlap")
  expect_error(match_sample_rows(c("a", "b", "c"), data), class = "driverscore_error_no_overlap")
  expect_error(match_sample_rows(c("a-1", "a-2"), data.frame(x = c("a.1", "a.2"))), "dots")
})

test_that("codes are not taken for the IDs of numbered samples", {
  samples <- as.character(1:30)
  codes <- rep(3:1, 10)
  for (data in list(data.frame(batch = factor(codes)), data.frame(batch_id = codes))) {
    expect_equal(match_sample_rows(samples, data)[1:2], list(rows = 1:30, id_column = NULL))
  }
  expect_equal(match_sample_rows(samples, data.frame(tube = rev(samples)))$rows, 30:1)
  expect_equal(match_sample_rows(samples[1:2], data.frame(batch = c("2", "1")))$rows, 1:2)
})

test_that("row numbers left by sorting are neither IDs nor ignored", {
  samples <- c("1", "2", "3")
  data <- data.frame(age = 4:1, sex = 0)
  expect_equal(match_sample_rows(samples, data[-2, ])$rows, 1:3)
  for (sorted in list(data[3:1, ], data[c(2, 1, 2), ], as.matrix(data[3:1, ]))) {
    expect_error(match_sample_rows(samples, sorted), class = "driverscore_error_ambiguous")
  }
  filtered <- data.frame(id = c(1, 3, 4))
  expect_error(match_sample_rows(samples, filtered), class = "driverscore_error_ambiguous")
  expect_equal(match_sample_rows(samples, data.frame(a = 1:3, row.names = rev(samples)))$rows, 3:1)
})
