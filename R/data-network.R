# The network object: its genes, and the positions of each edge's two ends among them.

# `edges` has the names `from` and `to`, `directed`, and perhaps further `genes`.
edges_to_network <- function(edges, origin) {
  genes <- unique(c(edges$genes, edges$from, edges$to))
  genes <- genes[!is_blank(genes)]
  if (length(genes) == 0) {
    refuse_input(origin, "network", "It holds no gene.", "To fit without a network, pass NULL.")
  }
  both_ways <- rep_len(!edges$directed, length(edges$from))
  new_gene_network(genes, match(edges$from, genes), match(edges$to, genes), both_ways)
}

new_gene_network <- function(genes, from, to, both_ways) {
  incomplete <- is.na(from) | is.na(to)
  loop <- !incomplete & from == to
  kept <- !incomplete & !loop
  # One number an edge; sorted, they list each gene's targets together, as the core wants them.
  code <- function(from, to) (from - 1) * length(genes) + to - 1
  codes <- code(from, to)[kept]
  dropped <- c(repeated = sum(duplicated(codes)), loops = sum(loop), missing = sum(incomplete))
  codes <- sort(unique(c(codes, code(to, from)[kept & both_ways])), method = "radix")
  network <- list(
    genes = genes,
    from = as.integer(codes %/% length(genes)) + 1L,
    to = as.integer(codes %% length(genes)) + 1L,
    dropped = dropped
  )
  structure(network, class = "gene_network")
}

network_note <- function(network) {
  dropped <- network$dropped
  counts <- c(
    count_of(dropped[["repeated"]], "repeated edge"),
    count_of(dropped[["loops"]], "loop"),
    paste(count_of(dropped[["missing"]], "edge"), "with a missing gene")
  )
  if (any(dropped > 0)) {
    sprintf("Dropped from the network: %s.", paste(counts[dropped > 0], collapse = ", "))
  }
}

#' @export
print.gene_network <- function(x, ...) {
  size <- paste(count_of(length(x$genes), "gene"), "and", count_of(length(x$from), "directed edge"))
  writeLines(c(paste("<gene_network>", size), network_note(x)))
  invisible(x)
}

#' @export
as.data.frame.gene_network <- function(x, ...) {
  data.frame(from = x$genes[x$from], to = x$genes[x$to])
}
