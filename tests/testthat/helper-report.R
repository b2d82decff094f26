# Tools for the tests of reports.

skip_without_report <- function() {
  skip_without_pandoc()
  testthat::skip_if_not_installed("DT")
}

quiet_signatures_of <- function(...) {
  suppressMessages(fit_signatures(..., seed = 1))
}

# Drawing takes most of a report's time. Figures are still made, and some tests draw them.
local_blank_figures <- function(env = parent.frame()) {
  local_internal("figure_uri", function(figure, ...) paste0("data:,", class(figure)[1]), env)
}

sections_of <- function(...) {
  skip_without_report()
  local_blank_figures()
  suppressMessages(report_sections(...))
}

unescaped <- function(html) {
  found <- gregexpr("&(#[0-9]+|amp|lt|gt);", html)
  decode <- function(x) {
    codes <- c("&amp;" = 38L, "&lt;" = 60L, "&gt;" = 62L)[x]
    intToUtf8(ifelse(is.na(codes), as.integer(gsub("\\D", "", x)), codes), multiple = TRUE)
  }
  regmatches(html, found) <- lapply(regmatches(html, found), decode)
  html
}

text_of <- function(html) {
  unescaped(gsub("\\s+", " ", gsub("<[^>]*>", " ", as.character(html))))
}

# The data of a table, as the browser gets them.
table_in <- function(html, name) {
  pattern <- sprintf("(?s)data-for=\"table-%s\">\\K.*?(?=</script>)", name)
  widget <- jsonlite::parse_json(regmatches(html, regexpr(pattern, html, perl = TRUE)))$x
  columns <- lapply(widget$data, function(cells) {
    values <- unlist(lapply(cells, function(cell) if (is.null(cell)) NA else cell))
    if (is.character(values)) values[!is.na(values)] <- unescaped(values[!is.na(values)])
    values
  })
  headers <- gregexpr("(?<=<th>)[^<]*", widget$container, perl = TRUE)
  list2DF(stats::setNames(columns, regmatches(widget$container, headers)[[1]]))
}

# A page without its code and the bytes of its images, on which testthat's matching is very slow.
read_report <- function(path) {
  page <- paste(readLines(path, encoding = "UTF-8", warn = FALSE), collapse = " ")
  code <- "<(style|script)(?![^>]*(json|src=))(?:[^<]++|<(?!/\\1>))*+</\\1>|(?<=base64,)[^\"]++"
  page <- gsub(code, "", page, perl = TRUE, useBytes = TRUE)
  iconv(gsub("\\s+", " ", page, useBytes = TRUE), "UTF-8", "ASCII", sub = "?")
}
