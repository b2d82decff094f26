cohort <- simulate_cohort(150, 4, 40, 2, seed = 1)
fit_quietly <- function(mutations) {
  suppressMessages(fit_signatures(mutations, cohort$expression, burden = FALSE, seed = 1))
}
signatures <- fit_quietly(cohort$mutations)
carrier <- names(which(cohort$mutations[, "G1"] == 1))[1]

test_that("a new patient's contributions add up to their lead over the mean non-carrier", {
  patient <- lapply(cohort[c("mutations", "expression")], function(x) x[carrier, ])
  model <- strip_fit(signatures)
  table <- rlang::exec(autoplot, model, gene = "G1", top = Inf, !!!patient)$data
  everyone <- predict(model, cohort$mutations, cohort$expression)[, "G1"]
  mutated <- cohort$mutations[, "G1"] == 1
  lead <- everyone - mean(everyone[!mutated])
  expect_equal(sum(table$contribution), lead[[carrier]], tolerance = 1e-3)
  expect_equal(sum(table$typical), mean(lead[mutated]), tolerance = 1e-3)
  expect_false(is.unsorted(-abs(table$contribution)))
})

test_that("a patient's own status does not reach the weights of their figure", {
  flipped <- cohort$mutations
  flipped[carrier, "G1"] <- 0
  weights <- function(model) {
    table <- autoplot(model, sample = carrier, gene = "G1", top = Inf)$data
    (table$contribution / table$shift * model$units[scored_genes(model) == "G1"])[order(table$gene)]
  }
  expect_equal(weights(signatures), weights(fit_quietly(flipped)))
  expect_false(isTRUE(all.equal(signatures$weights, fit_quietly(flipped)$weights)))
})

test_that("unmeasured genes contribute nothing", {
  patient <- cohort$expression[carrier, -(1:2)]
  figure <- suppressMessages(
    autoplot(signatures, mutations = c(G1 = 1), expression = patient, top = Inf)
  )
  expect_setequal(figure$data$gene, names(patient))
})

test_that("paths are shortest ones along the edges, and avoid hubs", {
  edges <- data.frame(
    from = c("A", "A", "HUB", "HUB", "HUB", "B", "Z"), to = c("HUB", "B", "C", "D", "E", "C", "A")
  )
  expect_equal(
    path_labels(gene_network(edges), "A", c("A", "C", "D", "Z", "Q")),
    c(
      "the gene itself", "A > B > C", "A > HUB > D", "no path within 5 steps",
      "Q is not in the network"
    )
  )
  network <- gene_network(cohort$network)
  steps <- lengths(shortest_paths(network, "G1", network$genes, 5)) - 1
  expect_equal(replace(steps, steps < 0, Inf), as.vector(network_distances(network, "G1")))
})

test_that("the figure draws, with the network of a fit, and refuses what it cannot draw", {
  from_fit <- suppressMessages(fit_signatures(silent_fit(cohort), seed = 1))
  figure <- autoplot(from_fit, sample = carrier, gene = "G1")
  expect_match(figure$data$path, "^G1 > ", all = FALSE)
  withr::local_pdf(NULL)
  expect_no_warning(print(figure))
  expect_error(autoplot(signatures, "contributions"), class = "driverscore_error_argument")
  stripped <- strip_fit(signatures)
  expect_error(autoplot(stripped, sample = carrier), class = "driverscore_error_no_cohort")
})
