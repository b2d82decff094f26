# Which way round are the two matrices? Shared names pair their margins, but genes are shared as
# well as samples, so the containers and the names themselves decide which pair is the samples.

# Takes and returns the result of unpack_inputs(), with samples in the rows of both matrices.
orient_cohort <- function(inputs, known_genes = NULL) {
  both <- inputs[c("mutations", "expression")]
  votes <- ifelse(inputs$settled, 100, vapply(both, orientation_vote, double(1), known_genes))
  if (all(votes > 0)) {
    return(inputs)
  }
  turned <- names(both)[paired_flips(dimnames(both[[1]]), dimnames(both[[2]]), votes)]
  inputs[turned] <- lapply(both[turned], turn)
  if (length(turned) > 0) {
    add_note("Took the columns of `%s` as the samples.", paste(turned, collapse = "` and `"))
  }
  inputs
}

paired_flips <- function(x_names, y_names, votes) {
  x_names <- lapply(1:2, function(k) loose_ids(x_names[[k]]))
  y_names <- lapply(1:2, function(k) loose_ids(y_names[[k]]))
  parallel <- c(shared_part(x_names[[1]], y_names[[1]]), shared_part(x_names[[2]], y_names[[2]]))
  crossed <- c(shared_part(x_names[[1]], y_names[[2]]), shared_part(x_names[[2]], y_names[[1]]))
  if (sum(parallel, crossed) == 0) {
    return(votes < 0 & c(length(x_names[[2]]), length(y_names[[2]])) > 0)
  }
  is_crossed <- sum(crossed) > sum(parallel)
  vote <- votes[1] + if (is_crossed) -votes[2] else votes[2]
  if (vote == 0) {
    # Two assays of one cohort share far more of their samples than of their genes.
    shared <- if (is_crossed) crossed else parallel
    has_row_names <- length(x_names[[1]]) > 0 && length(y_names[[1]]) > 0
    is_turned <- (is_crossed || has_row_names) && shared[2] > max(2 * shared[1], 0.5)
    vote <- if (is_turned) -1 else 1
  }
  c(vote < 0, xor(vote < 0, is_crossed))
}

# The share of all names that both sides have.
shared_part <- function(a, b) {
  both <- sum(a %in% b)
  both / max(length(a) + length(b) - both, 1)
}

# New patients are told by the model's genes.
orient_by_genes <- function(x, genes) {
  in_columns <- sum(colnames(x) %in% genes)
  if (in_columns >= nrow(x)) {
    return(x)
  }
  in_rows <- sum(rownames(x) %in% genes)
  is_turned <- if (in_rows + in_columns > 0) in_rows > in_columns else orientation_vote(x) < 0
  if (is_turned) turn(x) else x
}
