#' Read somatic mutations
#'
#' Reads lists of variants: MAFs (from the GDC, cBioPortal or maftools), and the tables of ANNOVAR,
#' ICGC, DepMap and cBioPortal's web API. Also reads a table of 0 and 1 with genes in rows or in
#' columns.
#'
#' @section What counts as a mutation:
#' By default, a variant of one of the [nonsilent_classes()]. Sequence Ontology terms such as
#' `missense_variant` are translated to those; of several terms, the most severe decides. A class
#' that is not known counts too, with a warning. Rows do not count if their `Mutation_Status` is
#' germline, wild type, LOH, none or uncalled, or their `Validation_Status` is invalid or redacted.
#'
#' @section Wild type or unknown:
#' A MAF lists only what was found. A sample is known to be sequenced, and gets a row, if it has
#' any row in the MAF (a silent one too), is on the MAF's `#sequenced_samples:` line, or is in
#' `sequenced`. Any other sample gets no row, and [fit_drivers()] leaves it out.
#'
#' A gene outside a sample's panel is `NA`, unless a mutation was called there. A gene that has
#' variants but is on none of the `panels` is taken to be on the panel of their samples, under
#' another symbol.
#'
#' @inheritSection read_expression Files as they are saved
#' @inheritParams read_expression
#' @param path The path or URL of one file or several, or a folder whose `.maf` files and ANNOVAR
#'   `multianno` tables (in subfolders too) are all read. Of several files, one that has no sample
#'   column, or only a placeholder such as `TUMOR`, is a sample named after the file. Or a data
#'   frame, maftools' `MAF` or a `RaggedExperiment`.
#' @param sample,gene,class The columns that hold these, by name or position, where the headers are
#'   not recognised or another column is wanted.
#' @param classes The classes that count: MAF classes, Sequence Ontology terms or the file's own
#'   terms, or `"all"`. `NULL` takes every class that is not known to be silent or non-coding.
#' @param sequenced The IDs of sequenced samples, or the path of a cBioPortal case list. Those
#'   without a variant become rows of zeros.
#' @param panels The genes that were sequenced: one character vector for all samples, or a list of
#'   them named by sample. Samples that it does not name were sequenced for every gene. Each of
#'   these genes gets a column, mutated or not.
#' @param germline If `TRUE`, germline variants count too.
#' @param pass_only If `TRUE`, variants whose `FILTER` is not `PASS` do not count.
#' @param genes_in For a table of 0 and 1, whether it has its genes in `"rows"` or `"columns"`.
#' @return An integer matrix with samples in rows and genes in columns: 1 is mutated, 0 wild type
#'   and `NA` unknown. From a list of variants it carries them: see [mutation_variants()].
#' @family readers
#' @examples
#' path <- driverscore_example("mutations.maf")
#' mutations <- read_mutations(path)
#' colSums(mutations)
#'
#' truncating <- read_mutations(path, classes = c("stop_gained", "frameshift_variant"))
#' colSums(truncating)
#' @export
read_mutations <- function(path, ..., sample = NULL, gene = NULL, class = NULL, classes = NULL,
                           sequenced = NULL, panels = NULL, germline = FALSE, pass_only = FALSE,
                           genes_in = c("auto", "rows", "columns"), sheet = NULL) {
  check_no_dots(...)
  call <- rlang::current_env()
  genes_in <- match_choice(genes_in, c("auto", "rows", "columns"))
  rules <- variant_rules(classes, germline, pass_only, call)
  rules$columns <- Filter(Negate(is.null), list(sample = sample, gene = gene, class = class))
  rules$sequenced <- as_sequenced(sequenced, call)
  rules$panels <- as_panels(panels, call)
  with_notes(if (holds_variants(path, rules)) {
    object_to_mutations(path, rules, argument_origin("path", call))
  } else if (is.data.frame(path)) {
    wide_mutations(number_table(path, call), genes_in)
  } else {
    paths <- files_in(path, "([.]maf|_multianno[.](txt|csv))([.]gz)?$", call)
    read_mutation_files(paths, rules, call, genes_in, sheet)
  })
}

variant_rules <- function(classes, germline, pass_only, call) {
  if (!is.null(classes) && (!is.character(classes) || length(classes) == 0 || anyNA(classes))) {
    refuse_argument(classes, "names of variant classes, \"all\" or NULL", "classes", call)
  }
  check_flag(germline, call = call)
  check_flag(pass_only, call = call)
  list(classes = classes, germline = germline, pass_only = pass_only)
}

# A file is a cBioPortal case list, or has one ID a line.
as_sequenced <- function(sequenced, call) {
  if (is.null(sequenced)) {
    return(NULL)
  }
  if (!is.atomic(sequenced) || is.logical(sequenced) || any(is_blank(as_ids(sequenced)))) {
    refuse_argument(sequenced, "sample IDs, or the path of a case list", "sequenced", call)
  }
  is_path <- rlang::is_string(sequenced) &&
    any(utils::file_test("-f", sequenced), is_url(sequenced), endsWith(sequenced, ".txt"))
  if (!is_path) {
    return(as_ids(sequenced))
  }
  lines <- read_lines(sequenced, call)
  ids <- key_values(lines)["case_list_ids"]
  if (is.na(ids)) clean_text(lines[is_content(lines)]) else split_ids(ids)
}

read_mutation_files <- function(paths, rules, call, genes_in = "auto", sheet = NULL) {
  is_alone <- length(paths) == 1
  tables <- lapply(seq_along(paths), function(k) {
    file <- open_text(paths[k], call, sheet)
    file <- find_layout(file)
    if (is_alone && !lists_variants(file$header, rules)) {
      return(wide_mutations(read_number_table(file), genes_in))
    }
    select <- function(header) needed_variant_columns(header, rules, file, is_alone)
    text <- function(header) select(header)[!names(select(header)) %in% whole_number_fields]
    name_placeholder(read_table(file, select, text, clean = identity), paths, k, call)
  })
  if (is.matrix(tables[[1]])) {
    return(tables[[1]])
  }
  listed <- lapply(tables, function(table) listed_samples(attr(table, "comments")))
  rules$sequenced <- unique(c(rules$sequenced, unlist(listed)))
  if (length(rules$sequenced) == 0) {
    rules$sequenced <- rules$presumed_sequenced
  }
  void <- file_name(paths[vapply(tables, nrow, integer(1)) == 0 & lengths(listed) == 0])
  note_names("Found no variants in %s (%s); name their samples in `sequenced`.", void, "file")
  variants_to_matrix(bind_tables(tables), rules, call)
}

# Annotators write TUMOR or __UNKNOWN__ for the sample, or nothing, unless they are told its name.
name_placeholder <- function(table, paths, k, call) {
  written <- table[["sample"]]
  is_placeholder <- function(ids) all(grepl("^(tumou?r|unknown|sample|)$", header_key(ids)))
  if (nrow(table) == 0 || !is_placeholder(written[1]) || !is_placeholder(unique(written))) {
    return(table)
  }
  if (length(paths) == 1) {
    add_note("The sample ID \"%s\" is a placeholder: took every row as of one sample.", written[1])
    return(table)
  }
  add_note("Where a file does not name its sample, took the file's name.")
  replace(table, "sample", samples_of_files(paths, call)[k])
}

listed_samples <- function(comments) {
  prefix <- "(?i)^\"?#+\\s*sequenced[_ ]samples\\s*:"
  lists <- grep(prefix, comments, perl = TRUE, value = TRUE)
  split_ids(sub(prefix, "", lists, perl = TRUE), "[\\s,;\"]+")
}

wide_mutations <- function(read, genes_in) {
  x <- table_to_matrix(read$table, c(read$origin, mend = unknown_variants_mend), genes_in)$values
  mutation_cells(x, read$origin$call)
  storage.mode(x) <- "integer"
  merge_genes(x, "mutations", read$origin$call)
}
