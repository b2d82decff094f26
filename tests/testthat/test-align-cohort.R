test_that("any order, overlap and orientation gives what indexing by name gives", {
  set.seed(1)
  for (round in 1:20) {
    cohort <- small_cohort(replicate(12, paste(sample(letters, 5), collapse = "")))
    cohort$x[sample(36, 3)] <- NA
    x <- cohort$x[sample(12, 9), ]
    y <- cohort$y[sample(12, 9), ]
    shared <- intersect(rownames(y), rownames(x))
    turn <- function(m) if (runif(1) < 0.5) t(m) else m
    aligned <- align_cohort(turn(x), turn(y))
    expect_aligned(aligned, x[shared, ], y[shared, ])
    expect_setequal(aligned$dropped$name, setdiff(c(rownames(x), rownames(y)), shared))
  }
})

test_that("shared genes are not mistaken for samples", {
  x <- named_matrix(c(0, 1), c("ann", "bo", "cy", "di"), c("aa", "bb", "cc"))
  y <- x + 0.5
  expect_aligned(align_cohort(x, y), x, y)
  expect_aligned(align_cohort(x[1:3, ], y), x[1:3, ], y[1:3, ])
  expect_aligned(align_cohort(t(x), t(y), known_genes = "aa"), x, y)
  expect_equal(dim(align_cohort(`rownames<-`(x, NULL), `rownames<-`(y, NULL))$mutations), 4:3)
  expect_error(align_cohort(x, `rownames<-`(y, toupper(rownames(y)))), "letter case")
})

test_that("without names, samples are rows and the counts must agree", {
  cohort <- align_cohort(matrix(0:1, 4, 2), matrix(1:12, 4))
  expect_equal(dimnames(cohort$mutations), list(c("1", "2", "3", "4"), c("M1", "M2")))
  expect_equal(colnames(cohort$expression), c("G1", "G2", "G3"))
  expect_match(align_cohort(matrix(0:1, 2), numbered_expression(c("a", "b")))$notes, "by position")
  expect_error(
    align_cohort(matrix(0, 4, 2), matrix(0, 3, 4)), class = "driverscore_error_sample_count"
  )
})

test_that("repeated samples and genes are merged, whatever their order", {
  x <- named_matrix(c(1, 0, NA, NA, NA, NA, 0, NA, 1), c("A", "B", "A"), c("TP53", "MYC", "TP53"))
  y <- named_matrix(c(1, 2, 5, NA, 4, 6, 9, 9, 9), c("A", "B", "A"), c("MYC", "BAX", NA))
  for (order in list(1:3, 3:1)) {
    cohort <- align_cohort(x[order, order], y[order, ])
    expect_aligned(
      cohort, named_matrix(c(1, 0, NA, NA), c("A", "B"), c("TP53", "MYC")),
      named_matrix(c(3, 2, 6, 4), c("A", "B"), c("MYC", "BAX"))
    )
  }
  expect_match(paste(cohort$notes, collapse = " "), "1 sample \\(A\\).*TP53.*1 gene with no name")
})

test_that("missing IDs never match each other", {
  ids <- c("A", NA, "", "B")
  cohort <- align_cohort(named_matrix(1, ids, "TP53"), numbered_expression(ids))
  expect_equal(cohort$expression[, "MYC"], c(A = 1, B = 4))
})

test_that("clean expression is not copied", {
  skip_if_not(capabilities("profmem"))
  set.seed(1)
  cohort <- small_cohort()
  address <- function(x) {
    on.exit(untracemem(x))
    tracemem(x)
  }
  fitted <- align_cohort(cohort$x[8:1, ], cohort$y)
  new <- align_new_patients(cohort$x, cohort$y, "TP53", "MYC")
  expect_equal(c(address(fitted$expression), address(new$expression)), rep(address(cohort$y), 2))
  expect_length(fitted$notes, 0)
})

test_that("one new patient can come in any shape", {
  x <- c(bb = 1, aa = 0)
  y <- c(cc = 0.5, dd = 2, ee = NA)
  shapes <- list(identity, t, as.matrix, function(v) data.frame(t(v)), function(v) data.frame(v))
  for (shape in shapes) {
    patient <- align_new_patients(shape(x), shape(y), c("aa", "bb"), c("dd", "cc"))
    expect_equal(patient$mutations[1, ], x)
    expect_equal(patient$expression[1, ], y)
  }
  alone <- align_new_patients(x, NULL, "aa", "cc")
  expect_null(alone$expression)
  expect_equal(alone$mutations[1, ], x)
})

test_that("an oversized sparse matrix is refused before it is made dense", {
  wide <- Matrix::sparseMatrix(1, 1, x = 1, dims = c(1e5, 3e5))
  expect_error(align_cohort(wide[, 1:2], wide), "genes", class = "driverscore_error_too_large")
  tall <- Matrix::sparseMatrix(1, 1, x = 1, dims = c(1.1e6, 1e5))
  expect_error(align_cohort(tall, tall), "samples", class = "driverscore_error_too_large")
})
