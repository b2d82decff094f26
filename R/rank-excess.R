# How far a gene's mutations exceed what passengers would give. ?rank_drivers states the model.

# The prior chance that a gene of average degree can drive.
driver_gene_chance <- 0.01
# The standard deviation of the log passenger rate among genes, which is about that of their length.
passenger_spread <- 1
# Rates are integrated over a grid with this step in their logarithm.
rate_step <- 0.1

# `counts` is genes by kinds of variant; `sequenced` is the share of the cohort that they rest on.
# Returns each gene's `log_factor` for being a driver gene, and, if it is one, the `share` of
# drivers in each kind and, in a last column, in all its mutations.
gene_excess <- function(counts, silent, sequenced) {
  # Rounded, most genes of an exome are like some other, and are worked out once.
  table <- cbind(round(counts, 1), round(silent, 1), pmax(round(sequenced, 2), 0.01))
  pattern <- data.table::frank(as.data.frame(table), ties.method = "dense")
  table <- table[match(seq_len(max(pattern)), pattern), , drop = FALSE]
  kinds <- seq_len(ncol(counts))
  mutated <- rowSums(counts) > 0
  typical <- sum(log(pmax(rowSums(counts), 1) / sequenced)[mutated]) / max(sum(mutated), 1)
  # The passengers' mix of kinds comes from all genes at first, and then from the likely passengers.
  is_passenger <- mutated
  for (round in 1:3) {
    total <- sum(counts * is_passenger) + length(kinds) / 2
    mix <- (colSums(counts * is_passenger) + 1 / 2) / total
    found <- excess_posterior(
      table[, kinds, drop = FALSE], table[, length(kinds) + 1],
      centre = typical + log(table[, length(kinds) + 2]),
      mix = mix, silent_ratio = sum(silent * is_passenger) / total
    )
    log_factor <- found$log_factor[pattern]
    is_passenger <- mutated * stats::plogis(-log_factor - stats::qlogis(driver_gene_chance))
  }
  share <- found$share[pattern, , drop = FALSE]
  colnames(share) <- colnames(counts)
  weights <- sweep(counts, 2, mix, "+")
  list(log_factor = log_factor, share = cbind(share, rowSums(share * weights) / rowSums(weights)))
}

# A gene's passenger rate m is lognormal about `centre`. Its counts are Poisson, with mean
# `silent_ratio` * m if silent, and else `mix` * m / (1 - share). The shares are 0 in a passenger
# gene, and uniform in a driver gene.
excess_posterior <- function(counts, silent, centre, mix, silent_ratio) {
  highest <- max(log(t(counts) / mix), centre + 2 * passenger_spread) + 2
  grid <- seq(min(centre) - 5 * passenger_spread, highest, rate_step)
  # From a passenger rate (column) to the whole rate, in the step above a grid point (row).
  rise <- outer(seq_along(grid), seq_along(grid), "-") * rate_step
  chance <- (rise >= 0) * exp(-abs(rise)) * (1 - exp(-rate_step))
  share <- 1 - exp(-abs(rise) - rate_step / 2)

  passenger <- -outer(centre, grid, "-")^2 / (2 * passenger_spread^2)
  if (silent_ratio > 0) {
    passenger <- passenger + log_poisson(silent, grid + log(silent_ratio))
  }
  driver <- passenger
  shares <- vector("list", length(mix))
  for (k in seq_along(mix)) {
    values <- unique(counts[, k])
    rows <- match(counts[, k], values)
    raised <- exp(log_poisson(values, grid + log(mix[k]) + rate_step / 2))
    likelihood <- pmax(raised %*% chance, .Machine$double.xmin)
    passenger <- passenger + log_poisson(values, grid + log(mix[k]))[rows, , drop = FALSE]
    driver <- driver + log(likelihood)[rows, , drop = FALSE]
    shares[[k]] <- (raised %*% (chance * share) / likelihood)[rows, , drop = FALSE]
  }
  marginal <- log_row_sums(driver)
  posterior <- exp(driver - marginal)
  list(
    log_factor = marginal - log_row_sums(passenger),
    share = do.call(cbind, lapply(shares, function(x) pmax(rowSums(x * posterior), share[1])))
  )
}

# Counts by rates. Unlike dpois(), it takes weighted counts.
log_poisson <- function(counts, log_rates) {
  outer(counts, log_rates) - rep(exp(log_rates), each = length(counts)) - lgamma(counts + 1)
}

log_row_sums <- function(logs) {
  largest <- logs[cbind(seq_len(nrow(logs)), max.col(logs, "first"))]
  largest + log(rowSums(exp(logs - largest)))
}
