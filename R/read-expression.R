#' Read a table of gene expression
#'
#' Reads a table with genes in rows or in columns, a GCT file (version 1.2 or 1.3), a GEO series
#' matrix, or files of one sample each, such as the GDC's STAR counts.
#'
#' * Genes are named by the symbol column (`Hugo_Symbol`, `gene_name` and the like), or else by the
#'   ID column or the first column. `TP53|7157` is read as `TP53`.
#' * A gene with no symbol (empty, `?` or `na`) goes by its ID. With neither it is left out, as are
#'   rows such as `Total` and `N_unmapped`, and the `_PAR_Y` copies of genes.
#' * A symbol that appears more than once gets the mean of its rows, taken after `log2`. Unlike
#'   choosing the highest row, this treats a new patient just as it treated the cohort.
#' * Sample IDs are kept exactly, repeats included; [fit_drivers()] settles those.
#' * The file of one sample is named by the GDC's sample sheet (`gdc_sample_sheet*.tsv`) if that is
#'   in the folder, by the names of `path`, or else after the file.
#'
#' @section Files as they are saved:
#' A file may be plain, compressed (gzip, bzip2, xz) or an Excel workbook, and separated by tabs,
#' commas or semicolons; its content decides, not its name. Byte-order marks, UTF-16, Latin-1, any
#' line ends, title and empty rows, trailing separators, stray quotes and the short header of
#' [utils::write.table()] make no difference. A truncated file or a Git LFS pointer is an error.
#' A URL is downloaded first, which needs the curl package.
#' See `vignette("your-own-data", package = "driverscore")`.
#'
#' @param path The path or URL of a file, or a data frame; or several files with the same genes, or
#'   a folder of them.
#' @param ... Must be empty; name the arguments that follow.
#' @param log2 If `TRUE`, takes `log2(x + 1)`, as unlogged RNA-seq (RSEM, TPM, FPKM) needs. Raw
#'   counts need normalising for library size as well.
#' @param measure Where each sample has several columns, the one to read, such as `"unstranded"`.
#'   `NULL` takes TPM or another measure that allows for library size, and says which.
#' @param genes_in Whether the table has its genes in `"rows"` or `"columns"`. `"auto"` judges by
#'   the header and the names, and says so if it has to assume.
#' @param decimal The decimal mark, `"."` or `","`. `NULL` judges by the values.
#' @param sheet For a workbook, the name or number of the sheet. `NULL` is the first.
#' @return A numeric matrix with samples in rows and genes in columns.
#' @family readers
#' @examples
#' expression <- read_expression(driverscore_example("expression.tsv"))
#' expression[1:3, 1:5]
#' @export
read_expression <- function(path, ..., log2 = FALSE, measure = NULL,
                            genes_in = c("auto", "rows", "columns"), decimal = NULL, sheet = NULL) {
  check_no_dots(...)
  check_flag(log2)
  if (!is.null(measure)) check_string(measure)
  genes_in <- match_choice(genes_in, c("auto", "rows", "columns"))
  call <- rlang::current_env()
  with_notes(expression_from(path, log2, call, genes_in, measure, decimal, sheet))
}

expression_from <- function(path, log2, call, genes_in, measure = NULL, ...) {
  sources <- if (is.data.frame(path)) list(sample = path) else expression_files(path, call)
  parts <- Map(function(source, sample) {
    read <- number_table(source, call, ...)
    if (has_sample_and_gene(names(read$table))) {
      mend <- "Read a MAF with {.fn read_mutations}; reshape other data to genes by samples."
      refuse_input(read$origin, "file_format", "It has a row for each sample and gene.", mend)
    }
    table_to_matrix(read$table, c(read$origin, sample = sample), genes_in, measure)$values
  }, sources, names(sources))
  values <- as_double_matrix(bind_samples(parts, call), call)
  if (anyNA(values)) {
    values[is.nan(values)] <- NA
  }
  if (log2 && min(values, 0, na.rm = TRUE) < 0) {
    problem <- "The expression has negative values, so it is logged or standardised already."
    raise_error(c(problem, i = "Leave out {.code log2 = TRUE}."), "argument", call = call)
  }
  merge_genes(if (log2) log2(values + 1) else values, "expression", call)
}

# The paths, named by the sample that each would hold.
expression_files <- function(path, call) {
  paths <- files_in(path, "[.](tsv|txt|csv|results)([.]gz)?$", call)
  sheets <- paths[startsWith(basename(paths), "gdc_sample_sheet") & length(paths) > 1]
  # The GDC delivers its own lists beside the data.
  is_list <- grepl("^(MANIFEST|annotations)[.]txt$|^gdc_(manifest|sample_sheet)", basename(paths))
  paths <- paths[!is_list | all(is_list)]
  names(paths) <- samples_of_files(paths, call)
  if (length(sheets) > 0) {
    sheet <- bind_tables(lapply(sheets, function(x) read_text_table(x, call)$table))
    column <- function(name) sheet[[find_column(name, names(sheet), "gdc_sample_sheet", call)]]
    ids <- column("Sample ID")[match(basename(paths), column("File Name"))]
    note_names("The sample sheet lacks %s (%s).", basename(paths[is.na(ids)]), "file")
    names(paths) <- ifelse(is.na(ids), names(paths), ids)
  }
  paths
}

bind_samples <- function(parts, call) {
  genes <- colnames(parts[[1]])
  other <- names(parts)[!vapply(parts, function(x) identical(colnames(x), genes), logical(1))]
  if (length(other) > 0) {
    problem <- "The genes of {some_of(other)} differ from those of {names(parts)[1]}."
    mend <- "Files are read together only if they list the same genes in the same order."
    raise_error(c(problem, i = mend), "file_format", call = call)
  }
  if (length(parts) == 1) parts[[1]] else do.call(rbind, unname(parts))
}
