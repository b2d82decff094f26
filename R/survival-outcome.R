# From a formula and clinical data to the outcome that every gene, and every shuffle, is tested on.

# Returns a list of:
#   samples      those with a usable time and event
#   y            their Surv object
#   rank, event  the rank of each time among the distinct times, and whether it is an event
#   cox          the `rows` of `samples` with all covariates, and their `x`, `strata` and `offset`
#   formula, terms, notes, dropped
survival_outcome <- function(samples, formula, data, id = NULL, call = rlang::caller_env()) {
  terms <- survival_terms(formula, call)
  matched <- match_sample_rows(samples, data, id, call = call, columns = all.vars(terms))
  frame <- survival_frame(terms, as_plain_table(data, "data", call), matched$rows, call)
  reasons <- unusable_times(frame[[1]], matched$rows)
  usable <- is.na(reasons)
  check_some_usable(usable, reasons, call)
  warn_about_split_times(frame[[1]])
  frame <- frame[usable, , drop = FALSE]
  y <- survival::aeqSurv(frame[[1]])
  cox <- cox_design(frame, call)
  incomplete <- samples[usable][!seq_len(nrow(frame)) %in% cox$rows]
  list(
    samples = samples[usable], y = y, cox = cox,
    rank = match(y[, "time"], sort(unique(y[, "time"]))), event = y[, "status"] == 1,
    formula = deparse1(formula),
    terms = c(attr(terms, "term.labels"), names(frame)[attr(terms, "offset")]),
    notes = c(matched$notes, outcome_notes(samples, reasons, matched$rows, incomplete)),
    dropped = rbind(
      dropped_rows("sample", samples[!usable], reasons[!usable]),
      dropped_rows("sample", incomplete, "a missing or infinite covariate (Cox models only)")
    )
  )
}

survival_terms <- function(formula, call) {
  if (!rlang::is_formula(formula, scoped = TRUE, lhs = TRUE)) {
    refuse_argument(formula, "a formula such as Surv(time, event) ~ 1", "formula", call)
  }
  formula[[3]] <- without_survival_prefix(formula[[3]])
  special <- c("cluster", "tt", "pspline", "ridge", "frailty", paste0("frailty.", frailty_kinds))
  called <- called_functions(formula[[3]])
  unsupported <- c(intersect(called, special), intersect(all.vars(formula), "."))
  if (length(unsupported) > 0) {
    raise_error(
      c(
        "{.arg formula} may name covariates, {.fn strata} and {.fn offset}.",
        x = "It uses {.code {unsupported}}.",
        i = "For other models, pass the result of {.fn score_groups} to {.fn survival::coxph}."
      ),
      "formula",
      call = call
    )
  }
  helpers <- list(Surv = survival::Surv, strata = survival::strata, offset = stats::offset)
  environment(formula) <- list2env(helpers, parent = environment(formula))
  with_formula_errors(stats::terms(formula, specials = "strata"), call)
}

frailty_kinds <- c("gamma", "gaussian", "t")

# A variable may share its name with the function, as in cluster(cluster).
called_functions <- function(code) {
  if (is.call(code)) c(all.names(code[[1]]), unlist(lapply(as.list(code)[-1], called_functions)))
}

# terms() would take survival::strata(x) for an ordinary covariate.
without_survival_prefix <- function(code) {
  if (!is.call(code)) {
    return(code)
  }
  if (rlang::is_call(code, c("::", ":::")) && deparse1(code[[3]]) %in% c("strata", "offset")) {
    return(code[[3]])
  }
  as.call(lapply(code, without_survival_prefix))
}

# A warning is an error here: Surv() only warns as it turns unknown event codes into NA.
with_formula_errors <- function(code, call) {
  refuse <- function(condition) {
    raise_error(
      c(
        "{.arg formula} could not be evaluated in {.arg data}.",
        x = "{conditionMessage(condition)}",
        i = "Check the column names. Times must be numbers, and events 0 and 1 or logical, such as
             {.code status == \"dead\"}."
      ),
      "formula",
      call = call
    )
  }
  result <- tryCatch(code, error = identity, warning = identity)
  if (inherits(result, "condition")) refuse(result) else result
}

# One row for each of `rows`. Terms such as ns(age) see only the cohort, unless the formula reaches
# outside `data`, for vectors that follow the order of its rows.
survival_frame <- function(terms, data, rows, call) {
  seen <- seq_len(nrow(data))
  if (all(all.vars(terms) %in% names(data))) {
    seen <- intersect(seen, rows)
  }
  frame <- with_formula_errors(
    stats::model.frame(terms, data[seen, , drop = FALSE], na.action = stats::na.pass), call
  )
  is_right_censored <- survival::is.Surv(frame[[1]]) && attr(frame[[1]], "type") == "right"
  if (!is_right_censored || nrow(frame) != length(seen)) {
    raise_error(
      c(
        "The left side of {.arg formula} must be {.code Surv(time, event)}, with one right-censored
         time for each row of {.arg data}.",
        i = "The event must be 0 and 1 or logical, not a factor. For other models, pass the result
             of {.fn score_groups} to {.fn survival::coxph}."
      ),
      "formula",
      call = call
    )
  }
  frame[match(rows, seen), , drop = FALSE]
}

unusable_times <- function(y, rows) {
  time <- y[, "time"]
  reasons <- rep(NA_character_, length(rows))
  reasons[is.na(y[, "status"])] <- "a missing event"
  reasons[which(time < 0)] <- "a negative time"
  reasons[is.infinite(time)] <- "an infinite time"
  reasons[is.na(time)] <- "a missing time"
  reasons[is.na(rows)] <- "no clinical row"
  reasons
}

# The GDC keeps the times of the dead and of the living in two columns.
warn_about_split_times <- function(y) {
  status <- factor(y[, "status"], 0:1, c("are censored", "had the event"))
  missing <- tapply(is.na(y[, "time"]), status, sum, default = 0)
  total <- c(table(status))
  share <- missing / pmax(total, 1)
  k <- which.max(share)
  if (missing[k] >= 2 && share[k] > 0.5 && share[-k] < share[k] / 2) {
    raise_warning(
      c(
        "The time is missing for {missing[k]} of the {total[k]} samples that {names(total)[k]}, but
         for {missing[-k]} of the {total[-k]} others. Leaving them out biases the tests.",
        i = "If the times are in two columns, join them, as in
             {.code ifelse(event == 1, days_to_death, days_to_last_follow_up)}."
      ),
      "split_times"
    )
  }
}

check_some_usable <- function(usable, reasons, call) {
  if (!any(usable)) {
    raise_error(
      c(
        "No sample has a usable survival time.",
        x = "Each has {.or {unique(reasons)}}.",
        i = "Check the columns that {.arg formula} names."
      ),
      "formula",
      call = call
    )
  }
}

outcome_notes <- function(samples, reasons, rows, incomplete) {
  left_out <- function(names, from, why) {
    sprintf("Left out of %s %s with %s (%s).", from, count_of(length(names), "sample"), why,
            some_of(names))
  }
  # Matching has already told of the samples without a row.
  by_reason <- split(samples[!is.na(rows)], reasons[!is.na(rows)])
  c(
    unlist(Map(left_out, by_reason, "survival", names(by_reason)), use.names = FALSE),
    if (length(incomplete) > 0) {
      left_out(incomplete, "the Cox models", "a missing or infinite covariate")
    }
  )
}

cox_design <- function(frame, call) {
  terms <- attr(frame, "terms")
  is_complete <- function(column) {
    rowSums(as.matrix(if (is.numeric(column)) !is.finite(column) else is.na(column))) == 0
  }
  rows <- which(Reduce(`&`, lapply(frame[-1], is_complete), rep(TRUE, nrow(frame))))
  frame <- frame[rows, , drop = FALSE]
  in_strata <- attr(terms, "specials")$strata
  list(
    rows = rows,
    x = cox_covariates(frame, in_strata, call),
    strata = if (length(in_strata) > 0) as.integer(interaction(frame[in_strata], drop = TRUE)),
    offset = stats::model.offset(frame)
  )
}

cox_covariates <- function(frame, in_strata, call) {
  terms <- attr(frame, "terms")
  if (length(attr(terms, "term.labels")) == 0 || nrow(frame) == 0) {
    return(matrix(0, nrow(frame), 0))
  }
  for (k in which(vapply(frame, function(x) is.character(x) || is.factor(x), NA))) {
    values <- factor(frame[[k]])
    if (!k %in% in_strata) {
      covariate_levels(values, names(frame)[k], call)
    }
    # A factor with one level has no contrasts. As a constant it simply drops out.
    frame[[k]] <- if (nlevels(values) > 1) values else rep(1, nrow(frame))
  }
  attr(terms, "intercept") <- 1L
  x <- with_formula_errors(stats::model.matrix(terms, frame), call)
  uses <- attr(terms, "factors") > 0
  covariate_terms <- which(colSums(uses[!seq_len(nrow(uses)) %in% in_strata, , drop = FALSE]) > 0)
  x[, attr(x, "assign") %in% covariate_terms, drop = FALSE]
}
