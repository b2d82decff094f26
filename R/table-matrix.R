# From a wide table, genes by samples or samples by genes, to a numeric matrix with names.

# Returns the `values`, and whether it is `settled` that they have samples in rows. With `genes_in`
# "open", rows that cannot be told stay rows; with "auto" they are taken as genes.
table_to_matrix <- function(table, origin, genes_in = "auto", measure = NULL) {
  layout <- table_layout(table)
  rows <- switch(genes_in, rows = "genes", columns = "samples", layout$rows)
  if (rows == "unknown" && genes_in == "auto") {
    add_note("Took the rows as genes; if they are samples, pass genes_in = \"columns\".")
    rows <- "genes"
  }
  if (rows == "genes" && is.null(layout$ids)) {
    mend <- "Put the IDs in the first column. If each row is a sample with no ID, pass
             {.code genes_in = \"columns\"}."
    refuse_input(origin, "file_format", "Its rows have no names.", mend)
  }
  columns <- .subset(table, setdiff(seq_along(table), layout$labels))
  ids <- if (rows == "genes") name_genes(layout$ids, layout$spare) else layout$ids
  out <- unwanted_rows(layout)
  units <- attr(table, "units")
  if (is_unit_row(ids[1])) {
    units <- vapply(table, function(x) as_ids(x[1]), character(1))
    out <- c(1, out)
  }
  columns <- choose_measure(columns, units[-layout$labels], measure, origin)
  if (length(out) > 0) {
    columns <- lapply(columns, `[`, -out)
    ids <- ids[-out]
  }
  if (length(columns) == 0 || length(columns[[1]]) == 0) {
    refuse_input(origin, "empty", "It holds no values.", "Check that it is the right table.")
  }
  values <- stack_columns(numeric_columns(columns, ids, origin), ids, rows, origin)
  list(values = values, settled = rows != "unknown" && length(layout$labels) > 0)
}

# The `ids` of the rows and any `spare` ones, the columns that are not values (`labels`), and
# whether the `rows` are "genes", "samples" or "unknown".
table_layout <- function(table) {
  layout <- layout_by_header(table)
  if (is.na(layout$id)) {
    layout$ids <- own_row_names(table)
  } else {
    layout$ids <- clean_text(table[[layout$id]])
    # Unnamed row numbers, as write.csv() leaves them.
    layout$labels <- union(layout$labels, which(is_corner(names(table)[1])))
  }
  layout$spare <- if (!is.na(layout$spare_id)) clean_text(table[[layout$spare_id]])
  # The names outweigh the header: UCSC Xena has "sample" above its column of genes.
  headers <- names(table)[setdiff(seq_along(table), layout$labels)]
  vote <- gene_likeness(layout$ids) - gene_likeness(headers)
  if (!is.null(layout$ids) && abs(vote) >= if (layout$rows == "unknown") 1 else 2) {
    layout$rows <- if (vote > 0) "genes" else "samples"
  }
  layout
}

layout_by_header <- function(table) {
  keys <- header_key(names(table))
  gene <- find_header(keys, c(symbol_headers, gene_id_headers))
  sample <- find_header(keys, sample_headers)
  if (!is.na(sample) && !isTRUE(gene < sample)) {
    labels <- which(keys %in% sample_headers)
    return(list(rows = "samples", id = sample, spare_id = NA, labels = labels))
  }
  if (is.na(gene) && identical(keys[1:2], c("name", "description"))) {
    gene <- if (describes_by_symbol(table[[1]], table[[2]])) 2L else 1L
  }
  if (!is.na(gene)) {
    labels <- which(keys %in% gene_headers)
    spare <- find_header(keys, c(gene_id_headers, "name"))
    return(list(rows = "genes", id = gene, spare_id = spare, labels = labels))
  }
  id <- c(which(keys == "id"), Position(holds_words, table))[1]
  id <- if (is.na(id)) which(starts_with_numeric_ids(table))[1] else id
  labels <- c(id[!is.na(id)], which(keys == "description"))
  list(rows = "unknown", id = id, spare_id = NA, labels = labels)
}

# Where GCT's first column has Ensembl or probe IDs, its description may be the symbol, as in GTEx.
describes_by_symbol <- function(ids, descriptions) {
  descriptions <- as_ids(descriptions)[!is_unnamed_gene(descriptions)]
  gene_id_kind(as_ids(ids)) != "symbols" && isTRUE(mean(grepl("^[A-Z][^ ]*$", descriptions)) > 0.5)
}

holds_words <- function(column) {
  text <- if (is.character(column) || is.factor(column)) as.character(column)
  text <- as.character(text[!text %in% c(NA, missing_words)])
  length(text) > 0 && mean(!is_any_number(text) & is.na(as.logical(text))) >= 0.5
}

starts_with_numeric_ids <- function(table) {
  column <- if (length(table) > 1) table[[1]]
  is_digits <- (is.character(column) || is.factor(column)) && all(grepl("^[0-9]+$", column))
  length(table) > 1 && is_corner(names(table)[1]) ||
    is_digits && gene_likeness(names(table)[1]) == 0 && !all(column %in% c("0", "1"))
}

name_genes <- function(ids, spare) {
  genes <- symbols_of(ids)
  if (!is.null(spare)) {
    unnamed <- is_unnamed_gene(genes) & !spare %in% c("0", NA)
    genes[unnamed] <- spare[unnamed]
  }
  by_id <- is_unnamed_gene(sub("[|].*", "", ids, perl = TRUE)) & !is_unnamed_gene(genes)
  note_names("Named %s with no symbol by ID (%s).", genes[by_id & !is_summary_row(genes)], "gene")
  genes
}

# Counting tools and spreadsheets add rows that sum up the others.
is_summary_row <- function(ids) {
  pattern <- "^((?i)(grand )?total|__[a-z_]+|N_(unmapped|multimapping|noFeature|ambiguous))$"
  grepl(pattern, ids, perl = TRUE)
}

# GENCODE repeats some genes of chromosome X on Y, where no read is ever counted.
unwanted_rows <- function(layout) {
  ids <- layout$spare %||% layout$ids
  sums <- which(is_summary_row(layout$ids) | is_summary_row(ids))
  copies <- grep("_PAR_Y$", ids, perl = TRUE)
  if (length(sums) > 0) {
    add_note("Left out the summary rows %s.", some_of(ifelse(is_blank(ids), layout$ids, ids)[sums]))
  }
  note_names("Left out %s on chromosome Y (%s).", ids[copies], "repeated gene")
  c(sums, copies)
}

# Firehose files name the unit of each column below the header.
is_unit_row <- function(first_field) {
  isTRUE(header_key(first_field) %in% c("compositeelementref", "geneid", "gene"))
}

# What one sample can be measured in. Those that allow for library size come first.
normalised_measures <- c(
  "tpmunstranded", "tpm", "fpkmuqunstranded", "fpkmunstranded", "fpkm", "rpkm", "normalizedcount",
  "scaledestimate"
)
count_measures <- c("unstranded", "strandedfirst", "strandedsecond", "expectedcount")

# Keeps one measure of a table that has several for each sample: named by `units`, or in the file
# of a single sample by its headers.
choose_measure <- function(columns, units, measure, origin) {
  if (sum(header_key(names(columns)) %in% c(normalised_measures, count_measures)) > 1) {
    units <- names(columns)
    names(columns)[] <- origin$sample %||% "sample"
    add_note("Took the columns as several measures of one sample.")
  }
  choices <- unique(units)
  if (is.null(measure) && length(choices) < 2) {
    return(columns)
  }
  wanted <- if (is.null(measure)) normalised_measures else header_key(measure)
  chosen <- choices[find_header(choices, wanted)]
  if (!isTRUE(chosen %in% units)) {
    problem <- "Its measures of each sample are: {some_of(choices %||% 'one, unnamed', 6)}."
    mend <- "Where there are several, name one as the {.arg measure} of {.fn read_expression}."
    refuse_input(origin, "ambiguous", problem, mend)
  }
  others <- if (is.null(measure)) some_of(setdiff(choices, chosen), 6)
  add_note("Read the %s values; `measure` can also be %s.", chosen, others)
  # read.delim() numbers the repeats of a header.
  stems <- sub("[.][0-9]+$", "", names(columns))
  names(columns) <- ifelse(stems %in% names(columns), stems, names(columns))
  columns[units == chosen]
}

# `origin$seen` is a file's first values as they were written, before any were parsed.
numeric_columns <- function(columns, ids, origin) {
  is_flat <- vapply(columns, function(x) is.atomic(x) && NCOL(x) == 1, logical(1))
  if (!all(is_flat)) {
    problem <- "Column {.val {names(columns)[!is_flat][1]}} does not hold one number a row."
    refuse_input(origin, "not_numeric", problem)
  }
  is_text <- !vapply(columns, function(x) is.logical(x) || (is.numeric(x) && !is.object(x)), NA)
  text <- lapply(columns[is_text], as_ids)
  has_fractions <- function(x) is.double(x) && any(x != round(x), na.rm = TRUE)
  has_points <- any(is_text) && !isTRUE(origin$has_commas) &&
    !is.na(Position(has_fractions, columns[!is_text]))
  evidence <- c(origin$seen, if (has_points) "0.5", unlist(text, use.names = FALSE))
  mark <- if (length(evidence) > 0) settle_decimal(evidence, origin)
  columns[is_text] <- Map(function(text, name) {
    numbers <- as_numbers(text, mark)
    words <- which(is.na(numbers))
    numbers[words] <- as.logical(text[words])
    bad <- words[is.na(numbers[words]) & !clean_text(text[words]) %in% c(NA, missing_words)][1]
    if (!is.na(bad)) {
      problem <- "Apart from its IDs it must hold numbers only, but column {.val {name}} has
                  {.val {text[bad]}} in row {.val {ids[bad] %||% bad}}."
      mend <- origin$mend %||% "Remove that column if it is an annotation. A missing value is NA."
      refuse_input(origin, "not_numeric", problem, mend)
    }
    numbers
  }, text, names(text))
  columns
}

# Rows of genes become columns; any other rows stay rows.
stack_columns <- function(columns, ids, rows, origin) {
  if (rows != "genes") {
    genes <- if (rows == "samples") symbols_of(names(columns)) else names(columns)
    values <- unlist(columns, use.names = FALSE)
    return(matrix(values, ncol = length(genes), dimnames = list(ids, genes)))
  }
  # On a large table of expression, rbind() takes half as long as reading the file.
  input <- list(rows = lapply(columns, as.double), dimnames = list(names(columns), ids))
  call_core(core_stack_rows, input, default_threads, call = origin$call)
}
