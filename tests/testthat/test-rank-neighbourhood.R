rates <- stats::setNames(rep(c(0.3, 0.03), c(3, 12)), paste0("G", 1:15))
study <- resampling_study(mutations = rates, genes = paste0("G", 1:60))

test_that("the evidence of a neighbourhood equals a loop over mutations", {
  fit <- study$refit(covariates = study$clinical["subtype"])
  ranks <- subset(ranked(fit), evidence == "neighbourhood")
  residuals <- t(t(study$expression - fit$cohort$covariates %*% fit$covariate_effects) - fit$mu)
  squares <- t(t(residuals^2) / colMeans(residuals^2))
  squares <- squares / pmax(rowMeans(squares), 1)
  edges <- as.data.frame(study$network)
  by_hand <- function(sample, gene) {
    members <- colnames(squares) %in% c(gene, edges$to[edges$from == gene])
    sums <- rowSums(squares[, members, drop = FALSE])
    null <- sums[study$mutations[, gene] == 0]
    p <- (sum(null > sums[sample]) + 0.5) / (length(null) + 1)
    log((1 + stats::dbeta(p, 0.5, 1)) / 2)
  }
  expect_gt(nrow(ranks), 30)
  expect_equal(ranks$activity, mapply(by_hand, ranks$sample, ranks$gene, USE.NAMES = FALSE))
})

test_that("the size of a block does not matter", {
  members <- neighbourhood_members(study$network, names(rates), colnames(study$expression))
  squares <- study$expression^2
  at <- which(study$mutations == 1, arr.ind = TRUE)
  p_values <- function(cells) {
    neighbourhood_p_values(squares, squares, members, at, study$fit$cohort$mutations, cells)
  }
  expect_false(anyNA(p_values(1e6)))
  expect_equal(p_values(1), p_values(1e6))
  expect_equal(p_values(500), p_values(1e6))
})

test_that("a neighbourhood is the gene and its direct targets, downstream only", {
  network <- gene_network(data.frame(from = c("A", "B", "D"), to = c("B", "C", "A")))
  members <- function(network) {
    unname(as.matrix(neighbourhood_members(network, c("A", "E"), LETTERS[1:4])))
  }
  expect_equal(members(network), cbind(c(1, 1, 0, 0), 0))
  expect_equal(members(NULL), cbind(c(1, 0, 0, 0), 0))
})

test_that("the genes that move with a copy-number event are not its neighbours", {
  network <- gene_network(data.frame(from = "A", to = c("B", "C")))
  events <- list(gain = list(gene = "A", separate = TRUE, dosage = c("B", "D")))
  members <- neighbourhood_members(network, c("gain", "A"), LETTERS[1:4], events)
  expect_equal(unname(as.matrix(members)), cbind(c(0, 0, 1, 0), c(1, 1, 1, 0)))
})

test_that("ties count half, and no non-carriers means no evidence", {
  expect_equal(mid_p_values(c(0, 2, 9), c(3, 2, 1)), c(3.5, 2, 0.5) / 4)
  expect_identical(mid_p_values(1, double()), NA_real_)
})
