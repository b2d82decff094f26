# Draws the figure of the README. Usage, from the repository's root: Rscript tools/readme-figure.R

library(driverscore)

cohort <- simulate_cohort(
  n = 600, mutations = 20, tau = 0.3, co_expression = 0.3, burden_spread = 0.5, passengers = 0.25,
  seed = 1
)
signatures <- fit_signatures(cohort$mutations, cohort$expression, seed = 1)
figure <- autoplot(signatures, gene = "G1") + ggplot2::labs(caption = "Simulated cohort")
path <- file.path("man", "figures", "README-activity.png")
ggplot2::ggsave(path, figure, width = 7, height = 4, dpi = 100)
