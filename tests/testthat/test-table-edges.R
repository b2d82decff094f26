edges_in <- function(table, ...) edge_names(without_notes(gene_network(table, ...)))

test_that("each of Reactome's arrows runs its way", {
  expected <- list(
    "->" = "A B", "-|" = "A B", "<-" = "B A", "|-" = "B A", "-" = c("A B", "B A"),
    "<->" = c("A B", "B A"), "<-|" = c("A B", "B A"), "|->" = c("A B", "B A"),
    "|-|" = c("A B", "B A")
  )
  for (arrow in names(expected)) {
    table <- data.frame(Gene1 = "A", Gene2 = "B", Annotation = "complex", Direction = arrow)
    expect_equal(edges_in(table), expected[[arrow]], label = arrow)
    expect_equal(edges_in(rev(table)), expected[[arrow]], label = arrow)
  }
  expect_message(gene_network(data.frame(from = "A", to = "B", direction = "up")), "Ignored")
})

test_that("BioGRID's commented header is found, and no first row is lost to its free text", {
  header <- "#ID|Entrez A|Official Symbol Interactor A|Official Symbol Interactor B|Notes"
  rows <- c("1|10|RB1|E2F1|tagged protein", "2|20|MYC|MAX|-")
  read <- function(...) edge_names(without_notes(read_network(...)))
  path <- file_of(tabbed(header, rows))
  expect_equal(read(path), c("E2F1 RB1", "MAX MYC", "MYC MAX", "RB1 E2F1"))
  expect_equal(edges_in(utils::read.delim(path)), read(path))
  expect_equal(read(path, from = 3, to = 4), c("MYC MAX", "RB1 E2F1"))
  expect_equal(read(file_of(tabbed(rows)), from = 3, to = 4), c("MYC MAX", "RB1 E2F1"))
})

test_that("evidence, types and flags are not taken for genes", {
  tables <- list(
    data.frame(regulator = "A", target = "B", source = "ChIP"),
    data.frame(Source = "paper", left = "A", right = "B"),
    data.frame(left = "A", kind = "activates", right = "B"),
    data.frame(left_type = "SYMBOL", left = "A", right_type = "SYMBOL", right = "B")
  )
  for (table in tables) {
    expect_message(network <- gene_network(table), "as in A -> B")
    expect_equal(edge_names(network), "A B")
  }
  expect_equal(edges_in(data.frame(tf = TRUE, source = "A", target = "B")), "A B")
  expect_error(gene_network(data.frame(target = "A", weight = 0.5)), "fewer than two")
  expect_equal(edges_in(data.frame(downstream = "B", upstream = "A")), "A B")
  expect_equal(edge_names(expect_silent(gene_network(data.frame(a = "A", b = "B")))), "A B")
})

test_that("what the user gives outweighs the table", {
  table <- data.frame(source = c("A", "B"), target = c("B", "C"), is_directed = c(1, 0))
  expect_equal(edges_in(table), c("A B", "B C", "C B"))
  expect_equal(edges_in(table, directed = TRUE), c("A B", "B C"))
  expect_equal(edges_in(table, directed = c(FALSE, TRUE)), c("A B", "B A", "B C"))
  sif <- data.frame(V1 = c("A", "B"), V2 = c("activates", "pp"), V3 = "C")
  expect_equal(edges_in(sif, from = "V3", to = "V1"), c("B C", "C A", "C B"))
  expect_equal(edges_in(table[1, ], from = "target"), "B A")
})

test_that("an adjacency table may be a data frame", {
  adjacency <- data.frame(B = c(1, 0), A = 0, row.names = c("A", "B"))
  expect_equal(edges_in(adjacency), "A B")
  expect_equal(edges_in(cbind(gene = c("A", "B"), adjacency)), "A B")
})
