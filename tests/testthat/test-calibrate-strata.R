study <- resampling_study()
subtype <- stats::setNames(as.character(study$clinical$subtype), study$clinical$sample)

strata_of <- function(strata, data = NULL, fit = study$fit) {
  shuffle_strata(fit, strata, data, id = NULL, call = NULL)
}

test_that("a shuffle is a permutation within strata", {
  withr::local_seed(1)
  for (case in 1:20) {
    groups <- sample(8, 20, replace = TRUE)
    rows <- shuffled_rows(split(1:20, groups))
    expect_identical(sort(rows), 1:20)
    expect_identical(groups[rows], groups)
  }
})

test_that("every way to give strata gives the same shuffles", {
  null <- function(...) calibrated(study$refit(criterion = "gic"), 4, ..., seed = 1)$null_statistics
  expected <- null(unname(subtype))
  expect_identical(null(rev(c(subtype, other = "C"))), expected)
  expect_identical(null(subtype == "A"), expected)
  expect_identical(null("subtype", data = study$clinical[120:1, ]), expected)
  expect_false(identical(null(), expected))
})

test_that("burden counts rare genes too, and columns are crossed", {
  rare <- outer(1:120, 1:30, function(i, j) as.double(i == 7))
  colnames(rare) <- paste0("RARE", 1:30)
  mutations <- cbind(study$mutations, rare)
  fit <- suppressWarnings(study$refit(mutations))
  quartile <- as.character(strata_of("burden", fit = fit)$strata)
  expect_identical(quartile[7], "Q4")
  expect_false(is.unsorted(quartile[order(rowSums(mutations))]))
  expect_true(all(tapply(quartile, rowSums(mutations), function(x) length(unique(x))) == 1))
  crossed <- strata_of(c("subtype", "burden"), study$clinical, fit)$strata
  expect_identical(as.character(crossed), paste(subtype, quartile, sep = ", "))
})

test_that("categorical covariates are strata, unless others are given", {
  fit <- study$refit(covariates = study$clinical[c("subtype", "time")])
  default <- strata_of(NULL, fit = fit)
  expect_identical(as.integer(default$strata), match(subtype, unique(subtype)))
  expect_match(default$notes, "subtype=B")
  expect_equal(nlevels(strata_of(rep(1, 120), fit = fit)$strata), 1)
})

test_that("samples without a stratum are kept apart and reported", {
  grouping <- strata_of(replace(subtype, 1:2, NA)[-3])
  expect_identical(unname(which(grouping$strata == grouping$strata[1])), 1:3)
  expect_match(grouping$notes, "3 samples with no value", all = FALSE)
})

test_that("a mutation that the strata determine is not tested", {
  status <- study$mutations[, "G1"]
  expect_message(
    calibration <- calibrate_drivers(study$fit, 3, status, seed = 1, progress = FALSE),
    "determine the status of G1"
  )
  expect_equal(with(tidy(calibration), p_value[match(c("G1", "G2"), gene)]), c(1, 1 / 4))
  expect_identical(with(tidy(calibration), gene[untestable]), "G1")
  # Its effects are there in every shuffle, and are not counted as false.
  others <- tidy(calibration)[tidy(calibration)$gene != "G1", ]
  expect_equal(calibration$fdp, sum(others$null_targets) / sum(others$targets))
  expect_equal(calibration$untested, sum(coef(study$fit)["G1", ] != 0))
  expect_gt(calibration$untested, 0)
  expect_output(print(calibration), "Not counted")
  all_fixed <- apply(study$mutations[, has_effects(study$fit)], 1, toString)
  expect_identical(calibrated(study$fit, 2, all_fixed, seed = 1)$fdp, NA_real_)
})

test_that("strata that cannot be used are refused", {
  refused <- "driverscore_error_strata"
  expect_error(strata_of("subtype"), "not given", class = refused)
  expect_error(strata_of("{stage}", study$clinical), "{stage}", fixed = TRUE, class = refused)
  expect_error(strata_of(unname(subtype)[-1]), "119", class = refused)
  expect_error(strata_of("time", study$clinical), "alone", class = refused)
  expect_error(strata_of(c(a = 1, b = 2)), class = "driverscore_error")
  for (strata in list(as.list(subtype), rep(NA, 120), character(), ~subtype, study$mutations)) {
    expect_error(strata_of(strata), class = "driverscore_error_argument")
  }
})
