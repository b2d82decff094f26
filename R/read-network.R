#' Read a gene network
#'
#' Reads an edge list with or without a header, SIF or extended SIF (Cytoscape, Pathway Commons),
#' the tables of OmniPath, CollecTRI, BioGRID and Reactome's functional interactions, or a square
#' adjacency table (row to column).
#'
#' The model follows edges from a mutated gene to the genes that it acts on, so direction matters.
#' Headers such as `source` and `target`, `from` and `to`, or `tf` and `target` tell it, as do the
#' arrows of Reactome's `Direction`. Gene symbols (`source_genesymbol`) are preferred to other IDs.
#' Otherwise edges run from the first column of genes to the second, and a message says so.
#'
#' Edges go both ways where their interaction type has no direction (`interacts-with`,
#' `in-complex-with`, `neighbor-of`, `reacts-with`, `pp`) or `is_directed` is false. So do all of
#' BioGRID's, unless you give `from` and `to`. Signs and weights are not used. Repeated edges, loops
#' and missing nodes are counted and dropped.
#'
#' @inheritSection read_expression Files as they are saved
#' @inheritParams read_clinical
#' @param from,to The columns that hold each edge's source and target, by name or position. Give
#'   both or neither.
#' @param directed `TRUE` or `FALSE` for all edges. `NULL` follows the file.
#' @param header Whether the first line is a header. `NULL` judges by its content.
#' @param split_complexes If `TRUE`, a node such as `EZH2_SUZ12`, as OmniPath names a protein
#'   complex, is replaced by each of its members.
#' @return A [gene_network()].
#' @family readers
#' @examples
#' read_network(driverscore_example("network.sif"))
#'
#' path <- tempfile(fileext = ".csv")
#' writeLines(c("gene1,gene2", "CDKN1A,TP53", "MDM2,TP53"), path)
#' as.data.frame(read_network(path, from = "gene2", to = "gene1"))
#' unlink(path)
#' @export
read_network <- function(path, from = NULL, to = NULL, ..., directed = NULL, header = NULL,
                         split_complexes = FALSE, sheet = NULL) {
  check_no_dots(...)
  call <- rlang::current_env()
  if (!is.null(directed)) check_flag(directed)
  if (!is.null(header)) check_flag(header)
  check_flag(split_complexes)
  if (is.null(from) != is.null(to)) {
    raise_error("Give both {.arg from} and {.arg to}, or neither.", "argument")
  }
  named <- unlist(Filter(is.character, list(from, to)))
  with_notes({
    read <- if (is.data.frame(path)) {
      list(table = as.data.frame(path), origin = argument_origin("path", call))
    } else {
      read_edge_table(path, header, named, sheet, call)
    }
    edges <- table_to_edges(read$table, read$origin, from, to, directed, split_complexes)
    network <- edges_to_network(edges, read$origin)
    add_note("%s", network_note(network))
    network
  })
}
