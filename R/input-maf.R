# From the rows of a MAF, with the column names of maf_headers(), to a mutation matrix.

# `rules` has the `classes`, `germline`, `pass_only`, `sequenced` and `panels` of read_mutations().
# Returns `values` and `notes`.
maf_to_matrix <- function(maf, rules, call, clean = clean_text) {
  maf <- as.list(maf)
  keys <- intersect(c("sample", "gene", "class", "status", "filter"), names(maf))
  maf[keys] <- lapply(maf[keys], as_factor, clean)
  if (!is.null(maf[["class"]])) {
    maf$class <- variant_classes(maf)
  }
  found <- setdiff(levels(maf$sample), c("", "NA"))
  samples <- sort_names(c(found, further_samples(rules$sequenced, found, call)))
  chosen <- choose_variants(maf, rules, call)
  variants <- variant_table(maf, chosen$rows)
  panels <- complete_panels(rules$panels, samples, maf)
  genes <- sort_names(union(used_levels(variants$gene), unlist(panels$genes, use.names = FALSE)))
  if (length(samples) == 0 || length(genes) == 0) {
    refuse_no_variants(c(chosen$notes, "There are no rows.")[1], call)
  }
  warn_about_dates(genes)
  summary <- sprintf(
    "Read %s, %s and %s (%d with no mutation).", count_of(nrow(variants), "mutation"),
    count_of(length(genes), "gene"), count_of(length(samples), "sample"),
    length(samples) - length(used_levels(variants$sample))
  )
  list(
    values = fill_mutation_matrix(variants, silent_pairs(maf, chosen$silent), panels, samples, genes),
    notes = c(summary, chosen$notes, panels$notes)
  )
}

refuse_no_variants <- function(reason, call) {
  raise_error(
    c(
      "Found no variant that counts as a mutation.",
      x = "{reason}",
      i = "Check the file and {.arg classes}. For a matrix of zeros, name the sequenced genes in
           {.arg panels}."
    ),
    "empty",
    call = call
  )
}

fill_mutation_matrix <- function(variants, silent, panels, samples, genes) {
  values <- integer(as.double(length(samples)) * length(genes))
  dim(values) <- c(length(samples), length(genes))
  for (k in seq_along(panels$genes)) {
    values[which(panels$of == k), !genes %in% panels$genes[[k]]] <- NA
  }
  rows <- match(levels(variants$sample), samples)
  offsets <- (match(levels(variants$gene), genes) - 1) * length(samples)
  values[offsets[variants$gene] + rows[variants$sample]] <- 1L
  # In place: the matrix of a pan-cancer MAF is most of a gigabyte.
  attributes(values) <- list(
    dim = dim(values), dimnames = list(samples, genes), variants = variants, silent = silent,
    class = mutation_matrix_class
  )
  values
}

# The `rows` that count, and `notes` on the rest.
choose_variants <- function(maf, rules, call) {
  class <- maf[["class"]]
  counted <- if (!is.null(class)) counted_classes(used_levels(class), rules$classes, call)
  statuses <- c(if (!rules$germline) "germline", "wildtype", "loh")
  flagged <- rows_where(maf[["filter"]], function(x) !toupper(x) %in% c("PASS", ".", "", "NA"))
  left_out <- list(
    "no sample ID" = rows_where(maf$sample, function(x) x %in% c("", "NA")),
    "no gene symbol" = rows_where(maf$gene, is_unnamed_gene),
    "silent or other class" = rows_where(class, function(x) !x %in% counted),
    "not somatic" = rows_where(maf[["status"]], function(x) header_key(x) %in% statuses),
    "FILTER not PASS" = if (rules$pass_only) flagged
  )
  kept <- rep(TRUE, length(maf$sample))
  counts <- integer()
  for (reason in names(left_out)) {
    counts[reason] <- sum(kept[left_out[[reason]]])
    kept[left_out[[reason]]] <- FALSE
  }
  notes <- c(
    if (any(counts > 0)) sprintf("Rows left out: %s.", counts_by_reason(counts[counts > 0])),
    if (any(kept[flagged])) {
      doubtful <- count_of(sum(kept[flagged]), "mutation")
      sprintf("Kept %s whose FILTER is not PASS; see `pass_only`.", doubtful)
    }
  )
  silent <- rows_where(class, function(x) x == "Silent" & !x %in% counted)
  silent <- setdiff(silent, unlist(left_out[names(left_out) != "silent or other class"]))
  list(rows = which(kept), silent = silent, notes = notes)
}

silent_pairs <- function(maf, rows) {
  if (length(rows) > 0) distinct_pairs(maf$sample[rows], maf$gene[rows])
}

# The rows as they were read. finish_variants() tidies them when they are asked for, as doing so
# for a million rows would take as long as reading them.
variant_table <- function(maf, rows) {
  take_rows(maf[setdiff(names(maf), c("consequence", "status", "filter"))], rows)
}

finish_variants <- function(variants) {
  text <- function(name) {
    if (is.null(variants[[name]])) {
      return(rep(NA_character_, nrow(variants)))
    }
    recode(as.character(variants[[name]]), function(x) {
      x <- clean_text(x)
      replace(x, x %in% missing_words, NA)
    })
  }
  number <- function(name) {
    if (is.numeric(variants[[name]])) as.double(variants[[name]]) else parse_numbers(text(name))
  }
  change <- text("protein_change")
  position <- recode(change, protein_position)
  position[is.na(position)] <- protein_position(text("position")[is.na(position)])
  vaf <- number("alt_count") / (number("alt_count") + number("ref_count"))
  list2DF(list(
    sample = as.character(variants$sample), gene = as.character(variants$gene),
    class = text("class"), protein_change = change, position = position, type = text("type"),
    chromosome = text("chromosome"), start = number("start"),
    vaf = replace(vaf, !is.finite(vaf), NA)
  ))
}

# 1047 in p.H1047R, p.His1047Arg, H1047R or 1047/1068. "e5-1" counts exons, and gives NA.
protein_position <- function(change) {
  pattern <- "^(?:.*p[.])?[(]?(?:[A-Z*-][A-Za-z]*)?([0-9]{1,6})(?:[^0-9].*)?$"
  position <- rep(NA_integer_, length(change))
  found <- grepl(pattern, change, perl = TRUE)
  position[found] <- as.integer(sub(pattern, "\\1", change[found], perl = TRUE))
  position
}
