test_that("text reaches the page as plain ASCII without tags, and decodes to what it was", {
  skip_without_report()
  withr::local_seed(1)
  codes <- c(33:126, 233, 945, 0x4e2d, 0x1f600)
  texts <- replicate(100, intToUtf8(sample(codes, 20, replace = TRUE)))
  list <- as.character(report_piece(html_list(texts)))
  items <- regmatches(list, gregexpr("(?<=<li>).*(?=</li>)", list, perl = TRUE))[[1]]
  expect_no_match(items, "[<>`]|[^ -~]")
  expect_identical(unescaped(items), texts)
  table <- report_piece(html_table("a", list(text = texts)))
  expect_no_match(table, "[^\n -~]")
  expect_identical(table_in(table, "a")$text, texts)
})

test_that("line ends and invalid bytes do no harm", {
  skip_without_report()
  expect_match(report_piece(html_paragraph("a\n```")), "<p>a &#96;&#96;&#96;</p>", fixed = TRUE)
  expect_match(report_piece(html_paragraph(rawToChar(as.raw(c(0x61, 0xe9))))), "<p>a&[ -~]+</p>")
})

test_that("a table holds every row, and its numbers as numbers", {
  skip_without_report()
  columns <- list(n = as_figures(seq_len(5001), "count"), p = as_figures(c(1e-30, NA, 1:4999), "p"))
  table <- table_in(report_piece(html_table("long", columns)), "long")
  expect_equal(table$n, seq_len(5001))
  expect_equal(log10(table$p[1:3]), c(-30, NA, 0))
})
