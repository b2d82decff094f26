# From a table to the edges of a network: an edge list, SIF, or an adjacency table.

# The headers of the two ends, the preferred first. Beside a regulator, "source" is the evidence.
# Reactome's are known by the column of arrows that goes with them.
edge_headers <- c(
  list(c("sourcegenesymbol", "targetgenesymbol"), c("sourcesymbol", "targetsymbol")),
  lapply(c("tf", "regulator", "transcriptionfactor"), c, "target"),
  lapply(c("tf", "regulator", "transcriptionfactor"), c, "targetgene"),
  list(
    c("sourcegene", "targetgene"), c("sourcenode", "targetnode"), c("source", "target"),
    c("from", "to"), c("fromnode", "tonode"), c("src", "dest"), c("src", "dst"), c("tf", "gene"),
    c("upstream", "downstream"), c("participanta", "participantb"), c("entitya", "entityb"),
    c("gene1", "gene2", "direction")
  )
)

# BioGRID's, whose interactions have no direction.
undirected_headers <- list(
  paste0("officialsymbolinteractor", c("a", "b")), paste0("officialsymbol", c("a", "b"))
)

type_headers <- c("interactiontype", "interaction", "type", "relation", "edgetype")

undirected_types <- c(
  "interactswith", "incomplexwith", "neighborof", "reactswith", "insamecomplex", "insamecomponent",
  "cocontrol", "pp", "ppi", "binding", "bindingassociation", "binds", "complex", "undirected"
)

# Returns the names `from` and `to`, and whether each edge is `directed`; the argument of that name
# may be NULL, to follow the table. Where `is_plain`, two columns are source and target.
table_to_edges <- function(table, origin, from = NULL, to = NULL, directed = NULL,
                           split_complexes = FALSE, is_plain = FALSE) {
  is_given <- !is.null(c(from, to))
  adjacency <- if (!is_given) adjacency_matrix(table, origin)
  if (!is.null(adjacency)) {
    edges <- adjacency_edges(adjacency, origin)
    return(c(edges, list(directed = each_edge(directed, length(edges$from), origin$call))))
  }
  if (all(!is_given, length(directed) < 2, grepl("^[VX][0-9]+$", names(table)), is_sif(table))) {
    table <- sif_table(c(do.call(rbind, lapply(table, clean_text))), rep(ncol(table), nrow(table)))
  }
  arrows <- edge_arrows(table)
  columns <- edge_columns(table, from, to, origin, isFALSE(directed) | is_plain)
  edges <- lapply(stats::setNames(.subset(table, columns), c("from", "to")), function(x) {
    recode(as_ids(x), function(x) replace(clean_text(x), clean_text(x) %in% missing_words, NA))
  })
  if (is.null(directed)) {
    has_no_order <- !is_given & list(header_key(names(table))[columns]) %in% undirected_headers
    directed <- !has_no_order & has_direction(table) & !(arrows %||% "") %in% "-"
    note_count("Took %s with no direction both ways.", sum(!directed), "interaction")
  }
  edges$directed <- each_edge(directed, nrow(table), origin$call)
  settle_complexes(if (is.null(arrows)) edges else follow_arrows(edges, arrows), split_complexes)
}

edge_pair <- function(headers) {
  Find(function(keys) all(keys %in% header_key(headers)), c(edge_headers, undirected_headers))[1:2]
}

each_edge <- function(directed, n, call) {
  directed <- directed %||% TRUE
  if (!is.logical(directed) || anyNA(directed) || !length(directed) %in% c(1, n)) {
    refuse_argument(directed, "TRUE or FALSE, once or for each edge", "directed", call)
  }
  rep_len(directed, n)
}

# The positions of the source and the target. An order that had to be assumed is said, unless it is
# `harmless`.
edge_columns <- function(table, from, to, origin, harmless) {
  keys <- header_key(names(table))
  given <- c(
    if (is.null(from)) NA else find_column(from, names(table), "from", origin$call),
    if (is.null(to)) NA else find_column(to, names(table), "to", origin$call)
  )
  if (isTRUE(given[1] == given[2])) {
    refuse_input(origin, "argument", "{.arg from} and {.arg to} must be different columns.")
  }
  if (!anyNA(given)) {
    return(given)
  }
  is_flag <- vapply(table, function(x) all(toupper(x[1:20]) %in% c(0:1, "TRUE", "FALSE", NA)), NA)
  pair <- edge_pair(keys[!is_flag])
  columns <- if (is.null(pair)) likely_ends(table, keys) else match(pair, keys)
  if (!all(is.na(given))) {
    columns <- replace(given, is.na(given), setdiff(c(columns[is.na(given)], columns), given)[1])
  }
  if (anyNA(columns)) {
    problem <- "It has fewer than two columns of genes."
    refuse_input(origin, c("file_format", "network"), problem, "Give sources and their targets.")
  }
  has_rival <- "source" %in% keys && !any(startsWith(keys[columns], "source"))
  if (has_rival || (is.null(pair) && !harmless)) {
    ends <- lapply(.subset(table, columns), as_ids)
    row <- which.max(ends[[1]] != ends[[2]])
    shown <- sub("^V([0-9]+)$", "column \\1", names(ends))
    add_note(
      "Assumed that edges run from %s to %s, as in %s -> %s; if not, set `from` and `to`.",
      shown[1], shown[2], ends[[1]][row], ends[[2]][row]
    )
  }
  columns
}

# The first two columns that are not row numbers, interaction types, weights or the evidence.
likely_ends <- function(table, keys) {
  is_weight <- vapply(table, function(x) any(grepl("^[-+]?[0-9]*[.][0-9]", x[1:100])), logical(1))
  is_type <- grepl("type$", keys) | keys %in% type_headers | (seq_along(keys) == 2 & is_sif(table))
  nodes <- which(!is_weight & (length(keys) == 2 | !(is_corner(names(table)) | is_type)))
  if (length(nodes) > 2) {
    nodes <- nodes[keys[nodes] != "source"]
  }
  # One end may still be named.
  is_from <- keys[nodes] %in% c("from", "source", "tf", "regulator")
  is_to <- keys[nodes] %in% c("to", "target")
  from <- c(nodes[is_from], nodes[!is_to])[1]
  c(from, setdiff(c(nodes[is_to], nodes), from)[1])
}

has_direction <- function(table) {
  flag <- find_header(names(table), c("isdirected", "directed"))
  type <- setdiff(c(find_header(names(table), type_headers), 2[is_sif(table)]), NA)[1]
  if (!is.na(flag)) {
    !header_key(table[[flag]]) %in% c("0", "false", "f", "no")
  } else if (!is.na(type)) {
    recode(as.character(table[[type]]), function(x) !header_key(x) %in% undirected_types)
  } else {
    rep(TRUE, nrow(table))
  }
}

# Reactome's Direction column: an arrowhead or a bar marks each end that is acted on.
edge_arrows <- function(table) {
  column <- find_header(names(table), "direction")
  arrows <- if (!is.na(column)) clean_text(table[[column]])
  if (length(arrows) > 0 && all(grepl("^[<|]?-[>|]?$", arrows) | is_blank(arrows))) {
    return(arrows)
  }
  add_note("Ignored the column %s, as it does not hold arrows.", names(table)[setdiff(column, NA)])
  NULL
}

follow_arrows <- function(edges, arrows) {
  backward <- grepl("^[<|]", arrows)
  forward <- grepl("[>|]$", arrows)
  turned <- backward & !forward
  add_note("Followed the arrows of the Direction column; %s run backwards.", sum(turned))
  list(
    from = ifelse(turned, edges$to, edges$from), to = ifelse(turned, edges$from, edges$to),
    directed = edges$directed & !(backward & forward)
  )
}

settle_complexes <- function(edges, split) {
  members_of <- function(nodes) strsplit(sub("^COMPLEX:", "", nodes), "_", fixed = TRUE)
  nodes <- unique(c(edges$from, edges$to))
  joined <- grep("._.", nodes, value = TRUE)
  if (!split) {
    members <- members_of(joined)
    whole <- unique(rep(joined, lengths(members))[unlist(members) %in% nodes])
    note_names("Kept %s whole (%s); see `split_complexes`.", whole, "complex node")
    return(edges)
  }
  note_names("Split %s into their members (%s).", joined, "complex node")
  for (end in c("from", "to")) {
    members <- members_of(edges[[end]])
    edges <- take_rows(edges, rep(seq_along(members), lengths(members)))
    edges[[end]] <- unlist(members)
  }
  edges
}

# SIF has the interaction type between the nodes: a word in lower case, a sign or an arrow.
is_sif <- function(table) {
  if (length(table) < 3) {
    return(FALSE)
  }
  field <- lapply(.subset(table, 1:3), function(x) clean_text(utils::head(x, 20)))
  field <- lapply(field, `[`, !is_blank(field[[3]]))
  is_type <- function(x) {
    grepl("^([a-z][a-z_ /-]+|[-+]?1|[-<>|+=]+)$", x) | header_key(x) %in% undirected_types |
      grepl("^[A-Z]{4,}(_[A-Z]{2,})+$|^(?i)(controls|activat|inhibit|regulat)", x, perl = TRUE)
  }
  all(is_type(field[[2]])) && !all(is_type(field[[1]])) &&
    !any(field[[2]] %in% setdiff(c(field[[1]], field[[3]]), "1"))
}

# `text` holds the fields of lines of these `widths`. A line is a source, a type and its targets; or
# a node alone. Fields after the third are weights or evidence in files that are only like SIF.
sif_table <- function(text, widths, is_proper = FALSE) {
  line <- rep(seq_along(widths), widths)
  place <- sequence(widths)
  filled <- !is_blank(text)
  sizes <- tabulate(line[filled], length(widths))
  has_attributes <- (length(sizes) > 2 && all(sizes == sizes[1]) && !is_proper) ||
    (any(is_any_number(text[place > 3])) && !any(is_any_number(text[place == 3])))
  if (has_attributes && any(filled & place > 3)) {
    add_note("Took the fields after the third as attributes.")
  }
  # An empty target is kept, so that it is counted among the missing nodes.
  is_target <- (place == 3 & sizes[line] > 1) | (place > 3 & filled & !has_attributes)
  note_count("Skipped %s with no edge.", sum(!seq_along(widths) %in% line[is_target]), "line")
  at <- (cumsum(widths) - widths + 1)[line[is_target]]
  list2DF(list(source = text[at], interaction = text[at + 1], target = text[is_target]))
}

# The matrix of a table whose rows and columns have the same names, or NULL.
adjacency_matrix <- function(table, origin) {
  has_id_column <- ncol(table) == nrow(table) + 1
  genes <- if (has_id_column) clean_text(table[[1]]) else own_row_names(table)
  if (nrow(table) > 1 && setequal(genes, names(table)[seq_along(table) > has_id_column])) {
    add_note("Read an adjacency table, with edges from row to column.")
    columns <- numeric_columns(.subset(table, genes), genes, origin)
    stack_columns(columns, genes, "unknown", origin)
  }
}

adjacency_edges <- function(matrix, origin) {
  is_square <- nrow(matrix) == ncol(matrix)
  sources <- rownames(matrix) %||% if (is_square) colnames(matrix)
  targets <- colnames(matrix) %||% if (is_square) rownames(matrix)
  if (is.null(sources) || is.null(targets) || anyNA(matrix)) {
    problem <- "As an adjacency matrix, it must have genes as row and column names, and no NA."
    mend <- "Write 0 where there is no edge. A list of edges goes in as a data frame."
    refuse_input(origin, "network", problem, mend)
  }
  cells <- Matrix::which(matrix != 0, arr.ind = TRUE)
  list(from = sources[cells[, 1]], to = targets[cells[, 2]], genes = c(sources, targets))
}
