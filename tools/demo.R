# Simulates a cohort with co-expression and passengers, calls each mutation, and writes the report.
# Usage: Rscript tools/demo.R [output.html]

library(driverscore)

output <- c(commandArgs(trailingOnly = TRUE), "driverscore-report.html")[1]

cohort <- simulate_cohort(
  n = 600, mutations = 20, genes = 300, drivers = 5, tau = 0.3,
  co_expression = 0.3, burden_spread = 0.5, passengers = 0.25, seed = 1
)
signatures <- fit_signatures(cohort$mutations, cohort$expression, seed = 1)
print(signatures)

cat("\nThe true drivers are", toString(cohort$truth$drivers), "\nThe calls against the truth:\n")
calls <- call_drivers(signatures)
is_passenger <- cohort$truth$passenger[cbind(calls$sample, calls$gene)]
print(table(truth = ifelse(is_passenger, "passenger", "driver"), call = calls$call))

cat("\nThe paper's mutation scores, and what shuffled labels give:\n")
fit <- fit_drivers(cohort$mutations, cohort$expression, cohort$network)
print(fit)
outcome <- Surv(time, event) ~ subtype
calibration <- calibrate_drivers(fit, 40, formula = outcome, data = cohort$clinical, seed = 1)
print(calibration)

path <- driver_report(
  fit, output,
  signatures = signatures, formula = outcome, data = cohort$clinical, calibration = calibration,
  title = "Driver mutations in a simulated cohort"
)
cat("\nWrote the report to", path, "\n")
