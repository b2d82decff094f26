study <- survival_study()
fit <- study$fit

test_that("every figure draws for ordinary, empty and unusual fits", {
  one_gene <- function(x) within(x, mutations <- mutations[, 1, drop = FALSE])
  studies <- list(
    study, survival_study(lambda = 1e9), survival_study(network = FALSE, lambda = c(0, 50)),
    survival_study(rename = one_gene), survival_study(rename = with_markup_names, off_network = 1)
  )
  for (one in studies) {
    for (type in c("rates", "path", "distance", "targets", "heatmap")) {
      expect_draws(autoplot(one$fit, type))
    }
    expect_draws(autoplot(one$fit, "patient", sample = one$clinical$sample[3]))
    expect_draws(autoplot(one$fit, "scores", subtype = "subtype", data = one$clinical))
    for (type in c("survival", "type_survival")) {
      expect_draws(autoplot(one$fit, type, formula = Surv(time, event) ~ 1, data = one$clinical))
    }
  }
})

test_that("plot() draws and returns the figure, and leaves the random numbers alone", {
  withr::local_pdf(NULL)
  withr::local_seed(1)
  before <- .Random.seed
  expect_s3_class(expect_invisible(plot(fit, "scores")), "ggplot")
  expect_identical(.Random.seed, before)
  expect_match(plot(strip_fit(fit))$labels$title, "^Targets of")
})

test_that("the figures of the model show the fit's own numbers", {
  rates <- autoplot(fit, genes = c("G3", "G1"))$data
  expect_equal(rates$rate, unname(colMeans(study$mutations)[as.character(rates$gene)]))
  expect_setequal(as.character(rates$gene), c("G1", "G3"))

  effects <- coef(fit)["G2", ]
  targets <- autoplot(fit, "targets", gene = "G2", top = 3)$data
  expect_equal(targets$estimate, unname(effects[order(-abs(effects))[1:3]]))
  expect_equal(autoplot(fit, "path")$data$value, fit$path$ebic - min(fit$path$ebic))

  distances <- network_distances(study$network, rownames(coef(fit)), colnames(coef(fit)))
  shares <- tapply(as.matrix(coef(fit)) != 0, as.vector(distances), mean)
  bars <- autoplot(fit, "distance")$data
  expect_equal(bars$share, as.vector(shares[as.character(bars$distance)]))
})

test_that("the heat map has a cell for each carrier, and a column for each sample", {
  cells <- autoplot(fit, "heatmap")$data
  expect_equal(nrow(cells), sum(study$mutations[, study$active]))
  expect_identical(duplicated(cells$place), duplicated(cells$sample))
  groups <- score_groups(fit, "G2")
  expect_setequal(
    cells$sample[cells$gene == "G2" & cells$relative > 0],
    groups$sample[groups$group == "mutated, high"]
  )
})

test_that("a patient's figure is the same from the cohort and from a stripped model", {
  row <- which(study$mutations[, "G1"] + study$mutations[, "G2"] == 2)[1]
  own <- autoplot(fit, "patient", sample = names(row))$data
  new <- autoplot(
    strip_fit(fit), "patient",
    mutations = study$mutations[row, ], expression = study$expression[row, ]
  )$data
  expect_equal(own, new)
  activity <- predict(fit, type = "activity")
  expect_equal(own$mean, unname(activity$mean[row, as.character(own$gene)]))
  expect_false(is.unsorted(-own$score))
})

test_that("a patient from another laboratory is rescaled for the figure", {
  row <- which(study$mutations[, "G1"] == 1)[1]
  moved <- 3 * study$expression + 8
  figure <- function(...) {
    autoplot(fit, "patient", mutations = study$mutations[row, ], expression = moved[row, ], ...)
  }
  expect_warning(figure(), class = "driverscore_warning_expression_scale")
  own <- autoplot(fit, "patient", sample = names(row))
  expect_equal(suppressMessages(figure(reference = moved))$data, own$data)
})

test_that("a figure with nothing to show says why", {
  expect_match(empty_reason(autoplot(fit, "targets", gene = "G5")), "G5 has no effects")
  expect_match(empty_reason(autoplot(survival_study(network = FALSE)$fit, "distance")), "network")
})

test_that("arguments that a figure lacks or would ignore are refused", {
  refused <- function(...) expect_error(autoplot(fit, ...), class = "driverscore_error_argument")
  refused("volcano")
  refused(gene = "G1")
  refused("targets", top = 0)
  refused("targets", colour = "red")
  refused("patient")
  refused("patient", sample = "nobody")
  refused("survival", data = study$clinical)
  refused("scores", subtype = "subtype")
  refused("scores", subtype = "stage", data = study$clinical)
  refused("scores", subtype = "age", data = study$clinical)
  refused("scores", mutation_types = "hotspot")
  expect_error(autoplot(strip_fit(fit), "path"), class = "driverscore_error_no_cohort")
})

test_that("labels stay short, and numbers keep their meaning", {
  expect_identical(nchar(short_label(c("TP53", strrep("A", 99)))), c(4L, 24L))
  p <- c(0.5, 0.0123, 2e-8, 0, NA)
  expect_identical(format_p(p), c("0.50", "0.012", "2.0e-08", "<1e-300", "NA"))
})
