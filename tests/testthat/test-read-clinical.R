test_that("cBioPortal's conventions are understood", {
  path <- file_of(tabbed(
    "#Patient|Status|Months|Note|DFS", "#STRING|STRING|NUMBER|STRING|STRING",
    "PATIENT_ID|OS_STATUS|OS_MONTHS|NOTE|DFS_STATUS",
    "1|1:DECEASED|3.5|Trial #2|Recurred/Progressed", "2|0:LIVING|[Not Available]|None|DiseaseFree",
    "3|[Unknown]|12|[Not Applicable]|"
  ))
  expect_equal(
    read_clinical(path),
    data.frame(
      PATIENT_ID = c("1", "2", "3"), OS_STATUS = c(1, 0, NA), OS_MONTHS = c(3.5, NA, 12),
      NOTE = c("Trial #2", "None", NA), DFS_STATUS = c(1, 0, NA),
      OS_STATUS_LABEL = c("DECEASED", "LIVING", NA),
      DFS_STATUS_LABEL = c("Recurred/Progressed", "DiseaseFree", NA)
    )
  )
})

test_that("text that only looks like something else stays text", {
  table <- data.frame(
    id = c("a", "b"), sex = "F", code = c("01", "12"), ratio = c("1:2", "0:3"), hex = "0x1A",
    sites = c("1,2", "3"), size = c(1.5, 2), vital_status = c("Living", "Died of Disease")
  )
  path <- file_of("")
  utils::write.csv(table, path)
  expect_message(expect_equal(read_clinical(path), table), "\"1,2\" as text")
})

test_that("a data frame that is no plain table is refused", {
  for (table in list(data.frame(), data.frame(id = 1:2, pair = I(diag(2))))) {
    expect_error(read_clinical(table), class = "driverscore_error_file_format")
  }
})

test_that("a title with a comma is not taken for a header", {
  path <- file_of(c("Cohort A, 2020", "who,age,sex", "a,1,F", "b,2,M"))
  expect_message(expect_named(read_clinical(path), c("who", "age", "sex")), "Cohort A")
})

test_that("a measurement with a stray word stays text, with a message", {
  path <- file_of(c("id,age", paste0("P", 1:15, ",", c(41:54, ">89"))))
  expect_message(clinical <- read_clinical(path), "age as text, because of \">89\"")
  expect_type(clinical$age, "character")
})

test_that("commas that could mark thousands are not guessed", {
  path <- file_of(tabbed("id|days", "A|1,234", "B|87"))
  expect_error(read_clinical(path), class = "driverscore_error_ambiguous")
  expect_equal(read_clinical(path, decimal = ".")$days, c(1234, 87))
})

test_that("TCGA's extra header rows and a commented header are handled", {
  biotab <- tabbed("bcr_patient_barcode|age", "barcode|years", "CDE_ID:1|CDE_ID:2", "A|50")
  expect_equal(read_clinical(file_of(biotab))$age, 50)
  commented <- read_clinical(file_of(tabbed("#sample|age", "A|50", "B|60")))
  expect_equal(commented, data.frame(sample = c("A", "B"), age = c(50, 60)))
})
