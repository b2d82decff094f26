# Which genes' copy number moves with an event. ?add_copy_number states these rules.

least_dosage_correlation <- 0.1
dosage_level <- 0.001
least_twin_overlap <- 0.8

# The `dosage`, `cleared` and `twins` of the event that `gene` has one of the calls `kinds`.
dosage_of <- function(calls, gene, kinds, positions) {
  calls <- calls[!is.na(calls[, gene]), , drop = FALSE]
  if (nrow(calls) == 0) {
    return(list(dosage = gene, cleared = character(), twins = character()))
  }
  verdicts <- lapply(kinds, function(kind) moves_with(calls, calls[, gene] == kind))
  moves <- replace(Reduce(`|`, verdicts), gene, TRUE)
  moves <- moves[!is.na(moves)]
  moves <- c(moves, moves_by_position(moves, gene, positions))
  twins <- unlist(lapply(kinds, function(kind) twin_genes(calls == kind, gene)))
  list(dosage = names(which(moves)), cleared = names(which(!moves)), twins = unique(twins))
}

# For each gene; NA if it lacks calls for most of the carriers, or for most of the others.
moves_with <- function(calls, carriers) {
  known <- !is.na(calls)
  # A gene or an event that does not vary has no correlation, which cor() warns of.
  r <- suppressWarnings(stats::cor(calls, carriers, use = "pairwise.complete.obs"))[, 1]
  least <- pmax(least_dosage_correlation, stats::qnorm(1 - dosage_level / 2) / sqrt(colSums(known)))
  # Among a handful of samples, no correlation is significant.
  moves <- !is.na(r) & abs(r) >= pmin(least, least_twin_overlap)
  is_lacking <- function(rows) colSums(known[rows, , drop = FALSE]) < sum(rows) / 2
  replace(moves, !moves & (is_lacking(carriers) | is_lacking(!carriers)), NA)
}

# The closest first.
twin_genes <- function(hits, gene) {
  shared <- colSums(hits & hits[, gene], na.rm = TRUE) / colSums(hits | hits[, gene], na.rm = TRUE)
  shared <- shared[which(shared >= least_twin_overlap)]
  setdiff(names(shared)[order(-shared)], gene)
}

twin_sentences <- function(events) {
  genes <- event_genes(events, names(events))
  sentence <- function(column) {
    twins <- union(intersect(events[[column]]$twins, genes), events[[column]]$twins)
    sprintf(
      "%s cannot be told from the same event in %s (%s), with nearly the same carriers.",
      column, count_of(length(twins), "other gene"), some_of(twins, 5)
    )
  }
  vapply(names(Filter(function(event) length(event$twins) > 0, events)), sentence, "")
}

# Copy number changes in segments, so a gene without calls follows the genes that flank it. Where
# the event's own gene has no position, its neighbours are unknown and no gene is cleared.
moves_by_position <- function(moves, gene, positions) {
  if (is.null(positions)) {
    return(NULL)
  }
  on_chromosome <- function(rows) {
    verdict <- moves[positions$gene[rows]]
    place <- positions$place[rows]
    marks <- sort(unique(place[!is.na(verdict)]))
    is_moving <- c(FALSE, marks %in% place[which(verdict)], FALSE)
    # Genes of one cytoband have one place, and may lie on either side of each other.
    below <- findInterval(place, marks, left.open = TRUE)
    up_to <- findInterval(place, marks)
    is_moving[below + 1] | is_moving[up_to + 1] | is_moving[up_to + 2]
  }
  rows <- split(seq_len(nrow(positions)), positions$chromosome)
  found <- unsplit(lapply(rows, on_chromosome), positions$chromosome)
  genes <- setdiff(positions$gene, names(moves))
  found <- stats::setNames(genes %in% positions$gene[found], genes)
  if (gene %in% positions$gene) found else found[found]
}

# NULL, or a table of `gene`, `chromosome` and a `place` that gives their order along it.
gene_positions <- function(positions, genes, call) {
  if (is.null(positions)) {
    return(NULL)
  }
  if (!is.data.frame(positions) && !rlang::is_string(positions)) {
    refuse_argument(positions, "a data frame, a path or \"org.Hs.eg.db\"", "positions", call)
  }
  table <- if (identical(positions, "org.Hs.eg.db")) {
    annotation_bands(call)
  } else {
    read <- text_table(positions, call, arg = "positions")
    table_to_positions(read$table, read$origin)
  }
  is_placed <- !is_blank(table$gene) & !is_blank(table$chromosome) & !is.na(table$place)
  table <- take_rows(table, is_placed)
  note_names(
    "`positions` lacks %s (%s), so it clears no gene for them.", setdiff(genes, table$gene),
    "chosen gene"
  )
  if (nrow(table) > 0) table
}

table_to_positions <- function(table, origin) {
  column <- function(keys) {
    at <- find_header(names(table), keys)
    if (!is.na(at)) clean_text(table[[at]])
  }
  genes <- column(c(symbol_headers, gene_id_headers, ""))
  chromosomes <- column(c("chromosome", "chr", "chrom", "chromosomename", "seqnames", "seqname"))
  starts <- column(c("start", "startposition", "genestartbp", "txstart", "position", "pos"))
  bands <- column(c("cytoband", "band", "location", "maplocation", "map"))
  if (!is.null(genes) && !is.null(chromosomes) && !is.null(starts)) {
    chromosomes <- toupper(sub("^chr", "", chromosomes, ignore.case = TRUE))
    chromosomes[chromosomes %in% missing_words] <- NA
    return(list2DF(list(gene = genes, chromosome = chromosomes, place = as_numbers(starts))))
  }
  if (is.null(genes) || is.null(bands)) {
    mend <- "Give {.field gene} with {.field chromosome} and {.field start}, or {.field cytoband}."
    refuse_input(origin, "file_format", "Its columns are {some_of(names(table), 6)}.", mend)
  }
  band_positions(genes, bands)
}

# Bands are numbered outwards from the centromere. A range such as 17q12-q21 goes by its first band.
band_positions <- function(genes, bands) {
  pattern <- "^(?:chr)?([0-9]{1,2}|X|Y)([pq])([0-9]+(?:[.][0-9]+)?).*$"
  bands[!grepl(pattern, bands, perl = TRUE)] <- NA
  part <- function(k) sub(pattern, paste0("\\", k), bands, perl = TRUE)
  place <- as.double(part(3)) * ifelse(part(2) == "p", -1, 1)
  list2DF(list(gene = genes, chromosome = part(1), place = place))
}

annotation_bands <- function(call) {
  require_package("org.Hs.eg.db", "find the positions of genes", call)
  add_note("Took cytobands from org.Hs.eg.db %s.", format(utils::packageVersion("org.Hs.eg.db")))
  symbols <- AnnotationDbi::toTable(org.Hs.eg.db::org.Hs.egSYMBOL)
  bands <- AnnotationDbi::toTable(org.Hs.eg.db::org.Hs.egMAP)
  band_positions(symbols$symbol[match(bands$gene_id, symbols$gene_id)], bands[[2]])
}
