test_that("numbers are written in one way, whatever the decimal mark of the session", {
  withr::local_options(OutDec = ",")
  expect_no_warning(written <- c(
    format_count(1234567), format_number(c(1234.5, 0.12345)), format_percent(0.125),
    format_p(0.0312), count_of(1200, "gene"), counts_by_reason(c(a = 1200L, b = 3L))
  ))
  expect_equal(
    written, c("1,234,567", "1,230", "0.123", "12.5%", "0.031", "1,200 genes", "1,200 (a), 3 (b)")
  )
})
