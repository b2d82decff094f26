test_that("distances equal igraph's on random graphs, for every form of input", {
  skip_if_not_installed("igraph")
  withr::local_seed(1)
  for (edges in c(60, 150, 400)) {
    graph <- igraph::sample_gnm(100, edges, directed = TRUE)
    genes <- paste0("g", 1:100)
    graph <- igraph::set_vertex_attr(graph, "name", value = genes)
    expected <- igraph::distances(graph, mode = "out")
    adjacency <- igraph::as_adjacency_matrix(graph)
    for (form in list(graph, igraph::as_data_frame(graph), adjacency, as.matrix(adjacency))) {
      expect_equal(network_distances(form, genes, genes, max_distance = Inf), expected)
    }
    expect_equal(network_distances(graph), replace(expected, expected > 5, Inf))
    undirected <- igraph::distances(graph, mode = "all")
    vertices <- igraph::V(graph)$name
    both_ways <- igraph::graph_from_data_frame(igraph::as_data_frame(graph), FALSE, vertices)
    expect_equal(network_distances(both_ways, max_distance = Inf), undirected)
    both_ways <- gene_network(graph, directed = FALSE)
    expect_equal(network_distances(both_ways, max_distance = Inf), undirected)
  }
})

test_that("paths run through any gene, and a gene outside the network reaches only itself", {
  edges <- data.frame(target = c("B", "C"), source = c("A", "B"))
  expected <- matrix(c(2, Inf, Inf, 0), 2, dimnames = list(c("A", "Z"), c("C", "Z")))
  expect_equal(network_distances(edges, c("A", "Z"), c("C", "Z")), expected)
  expect_equal(network_distances(gene_network(edges, 1, 2), "C", "A")[[1]], 2)
  expect_equal(dim(network_distances(edges, character(), "A")), c(0, 1))
})

test_that("repeated edges, loops and missing genes are counted", {
  edges <- data.frame(a = c("A", "A", "B", NA, "B", "C"), b = c("B", "B", "B", "C", "", "A"))
  expect_message(network <- gene_network(edges), "1 repeated edge, 1 loop, 2 edges with a missing")
  expect_equal(as.data.frame(network), data.frame(from = c("A", "C"), to = c("B", "A")))
  expect_output(print(network), "3 genes and 2 directed edges")
})

test_that("what is no network is refused", {
  edges <- data.frame(a = "A", b = "B")
  for (bad in list(edges[1], edges[0, ], diag(2), list(1), NULL)) {
    expect_error(gene_network(bad), class = "driverscore_error")
  }
  expect_error(gene_network(edges, from = "c"), "a, b", class = "driverscore_error")
  expect_error(gene_network(edges, 1, "a"), "different", class = "driverscore_error")
  expect_error(gene_network(edges, directed = NA), "directed", class = "driverscore_error")
})
