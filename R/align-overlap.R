# The error for two sets of IDs that have nothing in common, with its likely cause.

# The model needs a path from a mutated gene to an expression gene, so both must be in the network.
check_network_overlap <- function(network_genes, mutated_genes, expression_genes,
                                  call = rlang::caller_env()) {
  sides <- list("`mutations`" = mutated_genes, "`expression`" = expression_genes)
  for (side in names(sides)) {
    if (!any(network_genes %in% sides[[side]])) {
      refuse_no_overlap(network_genes, sides[[side]], "`network`", side, "gene", call)
    }
  }
  invisible()
}

# `kind` is "sample" or "gene".
refuse_no_overlap <- function(a, b, a_name, b_name, kind, call) {
  raise_error(
    c(
      "{a_name} and {b_name} must have {kind}s in common, but have none.",
      "*" = "{a_name} has {quoted_examples(a)}.",
      "*" = "{b_name} has {quoted_examples(b)}.",
      i = "{likely_cause(a[!is_blank(a)], b[!is_blank(b)], kind)}"
    ),
    "no_overlap",
    call = call
  )
}

likely_cause <- function(a, b, kind) {
  a <- iconv(enc2utf8(a), "UTF-8", "UTF-8", sub = "byte")
  b <- iconv(enc2utf8(b), "UTF-8", "UTF-8", sub = "byte")
  for (slip in id_slips) {
    if (any(slip$undo(a) %in% slip$undo(b))) {
      return(slip$cause)
    }
  }
  if (kind == "gene") gene_cause(a, b) else sample_cause(a, b)
}

id_slips <- list(
  list(undo = trimws, cause = "They differ in spaces around the IDs: remove them with trimws()."),
  list(undo = toupper, cause = "They differ in letter case: use toupper() on both."),
  list(
    undo = function(ids) chartr(".", "-", ids),
    cause = paste(
      "One side has dots for hyphens, as read.csv() and data.frame() make without",
      "check.names = FALSE. Read it again, or use chartr(\".\", \"-\", ids)."
    )
  ),
  list(
    undo = make.names,
    cause = paste(
      "One side has a leading X or dots, as read.csv() and data.frame() add without",
      "check.names = FALSE. Read it again."
    )
  ),
  list(
    undo = function(ids) sub("^0+", "", ids),
    cause = "One side has lost its leading zeros: read its IDs as text."
  ),
  list(
    undo = function(ids) sub("^(ENS[A-Z]+[0-9]+)[.][0-9]+$|[|].*", "\\1", ids),
    cause = "One side has a suffix, as in ENSG00000141510.18 or TP53|7157: remove it with sub()."
  ),
  list(
    undo = function(ids) header_key(ids),
    cause = "They differ in punctuation or letter case: write them in the same way."
  )
)

gene_cause <- function(a, b) {
  kinds <- c(gene_id_kind(a), gene_id_kind(b))
  if (kinds[1] == kinds[2]) {
    return("Check that both name the genes of one species in the same way.")
  }
  sprintf(
    "The first has %s and the second %s: convert one, for example with AnnotationDbi::mapIds().",
    kinds[1], kinds[2]
  )
}

gene_id_kind <- function(ids) {
  patterns <- c(
    "Ensembl IDs" = "^ENS[A-Z]*[0-9]{6}", "Entrez IDs" = "^[0-9]+$",
    "probe IDs" = "_at$|^ILMN_|^A_[0-9]+_P", "UniProt IDs" = "^[OPQ][0-9][A-Z0-9]{3}[0-9]$"
  )
  shares <- vapply(patterns, function(pattern) mean(grepl(pattern, ids)), double(1))
  c(names(which(shares > 0.5)), "symbols")[1]
}

sample_cause <- function(a, b) {
  extends <- function(long, short) {
    any(vapply(utils::head(short, 200), function(id) any(startsWith(long, id)), logical(1)))
  }
  if (any(loose_ids(a) %in% loose_ids(b))) {
    if (any(is_barcode(a)) && any(is_barcode(b))) {
      "They are different samples of the same patients, such as tumour and normal tissue."
    } else {
      "One side has dots for hyphens, or lower case, in its TCGA barcodes: write TCGA-02-0003."
    }
  } else if (extends(a, b) || extends(b, a)) {
    "The IDs of one side start with those of the other, as samples do with patients: cut them."
  } else {
    "Check that both come from one cohort and use the same kind of ID."
  }
}
