# Cohorts for signatures, and their model written out with dense matrices.

tumour_cohort <- function(n = 300, seed = 1, ...) {
  simulate_cohort(n = n, co_expression = 0.3, passengers = 0.25, tau = 0.1, seed = seed, ...)
}

signatures_for <- function(cohort, ..., rows = TRUE, seed = 1) {
  suppressMessages(
    fit_signatures(cohort$mutations[rows, ], cohort$expression[rows, ], ..., seed = seed)
  )
}

# The activity of `gene` before scaling, by refitting without each sample in turn.
refitted_activity <- function(mutations, expression, gene, covariate) {
  status <- mutations[, gene]
  others <- rowSums(mutations[, colnames(mutations) != gene])
  others <- pmin(others, sort(rowSums(mutations), decreasing = TRUE)[3])
  fixed <- cbind(1, covariate, log1p(others))
  z <- stats::lm.fit(fixed[, 1:2], expression)$residuals
  z <- sweep(z, 2, sqrt(colMeans(z^2)), "/")
  adjusted <- stats::lm.fit(fixed, z)$residuals
  grid <- expand.grid(a = 4^(0:3) / 2, b = c(0, 4^(-4:0) / 2))
  refit <- function(a, b, i) {
    prior <- a / ncol(z) + b * (colnames(z) == gene)
    covariance <- diag(nrow(z) - 1) + z[-i, ] %*% (prior * t(z[-i, ]))
    inverse <- solve(covariance)
    information <- t(fixed[-i, ]) %*% inverse %*% fixed[-i, ]
    precision <- inverse -
      inverse %*% fixed[-i, ] %*% solve(information, t(fixed[-i, ])) %*% inverse
    squares <- drop(status[-i] %*% precision %*% status[-i])
    deviance <- (nrow(z) - 1 - ncol(fixed)) * log(squares) + log(det(covariance) * det(information))
    c(deviance, adjusted[i, ] %*% (prior * t(z[-i, ]) %*% precision %*% status[-i]))
  }
  vapply(seq_along(status), function(i) {
    fits <- mapply(refit, grid$a, grid$b, i)
    stats::weighted.mean(fits[2, ], exp((min(fits[1, ]) - fits[1, ]) / 6))
  }, 0)
}
