#' Read copy number
#'
#' Reads discrete calls of copy number: GISTIC's `all_thresholded.by_genes.txt`, cBioPortal's
#' `data_cna.txt` in its wide or long form, or any table of genes by samples like them.
#'
#' Genes are named as in [read_expression()]. Where the rows of a repeated gene disagree, its call
#' is unknown. The call -1.5 of some cBioPortal studies is taken as -2, as cBioPortal takes it.
#'
#' @inheritSection read_expression Files as they are saved
#' @inheritParams read_clinical
#' @inheritParams read_expression
#' @param thresholds For log ratios or counts of copies, which are otherwise refused: four
#'   increasing numbers. A value at or below the first is a deep deletion, and at or below the
#'   second a loss; at or above the third it is a gain, and at or above the fourth an amplification.
#'   With two numbers, only deep deletions and amplifications are called.
#' @return A numeric matrix with samples in rows and genes in columns: -2 (deep deletion), -1, 0, 1,
#'   2 (amplification) or `NA`.
#' @family readers
#' @examples
#' ratios <- data.frame(gene = c("ERBB2", "CDKN2A"), S1 = c(1.8, 0.1), S2 = c(0.4, -1.3))
#' read_copy_number(ratios, thresholds = c(-1.1, -0.3, 0.3, 0.9))
#' @export
read_copy_number <- function(path, ..., thresholds = NULL, genes_in = c("auto", "rows", "columns"),
                             decimal = NULL, sheet = NULL) {
  check_no_dots(...)
  call <- rlang::current_env()
  genes_in <- match_choice(genes_in, c("auto", "rows", "columns"))
  if (!is.null(thresholds)) {
    is_valid <- function(x) length(x) %in% c(2, 4) && !is.unsorted(x, strictly = TRUE)
    check_numbers(thresholds, is_valid, "two or four increasing numbers")
  }
  with_notes({
    read <- number_table(path, call, decimal, sheet)
    table_to_copy_number(read$table, read$origin, thresholds, genes_in)
  })
}
